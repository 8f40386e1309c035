//! What the driver can report.

use core::{convert::Infallible, fmt};

use super::Color;
use crate::InputError;

/// Why a call on an MX82C171 failed. `B` is the error of the bus, and `P` that of the
/// vertical-blank pin, which only `update_in_vblank` uses.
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
    /// An iterator that did not tell its length had colours left after entry 255. The entries up to
    /// 255 were written.
    TooManyColors,
    /// The task woke too late for 60 vertical blanks in a row. Give it a higher priority, or shorten
    /// the tasks that keep it waiting.
    BlanksMissed,
    /// No data line read back what was written. Check that the chip is fitted and has its supply and
    /// PCLK, and check notWR, notRD, RS0 and the level shifter's direction.
    NoAnswer,
    /// A data line always reads the same level. It is shorted to a supply, or cut and pulled there.
    StuckLine {
        /// 0 for D0, up to 7 for D7.
        line: u8,
        /// Whether that level is high.
        high: bool,
    },
    /// A data line changes, but not as it should. It is cut, or shorted to another line.
    BrokenLine {
        /// 0 for D0, up to 7 for D7.
        line: u8,
    },
    /// The data lines work, but the wrong register answers. Check RS0 and RS1.
    SelectLine,
}

impl<B> Error<B> {
    /// Converts the error of a blocking call to the type that `update_in_vblank` returns, so that
    /// one type serves for both: `dac.init(&mut delay).map_err(Error::widen)?`.
    pub fn widen<P>(self) -> Error<B, P> {
        match self {
            Self::Bus(cause) => Error::Bus(cause),
            Self::Input(error) => Error::Input(error),
            Self::BadRead { index } => Error::BadRead { index },
            Self::Mismatch {
                index,
                expected,
                found,
            } => Error::Mismatch {
                index,
                expected,
                found,
            },
            Self::TooManyColors => Error::TooManyColors,
            Self::BlanksMissed => Error::BlanksMissed,
            Self::NoAnswer => Error::NoAnswer,
            Self::StuckLine { line, high } => Error::StuckLine { line, high },
            Self::BrokenLine { line } => Error::BrokenLine { line },
            Self::SelectLine => Error::SelectLine,
        }
    }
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
            Self::TooManyColors => f.write_str("colours were left over after entry 255"),
            Self::BlanksMissed => f.write_str("the task keeps waking after the vertical blank"),
            Self::NoAnswer => f.write_str("no chip answers: check it, notWR, notRD and RS0"),
            Self::StuckLine { line, high } => {
                let level = if *high { "high" } else { "low" };
                write!(f, "D{line} is stuck {level}")
            }
            Self::BrokenLine { line } => write!(f, "D{line} is cut, or shorted to another line"),
            Self::SelectLine => f.write_str("the wrong register answers: check RS0 and RS1"),
        }
    }
}

impl<B: fmt::Debug, P: fmt::Debug> core::error::Error for Error<B, P> {}
