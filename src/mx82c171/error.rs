//! What the driver can report.

use core::{convert::Infallible, fmt};

use super::Color;
use crate::InputError;

/// Why a call on an MX82C171 failed. `B` is the error of the bus, and `P` that of the
/// vertical-blank pin, for the one call that has it.
///
/// [What holds afterwards](super#after-an-error-or-a-cancellation).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<B, P = Infallible> {
    /// The bus failed.
    Bus(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] B),
    /// The vertical-blank pin failed.
    Vblank(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] P),
    /// An argument was refused, and no pin moved.
    Input(InputError),
    /// A level was read with D6 or D7 set, which the chip never does. Nothing is driving the bus:
    /// check notRD, the level shifter's direction and the chip's supply.
    BadRead {
        /// The entry being read.
        index: u8,
    },
    /// An entry is not the colour that it should be. If the same bit is always wrong, check that
    /// data line; otherwise check the pixel clock.
    Mismatch {
        /// The first entry that differs.
        index: u8,
        /// What it should hold.
        expected: Color,
        /// What was read.
        found: Color,
    },
}

impl<B, P> From<InputError> for Error<B, P> {
    fn from(error: InputError) -> Self {
        Self::Input(error)
    }
}

impl<B: fmt::Debug, P: fmt::Debug> fmt::Display for Error<B, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(cause) => write!(f, "the bus failed: {cause:?}"),
            Self::Vblank(cause) => write!(f, "the vertical-blank pin failed: {cause:?}"),
            Self::Input(error) => error.fmt(f),
            Self::BadRead { index } => write!(f, "entry {index} was read with D6 or D7 set"),
            Self::Mismatch {
                index,
                expected,
                found,
            } => {
                write!(
                    f,
                    "entry {index} is {:?}, not {:?}",
                    found.levels(),
                    expected.levels()
                )
            }
        }
    }
}

impl<B: fmt::Debug, P: fmt::Debug> core::error::Error for Error<B, P> {}
