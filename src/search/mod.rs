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
//! measurements, or ends in an error.

mod dip;
mod finder;
mod outcome;
mod round;
mod scan;
mod scatter;
mod span;
mod stages;
mod steady;
mod tracker;

pub(crate) use finder::Finder;
pub use outcome::{CalibrationError, Minimum, SearchError};
