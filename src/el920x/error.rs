//! What the driver can report.

use core::{convert::Infallible, fmt};

use embedded_hal::digital::ErrorType;

use super::{Ctl, ProgramSwitch};
use crate::InputError;

/// Why a call on an EL920x failed. `C`, `E` and `S` are the errors of CTL, CE and the switch.
///
/// [What holds afterwards](super#after-an-error-or-a-cancellation).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<C, E, S = Infallible> {
    /// CTL failed.
    Ctl(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] C),
    /// The CE pin failed.
    Ce(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] E),
    /// The programming switch's pin failed.
    Switch(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] S),
    /// An argument was refused, and no pin moved.
    Input(InputError),
    /// CE is not known to be high. Call `enable` first.
    NotEnabled,
    /// A polled operation is under way. Poll it to its end, or `cancel` it.
    Busy,
    /// `store` would keep a setting that nobody chose: a move or a calibration stopped part of the
    /// way, or CE has moved since a store was cut short. Move to the wanted setting first.
    NoSettingChosen,
}

/// A driver's error, by the types of its pins.
pub(super) type ErrorOf<CTL, CE, SW> =
    Error<<CTL as Ctl>::Error, <CE as ErrorType>::Error, <SW as ProgramSwitch>::Error>;

impl<C, E, S> From<InputError> for Error<C, E, S> {
    fn from(error: InputError) -> Self {
        Self::Input(error)
    }
}

impl<C: fmt::Debug, E: fmt::Debug, S: fmt::Debug> fmt::Display for Error<C, E, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ctl(cause) => write!(f, "CTL failed: {cause:?}"),
            Self::Ce(cause) => write!(f, "CE failed: {cause:?}"),
            Self::Switch(cause) => write!(f, "the programming switch failed: {cause:?}"),
            Self::Input(error) => error.fmt(f),
            Self::NotEnabled => f.write_str("the chip is not enabled"),
            Self::Busy => f.write_str("a polled operation is under way"),
            Self::NoSettingChosen => {
                f.write_str("the chip is at no chosen setting, so none was stored")
            }
        }
    }
}

impl<C: fmt::Debug, E: fmt::Debug, S: fmt::Debug> core::error::Error for Error<C, E, S> {}

/// Why a calibration stopped. `M` is the measurement's error, and `D` the driver's [`Error`].
///
/// The chip is somewhere along the search, and `store` refuses until the next move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum CalibrationError<M, D> {
    /// The flicker measurement failed.
    Sensor(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] M),
    /// Moving the chip failed.
    Driver(D),
}

impl<M, C, E, S> From<Error<C, E, S>> for CalibrationError<M, Error<C, E, S>> {
    fn from(error: Error<C, E, S>) -> Self {
        Self::Driver(error)
    }
}

impl<M: fmt::Debug, D: core::error::Error> fmt::Display for CalibrationError<M, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sensor(cause) => write!(f, "the flicker measurement failed: {cause:?}"),
            Self::Driver(error) => fmt::Display::fmt(error, f),
        }
    }
}

impl<M: fmt::Debug, D: core::error::Error> core::error::Error for CalibrationError<M, D> {}
