//! The search for the setting with the least flicker.

use super::Setting;
use crate::{InputError, constant, input::require};

/// Neighbours in the Fibonacci series, the larger being the first past the last setting.
const FIRST_TRY: Setting = constant!(Setting::new(55));
const PAST_THE_END: u8 = 144;

/// A Fibonacci search for the least flicker. It tries at most 10 settings, and is exact whenever
/// flicker falls to one minimum and rises again, also at unequal slopes and with the minimum at an
/// end.
///
/// Pass it to [`El920x::calibrate`](super::El920x::calibrate), or run it yourself beside the polled
/// calls:
///
/// ```
/// use display_chips::el920x::Search;
///
/// let mut search = Search::new();
/// while let Some(setting) = search.next_setting() {
///     search.record(setting.get().abs_diff(97).into()); // move there, then measure
/// }
/// assert_eq!(search.best().get(), 97);
/// ```
///
/// # A noisy sensor
///
/// Use [`averaging`](Self::averaging). Measure the standard deviation of one reading, in units of
/// the change that one step makes, and take eight times its square in samples. The search then ends
/// within one step of the minimum in at least 99 runs of 100, as tested with Gaussian noise of 1, 2
/// and 4 steps. Averaging does not cure wild readings: reject those in your measurement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Search {
    /// The minimum lies strictly between these two.
    below: u8,
    above: u8,
    best: Setting,
    best_sum: u64,
    trying: Option<Setting>,
    sum: u64,
    taken: u8,
    samples: u8,
}

impl Search {
    /// One measurement at each setting tried.
    pub const fn new() -> Self {
        Self {
            below: 0,
            above: PAST_THE_END,
            best: FIRST_TRY,
            best_sum: 0,
            trying: Some(FIRST_TRY),
            sum: 0,
            taken: 0,
            samples: 1,
        }
    }

    /// The mean of `samples` measurements at each setting tried.
    ///
    /// # Errors
    /// [`InputError::NoSamples`] for zero.
    pub const fn averaging(samples: u8) -> Result<Self, InputError> {
        require!(samples > 0, InputError::NoSamples);
        Ok(Self {
            samples,
            ..Self::new()
        })
    }

    /// Where to measure next, or `None` once the search is over.
    #[must_use]
    pub const fn next_setting(&self) -> Option<Setting> {
        self.trying
    }

    /// The best setting so far, which in the end is the result.
    #[must_use]
    pub const fn best(&self) -> Setting {
        self.best
    }

    /// Takes the flicker measured at [`next_setting`](Self::next_setting).
    pub fn record(&mut self, flicker: u32) {
        let Some(tried) = self.trying else { return };
        self.sum += u64::from(flicker);
        self.taken += 1;
        if self.taken < self.samples {
            return;
        }

        if tried == self.best {
            self.best_sum = self.sum;
        } else if self.sum < self.best_sum {
            let beaten = core::mem::replace(&mut self.best, tried);
            self.best_sum = self.sum;
            self.rule_out_from(beaten.get());
        } else {
            self.rule_out_from(tried.get());
        }
        (self.sum, self.taken) = (0, 0);
        self.trying = self.mirror_of_best();
    }

    /// Nothing at `worse` or beyond it can beat the best.
    fn rule_out_from(&mut self, worse: u8) {
        if worse < self.best.get() {
            self.below = worse;
        } else {
            self.above = worse;
        }
    }

    /// The point as far from one bound as the best is from the other, skipping those past 128.
    fn mirror_of_best(&mut self) -> Option<Setting> {
        loop {
            let mirror = self.below + (self.above - self.best.get());
            match Setting::new(mirror) {
                Ok(setting) => return (setting != self.best).then_some(setting),
                Err(_) => self.above = mirror,
            }
        }
    }
}

impl Default for Search {
    fn default() -> Self {
        Self::new()
    }
}
