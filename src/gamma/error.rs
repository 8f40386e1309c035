//! What a gamma driver can report.

use core::fmt;

use crate::{InputError, LinkError};

/// Why a call on an EL5525 or EL5625 failed. `E` is the error of the SPI device.
///
/// [What holds afterwards](crate::gamma#after-an-error-or-a-cancellation).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// The SPI device failed.
    Spi(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] E),
    /// An argument was refused, and nothing was sent.
    Input(InputError),
    /// What came back through SDO was wrong.
    Link(LinkError),
    /// To set one chip of a chain, the driver must send each other chip its last word again, and
    /// one of those is not known. Nothing was sent. Write to the whole chain first, with `set_each`
    /// or `set_all`.
    NoWordToRepeat {
        /// The chip with no known word.
        chip: usize,
    },
}

impl<E> From<InputError> for Error<E> {
    fn from(error: InputError) -> Self {
        Self::Input(error)
    }
}

impl<E: fmt::Debug> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Spi(cause) => write!(f, "SPI failed: {cause:?}"),
            Self::Input(error) => error.fmt(f),
            Self::Link(error) => error.fmt(f),
            Self::NoWordToRepeat { chip } => {
                write!(
                    f,
                    "no word is known for chip {chip}: write the whole chain first"
                )
            }
        }
    }
}

impl<E: fmt::Debug> core::error::Error for Error<E> {}
