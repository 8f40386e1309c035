//! A search's options, and the averaging of its measurements.

use core::num::{NonZeroU8, NonZeroU32};

use super::outcome::{Minimum, SearchError};
use super::scan::Scan;
use super::span::Span;
use super::stages::{Limits, Stages};
use crate::{InputError, input::require};

/// A search. The parameters are the fields of [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Finder<const READINGS: u8, const PASSES: u8, const REACH: i32, const SCORE: u8> {
    range: Span,
    max_flicker: u32,
    /// A reading is the sum of this many measurements.
    samples: NonZeroU8,
    /// The measurements so far of the next reading.
    taken: u8,
    sum: i64,
    /// Made at the first reading, so that choosing the options copies little and links no `memcpy`.
    stages: Option<Stages>,
}

impl<const READINGS: u8, const PASSES: u8, const REACH: i32, const SCORE: u8>
    Finder<READINGS, PASSES, REACH, SCORE>
{
    const LIMITS: Limits = Limits {
        readings: READINGS,
        passes: PASSES,
        reach: REACH,
        score: SCORE,
    };

    /// `first` must not be above `last`.
    pub(crate) const fn new(first: u16, last: u16) -> Self {
        Self {
            range: Span::new(first as i32, last as i32),
            max_flicker: u32::MAX,
            samples: NonZeroU8::MIN,
            taken: 0,
            sum: 0,
            stages: None,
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
        match &self.stages {
            Some(stages) => stages.next(),
            None => Some(Scan::START.position(self.range) as u16),
        }
    }

    pub(crate) const fn best(&self) -> u16 {
        match &self.stages {
            Some(stages) => stages.best(),
            None => Scan::START.position(self.range) as u16,
        }
    }

    /// The outcome, with the position turned into the chip's own type.
    pub(crate) fn result<T>(&self, convert: fn(u16) -> T) -> Result<Minimum<T>, SearchError> {
        let stages = self.stages.as_ref().ok_or(SearchError::Unfinished)?;
        let flicker = mean(stages.reading_at_best()?, self.samples.into());
        require!(
            flicker <= self.max_flicker,
            SearchError::TooMuchFlicker { flicker }
        );
        let at = convert(stages.best());
        Ok(Minimum { at, flicker })
    }

    pub(crate) fn record(&mut self, flicker: u32) {
        let Some(position) = self.next() else { return };
        self.sum += i64::from(flicker);
        self.taken += 1;
        if self.taken < self.samples.get() {
            return;
        }
        let reading = self.sum;
        (self.sum, self.taken) = (0, 0);
        let start = || Stages::new(self.range, position.into(), reading);
        self.stages
            .get_or_insert_with(start)
            .record(reading, Self::LIMITS);
    }
}

/// Rounded to nearest. A sum has up to 40 bits, and is divided in two parts to link no wide division.
fn mean(sum: i64, samples: NonZeroU32) -> u32 {
    let (high, low) = ((sum >> 8) as u32, u32::from(sum as u8));
    let rest = ((high % samples) << 8) + low + samples.get() / 2;
    ((high / samples) << 8) + rest / samples
}
