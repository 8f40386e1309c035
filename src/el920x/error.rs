//! What the driver can report.

use core::{convert::Infallible, fmt};

use super::CalibrationError;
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
    /// `store` would keep a setting that nobody chose: a move or a calibration failed, or an
    /// `enable` or `disable` since the last move may have reloaded the old setting. Move to the
    /// wanted setting, and store straight after.
    NoSettingChosen,
}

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

impl<M, C, E, S> From<Error<C, E, S>> for CalibrationError<M, Error<C, E, S>> {
    fn from(error: Error<C, E, S>) -> Self {
        Self::Driver(error)
    }
}
