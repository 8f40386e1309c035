//! The search for the setting with the least flicker.

use super::{Minimum, SearchError, Setting};
use crate::InputError;
use crate::input::const_try;
use crate::search::{Finder, Limits};

/// A search for the setting at which a panel flickers least.
///
/// Pass it to [`El920x::find_least_flicker`](super::El920x::find_least_flicker), or run it yourself
/// beside the polled calls. Then take the answer from [`result`](Self::result), which says if the
/// search failed.
///
/// ```
/// use display_chips::el920x::{Search, Setting};
///
/// let mut search = Search::new()
///     .within(Setting::new(20)?, Setting::new(110)?)?
///     .refusing_ends()
///     .with_max_flicker(100);
/// while let Some(setting) = search.next_setting() {
///     let flicker = 35 + 200 * u32::from(setting.get().abs_diff(97)); // move there, then measure
///     search.record(flicker.min(4_095));
/// }
/// let least = search.result()?;
/// assert_eq!((least.at.get(), least.flicker), (97, 35));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// It scans the range, narrows the lowest dip down, and then measures around it several times. There
/// is a result only if the dip stands out from the scatter of those readings. The manual's
/// [Calibrating VCOM](crate::manual::vcom) has the whole recipe, and the time that it takes.
///
/// Flicker must fall to one minimum and rise again. The shape and the unit do not matter. A sensor
/// that reads low where it fails makes a false minimum, so return an error from such a measurement.
///
/// In this table, a step is one setting, or the change of flicker that one setting makes.
///
/// | readings | result | measurements, at most |
/// |---|---|---|
/// | a steady, clean V, parabola or decibels, with the minimum anywhere | exact | 24 |
/// | a V with noise of up to 0.05 of a step | within 3 steps | 24, in nine searches of ten |
/// | limited at the top, as near as 6 steps from the minimum | exact | 96 |
/// | so coarse that several settings read lowest | one of those, within a step of their middle | 96 |
/// | with more noise, or with drift or lag | within 3 steps, or [`SearchError::NoClearMinimum`] | 96 |
/// | all the same | [`SearchError::Flat`] | 15 |
///
/// # A noisy sensor
///
/// Use [`averaging`](Self::averaging). Measure the standard deviation of one reading, in units of
/// the change that one step makes near the minimum, and take eight times its square in samples. The
/// search then ends within one step of the minimum in at least 99 runs of 100. That is tested with
/// Gaussian noise of 1, 2 and 4 steps, on synthetic responses that are straight, clip or saturate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Search(Finder<El920xLimits>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct El920xLimits;

impl Limits for El920xLimits {
    const MAX_READINGS: u8 = 96;
    const MAX_SCAN_PASSES: u8 = 2;
    const REACH: i32 = 3;
    const SCORE_NEEDED: u8 = 8;
}

impl Search {
    /// Over all settings, with one measurement at each setting tried.
    pub const fn new() -> Self {
        Self(Finder::new(position(Setting::MIN), position(Setting::MAX)))
    }

    /// Over all settings, with the mean of `samples` measurements at each setting tried.
    ///
    /// # Errors
    /// [`InputError::NoSamples`] for zero.
    pub const fn averaging(samples: u8) -> Result<Self, InputError> {
        Ok(Self(const_try!(Self::new().0.averaging(samples))))
    }

    /// Starts afresh, and tries only the settings from `first` to `last`. If the minimum is outside
    /// them, the result is the nearer of the two, unless you add
    /// [`refusing_ends`](Self::refusing_ends). In a range of one setting, only
    /// [`with_max_flicker`](Self::with_max_flicker) can judge the sensor.
    ///
    /// This limits where the chip waits for a measurement. A first move from an unknown setting
    /// still [passes an end stop](super#starting-up).
    ///
    /// # Errors
    /// [`InputError::RangeReversed`] if `first` is above `last`.
    pub const fn within(self, first: Setting, last: Setting) -> Result<Self, InputError> {
        let limited = self.0.within(position(first), position(last));
        Ok(Self(const_try!(limited)))
    }

    /// Fails with [`SearchError::TooMuchFlicker`] if the least flicker is above `flicker`. Take the
    /// limit from good panels and your own sensor, since a sensor that reads low passes a bad panel.
    pub const fn with_max_flicker(self, flicker: u32) -> Self {
        Self(self.0.with_max_flicker(flicker))
    }

    /// Fails with [`SearchError::NearFirst`] or [`SearchError::NearLast`] unless the flicker was seen
    /// to rise on both sides of the result. Each side is three settings away, so the range needs that
    /// much room around the minimum.
    pub const fn refusing_ends(self) -> Self {
        Self(self.0.refusing_ends())
    }

    /// Guards against mains hum and the like, which can move the minimum. `flicker` is what the sensor
    /// reads on a plain picture: the whole screen in the colour of the pattern's lit pixels.
    ///
    /// The search then fails with [`SearchError::NoClearMinimum`] unless the readings three settings
    /// from the result are higher by more than twice `flicker`.
    pub const fn with_background(self, flicker: u32) -> Self {
        Self(self.0.with_background(flicker))
    }

    /// Where to measure next, or `None` once the search is over.
    #[must_use]
    pub const fn next_setting(&self) -> Option<Setting> {
        match self.0.next() {
            Some(position) => Some(setting_at(position)),
            None => None,
        }
    }

    /// Takes the flicker measured at [`next_setting`](Self::next_setting).
    pub fn record(&mut self, flicker: u32) {
        self.0.record(flicker);
    }

    /// The best setting and the flicker there, or why there is none to use.
    pub fn result(&self) -> Result<Minimum<Setting>, SearchError> {
        self.0.result(setting_at)
    }

    /// The best setting so far, to show progress. It means nothing if the search fails, so store
    /// only what [`result`](Self::result) gives.
    #[must_use]
    pub const fn best(&self) -> Setting {
        setting_at(self.0.best())
    }
}

impl Default for Search {
    fn default() -> Self {
        Self::new()
    }
}

const fn position(setting: Setting) -> u16 {
    setting.get() as u16
}

/// The search stays inside its range, so every position is a setting.
const fn setting_at(position: u16) -> Setting {
    match Setting::new(position as u8) {
        Ok(setting) => setting,
        Err(_) => Setting::MAX,
    }
}
