//! The search for the VCOM with the least flicker, over any range of numbered positions. It touches
//! no pin: the EL920x and the EL5625 each wrap it in a `Search` of their own.
//!
//! ```text
//! flicker
//!    │ 2───1───3───4.         .6───7     1. Scan the range evenly, more finely if no dip shows.
//!    │               \       /           2. Narrow the dip down, by golden section.
//!    │                9     5            3. Measure the worst and the best again. A dip that
//!    │                 \   /                noise, drift or a wild reading made does not come
//!    │                  `8´                 back.
//!    └──────────────────────────── position
//! ```

mod outcome;
mod readings;

pub use outcome::{CalibrationError, Minimum, SearchError};

use core::num::NonZeroU8;

use crate::{InputError, input::require};
use readings::{Reading, Readings};

/// Seven points leave none of the EL920x's 128 settings more than 9 steps from one of them.
const SCAN_POINTS: u16 = 7;

/// How often the worst and the best are measured again, in turn, as far as the budget allows.
const MIN_REPEATS: usize = 3;
const MAX_REPEATS: u8 = 6;

/// What the next measurement is for, or how the search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Stage {
    Exploring(u16),
    /// The position, and how many repeats came before this one. Odd ones are of the best.
    Repeating(u16, u8),
    Found,
    Failed(SearchError),
}

/// A search that takes at most `BUDGET` readings, or `CLEAN` if they form a perfect V. It gives up
/// after `SCAN` if it has seen no dip. Noise may blur the minimum by `BLUR` positions.
///
/// A reading is the sum of `samples` measurements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Finder<
    const BUDGET: usize,
    const CLEAN: usize,
    const SCAN: usize,
    const BLUR: u16,
> {
    readings: Readings<BUDGET>,
    stage: Stage,
    /// With its latest reading.
    best: Reading,
    /// The samples so far at the position being measured.
    sum: u64,
    taken: u8,
    samples: NonZeroU8,
    max_flicker: u32,
}

impl<const BUDGET: usize, const CLEAN: usize, const SCAN: usize, const BLUR: u16>
    Finder<BUDGET, CLEAN, SCAN, BLUR>
{
    /// `first` must not be above `last`.
    pub(crate) const fn new(first: u16, last: u16) -> Self {
        let start = scan_point(first, last, 0);
        Self {
            readings: Readings::new(first, last),
            stage: Stage::Exploring(start),
            best: Reading::new(start, 0),
            sum: 0,
            taken: 0,
            samples: NonZeroU8::MIN,
            max_flicker: u32::MAX,
        }
    }

    pub(crate) const fn averaging(self, samples: u8) -> Result<Self, InputError> {
        match NonZeroU8::new(samples) {
            Some(samples) => Ok(Self { samples, ..self }),
            None => Err(InputError::NoSamples),
        }
    }

    pub(crate) const fn within(self, first: u16, last: u16) -> Result<Self, InputError> {
        require!(first <= last, InputError::RangeReversed);
        Ok(Self {
            samples: self.samples,
            max_flicker: self.max_flicker,
            ..Self::new(first, last)
        })
    }

    pub(crate) const fn with_max_flicker(self, max_flicker: u32) -> Self {
        Self {
            max_flicker,
            ..self
        }
    }

    pub(crate) const fn next(&self) -> Option<u16> {
        match self.stage {
            Stage::Exploring(position) | Stage::Repeating(position, _) => Some(position),
            Stage::Found | Stage::Failed(_) => None,
        }
    }

    pub(crate) const fn best(&self) -> u16 {
        self.best.position()
    }

    /// The outcome, with the position turned into the chip's own type.
    pub(crate) fn result<T>(&self, convert: fn(u16) -> T) -> Result<Minimum<T>, SearchError> {
        match self.stage {
            Stage::Exploring(_) | Stage::Repeating(..) => return Err(SearchError::Unfinished),
            Stage::Failed(error) => return Err(error),
            Stage::Found => {}
        }
        let samples = core::num::NonZeroU64::from(self.samples);
        let flicker = ((self.best.sum() + samples.get() / 2) / samples) as u32;
        require!(
            flicker <= self.max_flicker,
            SearchError::TooMuchFlicker { flicker }
        );
        let at = convert(self.best());
        Ok(Minimum { at, flicker })
    }

    pub(crate) fn record(&mut self, flicker: u32) {
        let Some(position) = self.next() else { return };
        self.sum += u64::from(flicker);
        self.taken += 1;
        if self.taken < self.samples.get() {
            return;
        }
        let reading = Reading::new(position, self.sum);
        (self.sum, self.taken) = (0, 0);
        self.stage = match self.stage {
            Stage::Repeating(_, earlier) => self.after_repeat(reading, earlier),
            _ => self.after_exploring(reading),
        };
    }

    fn after_exploring(&mut self, reading: Reading) -> Stage {
        self.readings.insert(reading);
        self.best = self.readings.best();
        let (readings, count) = (&self.readings, self.readings.count());

        let (first, last) = readings.range();
        if count < usize::from(SCAN_POINTS.min(last - first + 1)) {
            return Stage::Exploring(scan_point(first, last, count as u16));
        }
        if !readings.show_a_dip() {
            return match readings.least_explored() {
                Some(position) if count < SCAN => Stage::Exploring(position),
                _ if readings.depth() == 0 => Stage::Failed(SearchError::Flat),
                _ => Stage::Failed(SearchError::NoClearMinimum),
            };
        }

        let unresolved = readings.next_in_dip();
        // Noise can rank two neighbours wrongly, and so hide the minimum behind one of them.
        let is_noisy = self.samples.get() > 1;
        let second_neighbour = readings.unread_near(self.best(), 2).filter(|_| is_noisy);
        let behind_a_wall = readings
            .behind_a_lone_wall(BLUR)
            .filter(|_| !self.is_spent(0));
        match unresolved.or(second_neighbour).or(behind_a_wall) {
            Some(position) if count + MIN_REPEATS < BUDGET => Stage::Exploring(position),
            // Only on a flat bottom is an unfinished search good enough.
            _ if unresolved.is_some() && !readings.have_a_flat_bottom() => {
                Stage::Failed(SearchError::NoClearMinimum)
            }
            _ if self.is_spent(0) => Stage::Found,
            _ => Stage::Repeating(readings.worst().position(), 0),
        }
    }

    fn after_repeat(&mut self, reading: Reading, earlier: u8) -> Stage {
        let of_best = earlier % 2 == 1;
        let agrees = if of_best {
            self.readings.is_low(reading) && self.readings.is_still_lowest(reading, BLUR)
        } else {
            !self.readings.is_low(reading)
        };
        if !agrees {
            return Stage::Failed(SearchError::NoClearMinimum);
        }
        if of_best {
            self.best = reading;
        }
        let repeats = earlier + 1;
        if repeats == MAX_REPEATS || self.is_spent(repeats) {
            Stage::Found
        } else if of_best {
            Stage::Repeating(self.readings.worst().position(), repeats)
        } else {
            Stage::Repeating(self.best(), repeats)
        }
    }

    /// Whether no reading is left for checks. Noise seldom draws a perfect V, so that needs fewer.
    fn is_spent(&self, repeats: u8) -> bool {
        let is_clean = self.readings.form_a_perfect_v();
        self.readings.count() + usize::from(repeats) >= if is_clean { CLEAN } else { BUDGET }
    }
}

/// The middle of one of up to seven equal parts of the range.
const fn scan_point(first: u16, last: u16, turn: u16) -> u16 {
    let length = last - first + 1;
    // The second part goes first, so that a sensor that only drifts cannot draw a perfect V.
    let part = if turn < 2 && length > 1 {
        1 - turn
    } else {
        turn
    };
    if length < SCAN_POINTS {
        first + part
    } else {
        first + (2 * part + 1) * length / (2 * SCAN_POINTS)
    }
}
