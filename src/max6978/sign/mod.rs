//! Signs: pixels, seven-segment digits, LEDs as pins, and 256 levels of grey.
//!
//! | you have | use |
//! |---|---|
//! | a matrix of LEDs that are on or off | [`Sign`], with the [`Layout`] of its wiring |
//! | seven-segment digits | [`Digits`], with the [`DigitWiring`] of their segments |
//! | code that wants an `OutputPin` | [`LedPin`], or [`FramePin`] beside the async driver |
//! | LEDs that each need a brightness | [`Levels`], shown by a [`Modulator`] |
//! | a matrix in grey, or one whose rows take turns | [`GreySign`], shown by a [`Modulator`] |
//!
//! All but [`LedPin`] are plain data. They make *frames*, which have a byte for each chip, and you
//! hand those to the blocking or the async driver.
//!
//! ```
//! use display_chips::max6978::sign::{Layout, Sign};
//!
//! // Three chips, each wired to one column of eight LEDs.
//! let mut sign = Sign::<3>::new(Layout::columns(3, 8))?;
//! sign.set_pixel(2, 7, true);
//! assert_eq!(sign.frame(), &[0x00, 0x00, 0x80]); // for `leds.write`
//! # Ok::<(), display_chips::max6978::sign::Error>(())
//! ```
//!
//! With the `embedded-graphics` feature both signs are `DrawTarget`s. The manual's page
//! [Signs](crate::manual::signs) has a recipe for each use.
//!
//! # How outputs are numbered
//!
//! Outputs count along the chain: 0 to 7 are OUT0 to OUT7 of the chip nearest the microcontroller,
//! 8 is OUT0 of the next, and so on. `N` is the chain's length in bytes, as in the driver. So a
//! 16-output part counts twice in `N`, and has outputs 0 to 15.

mod bit;
mod digit_wiring;
mod digits;
mod error;
mod glyphs;
#[cfg(feature = "embedded-graphics")]
mod graphics;
mod grey_sign;
mod layout;
mod levels;
mod line;
mod modulator;
mod orientation;
mod pieces;
mod pins;
mod pixel_sign;
mod placement;
mod timing;

use bit::Bit;
pub use digit_wiring::DigitWiring;
pub use digits::Digits;
pub use error::Error;
pub use grey_sign::GreySign;
pub use layout::{Layout, Tiling};
pub use levels::{Levels, perceptual};
pub use modulator::{Modulator, Step};
pub use orientation::Orientation;
pub use pins::{FramePin, LedPin, LedPinError};
pub use pixel_sign::Sign;
pub use timing::Timing;
