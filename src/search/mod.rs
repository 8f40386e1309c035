//! The search for the VCOM with the least flicker, over any range of numbered positions. It touches
//! no pin: the EL920x and the EL5625 each wrap it in a `Search` of their own.
//!
//! ```text
//! flicker
//!    │ 1───1───1───1.         .1───1     1. Scan the range, more finely unless that draws a V.
//!    │               \       /           2. Narrow the dip down, by golden section.
//!    │                3     3            3. Measure rounds: the centre, and each side twice. If the
//!    │                 2   2                centre is the lowest, the minimum is between the sides.
//!    │                  `3´
//!    └──────────────────────────── position
//! ```
//!
//! Only the rounds decide whether there is a result, so whatever misleads the first two stages costs
//! readings, or ends in an error.

mod dip;
mod finder;
mod outcome;
mod rounds;
mod tracker;

pub(crate) use finder::Finder;
pub use outcome::{CalibrationError, Minimum, SearchError};

/// What differs between the chips.
pub(crate) trait Limits {
    /// The search fails if it has no result after this many readings.
    const MAX_READINGS: u8;
    /// How often the scan may go over the range, each time more finely.
    const MAX_SCAN_PASSES: u8;
    /// How far a round's sides are from its centre, and so how far off a result may be.
    const REACH: i32;
    /// The score that rounds must reach if their readings do not agree. It makes a chance result
    /// rare, and gives the charge that the scan left in the panel time to fade.
    const SCORE_NEEDED: u8;
}

/// The positions from `first` to `last`. They are signed, so that one past an end can be named.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Span {
    first: i32,
    last: i32,
}

impl Span {
    const fn new(first: i32, last: i32) -> Self {
        Self { first, last }
    }

    /// How far `last` is from `first`.
    const fn length(self) -> i32 {
        self.last - self.first
    }

    const fn middle(self) -> i32 {
        (self.first + self.last) >> 1
    }

    fn widened(self, by: i32) -> Self {
        Self::new(self.first - by, self.last + by)
    }

    fn contains(self, position: i32) -> bool {
        self.first <= position && position <= self.last
    }

    fn nearest_to(self, position: i32) -> i32 {
        position.max(self.first).min(self.last)
    }
}
