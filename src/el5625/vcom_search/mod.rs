//! Finding the VCOM code with the least flicker.

mod driver;
#[cfg(feature = "async")]
mod driver_async;

pub use crate::search::{CalibrationError, Minimum, SearchError};

use super::Code;
use crate::InputError;
use crate::input::const_try;
use crate::search::{Finder, Limits};

/// A search for the VCOM code at which a panel flickers least, for
/// [`calibrate_vcom`](crate::gamma::Driver::calibrate_vcom).
///
/// It is the [EL920x's search](crate::el920x::Search) over 2,048 codes; that page says how it works
/// and how to cope with noise. Where it says three steps, read 32 codes. A steady, clean V takes at most 32
/// measurements. With a little noise, nine searches in ten take at most 36, and no search takes more
/// than 192. The readings may be limited at the top as near as 40 codes from the minimum.
///
/// The whole range runs from REFL to REFH, which is far more than a panel should be given. Limit it
/// with [`within`](Self::within).
///
/// ```
/// use display_chips::el5625::{Code, VcomSearch};
///
/// let mut search = VcomSearch::new().within(Code::new(700)?, Code::new(1100)?)?;
/// while let Some(code) = search.next_code() {
///     search.record(code.get().abs_diff(873).into()); // set it, wait, then measure
/// }
/// assert_eq!(search.result()?.at.get(), 873);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct VcomSearch(Finder<El5625Limits>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct El5625Limits;

impl Limits for El5625Limits {
    const MAX_READINGS: u8 = 192;
    const MAX_SCAN_PASSES: u8 = 3;
    const REACH: i32 = 32;
    const SCORE_NEEDED: u8 = 16;
}

impl VcomSearch {
    /// Over all codes, with one measurement at each code tried.
    pub const fn new() -> Self {
        Self(Finder::new(Code::MIN.get(), Code::MAX.get()))
    }

    /// Over all codes, with the mean of `samples` measurements at each code tried.
    ///
    /// # Errors
    /// [`InputError::NoSamples`] for zero.
    pub const fn averaging(samples: u8) -> Result<Self, InputError> {
        Ok(Self(const_try!(Self::new().0.averaging(samples))))
    }

    /// Starts afresh, and tries only the codes from `first` to `last`. If the minimum is outside
    /// them, the result is the nearer of the two, unless you add
    /// [`refusing_ends`](Self::refusing_ends).
    ///
    /// # Errors
    /// [`InputError::RangeReversed`] if `first` is above `last`.
    pub const fn within(self, first: Code, last: Code) -> Result<Self, InputError> {
        Ok(Self(const_try!(self.0.within(first.get(), last.get()))))
    }

    /// Fails with [`SearchError::TooMuchFlicker`] if the least flicker is above `flicker`. Take the
    /// limit from good panels and your own sensor, since a sensor that reads low passes a bad panel.
    pub const fn with_max_flicker(self, flicker: u32) -> Self {
        Self(self.0.with_max_flicker(flicker))
    }

    /// Fails with [`SearchError::NearFirst`] or [`SearchError::NearLast`] unless the flicker was seen
    /// to rise on both sides of the result. Each side is 32 codes away, so the range needs that much
    /// room around the minimum.
    pub const fn refusing_ends(self) -> Self {
        Self(self.0.refusing_ends())
    }

    /// States what the sensor reads on a plain picture, so that mains hum cannot move the result by
    /// more than 32 codes. Three times that reading holds it to 11. See
    /// [the EL920x's call](crate::el920x::Search::with_background).
    pub const fn with_background(self, flicker: u32) -> Self {
        Self(self.0.with_background(flicker))
    }

    /// Where to measure next, or `None` once the search is over.
    #[must_use]
    pub fn next_code(&self) -> Option<Code> {
        self.0.next().map(code_at)
    }

    /// Takes the flicker measured at [`next_code`](Self::next_code).
    pub fn record(&mut self, flicker: u32) {
        self.0.record(flicker);
    }

    /// The best code and the flicker there, or why there is none to use.
    pub fn result(&self) -> Result<Minimum<Code>, SearchError> {
        self.0.result(code_at)
    }
}

impl Default for VcomSearch {
    fn default() -> Self {
        Self::new()
    }
}

/// The search stays inside its range, so every position is a code.
fn code_at(position: u16) -> Code {
    Code::new(position).unwrap_or(Code::MAX)
}
