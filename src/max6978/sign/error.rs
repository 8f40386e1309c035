//! What a sign can refuse.

use core::fmt;

use crate::Frequency;

/// At this rate no step lasts over half the watchdog's time.
pub(super) const SLOWEST_REFRESH_HZ: u32 = 2;

/// A setting or a text that was refused. Nothing has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// A layout has a width, a height or a count of tiles of 0.
    NoPixels,
    /// A layout gives each line fewer outputs than it has pixels.
    LinesOverlap,
    /// A layout, a segment or an index needs an output past the end of the chain.
    NoSuchOutput,
    /// A multiplexed row's index is `ROWS` or more.
    NoSuchRow,
    /// Two segments or pixels are wired to one output.
    OutputUsedTwice,
    /// A digit's index is past the last digit.
    NoSuchDigit,
    /// A number or a text needs more digits than there are.
    TooLong,
    /// Seven segments cannot show this character, or it is a `:` where no colon is wired.
    NoGlyph(char),
    /// A decimal point falls on a digit that has none wired.
    NoPoint,
    /// A value's own `Display` failed.
    Format,
    /// [`Timing::bits`](super::Timing::bits) is outside 1 to 8.
    BitsOutOfRange,
    /// The SPI clock is 0 or above 25 MHz, or the timer's is 0.
    ClockOutOfRange,
    /// The refresh rate is under 2 Hz, at which a plane could outlast the chips' watchdog.
    RefreshTooSlow,
    /// The shortest plane would end before the next has been shifted, or is under a timer tick.
    PlaneTooShort {
        /// The highest refresh rate that the other settings allow, with a shortest plane of 2.5 µs
        /// or more. If it is under 2 Hz, no rate works.
        fastest: Frequency,
    },
    /// A chain's length or a width in digits is 0, or more than its type holds.
    LengthOutOfRange,
    /// A map does not have one entry for each pixel.
    MapLength,
    /// Tiles lie across multiplexed rows in a way that only
    /// [`Layout::mapped`](super::Layout::mapped) can describe.
    TilesNeedMap,
}

impl Error {
    /// What was wrong, in words, for [`constant!`](crate::constant). [`Display`](fmt::Display) adds
    /// the character or the rate.
    #[must_use]
    pub const fn message(self) -> &'static str {
        match self {
            Self::NoPixels => "the layout has no pixels",
            Self::LinesOverlap => "a line has fewer outputs than pixels",
            Self::NoSuchOutput => "an output is past the end of the chain",
            Self::NoSuchRow => "the row is past the last multiplexed row",
            Self::OutputUsedTwice => "two segments or pixels are wired to one output",
            Self::NoSuchDigit => "the digit is past the last one",
            Self::TooLong => "there are too few digits to show this",
            Self::NoGlyph(':') => "the digit has no colon wired for the character",
            Self::NoGlyph(_) => "seven segments cannot show the character",
            Self::NoPoint => "the digit has no decimal point wired",
            Self::Format => "a value could not be formatted",
            Self::BitsOutOfRange => "bits is outside 1 to 8",
            Self::ClockOutOfRange => "a clock is 0, or the SPI clock is above 25 MHz",
            Self::RefreshTooSlow => "the refresh rate is under 2 Hz",
            Self::MapLength => "the map does not have one entry for each pixel",
            Self::TilesNeedMap => {
                "the tiles do not have a line for each multiplexed row: \
                 describe one tile with Layout::mapped"
            }
            Self::LengthOutOfRange => "the length is 0, or more than the type holds",
            Self::PlaneTooShort { fastest } if fastest.hz() < SLOWEST_REFRESH_HZ => {
                "the shortest plane is too short at every refresh rate: \
                 use fewer bits, a faster SPI clock or timer, or less overhead"
            }
            Self::PlaneTooShort { .. } => {
                "the shortest plane is too short for the SPI clock or the timer: \
                 use fewer bits or a lower refresh rate"
            }
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        match *self {
            Self::NoGlyph(character) => {
                f.write_str(" '")?;
                fmt::Write::write_char(f, character)?;
                f.write_str("'")
            }
            Self::PlaneTooShort { fastest } if fastest.hz() >= SLOWEST_REFRESH_HZ => {
                write!(f, " ({} Hz at most)", fastest.hz())
            }
            _ => Ok(()),
        }
    }
}

impl core::error::Error for Error {}
