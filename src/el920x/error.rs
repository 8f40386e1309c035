//! What the driver can report.

use core::fmt;

use crate::InputError;

/// Why a call on an EL920x failed. `C` is the error of CTL, and `P` that of the other pins.
///
/// [What holds afterwards](super#after-an-error-or-a-cancellation).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<C, P = C> {
    /// CTL failed.
    Ctl(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] C),
    /// The CE pin failed.
    Ce(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] P),
    /// The programming switch's pin failed.
    Switch(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] P),
    /// An argument was refused, and no pin moved.
    Input(InputError),
    /// CE is not known to be high. Call `enable` first.
    NotEnabled,
    /// A polled operation is under way. Poll it to its end, or `cancel` it.
    Busy,
    /// The last move stopped part of the way, so `store` would keep a setting that nobody chose.
    /// Repeat the move first.
    MoveUnfinished,
}

impl<C, P> From<InputError> for Error<C, P> {
    fn from(error: InputError) -> Self {
        Self::Input(error)
    }
}

impl<C: fmt::Debug, P: fmt::Debug> fmt::Display for Error<C, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ctl(cause) => write!(f, "CTL failed: {cause:?}"),
            Self::Ce(cause) => write!(f, "CE failed: {cause:?}"),
            Self::Switch(cause) => write!(f, "the programming switch failed: {cause:?}"),
            Self::Input(error) => error.fmt(f),
            Self::NotEnabled => f.write_str("the chip is not enabled"),
            Self::Busy => f.write_str("a polled operation is under way"),
            Self::MoveUnfinished => f.write_str("the last move is unfinished"),
        }
    }
}

impl<C: fmt::Debug, P: fmt::Debug> core::error::Error for Error<C, P> {}

/// Why a calibration stopped. The chip is somewhere along the search, and nothing was stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum CalibrationError<S, C, P = C> {
    /// The flicker measurement failed.
    Sensor(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] S),
    /// Moving the chip failed.
    Driver(Error<C, P>),
}

impl<S, C, P> From<Error<C, P>> for CalibrationError<S, C, P> {
    fn from(error: Error<C, P>) -> Self {
        Self::Driver(error)
    }
}

impl<S: fmt::Debug, C: fmt::Debug, P: fmt::Debug> fmt::Display for CalibrationError<S, C, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sensor(cause) => write!(f, "the flicker measurement failed: {cause:?}"),
            Self::Driver(error) => error.fmt(f),
        }
    }
}

impl<S: fmt::Debug, C: fmt::Debug, P: fmt::Debug> core::error::Error for CalibrationError<S, C, P> {}
