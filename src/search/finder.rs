//! A search's options, the averaging of its measurements, and its stages in turn.

use core::marker::PhantomData;
use core::num::{NonZeroU8, NonZeroU32};

use super::dip::{Dip, Scan};
use super::rounds::Rounds;
use super::{Limits, Minimum, SearchError, Span};
use crate::{InputError, input::require};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Finder<L> {
    range: Span,
    options: Options,
    /// How many measurements of the next reading have been taken, and their sum.
    taken: u8,
    sum: i64,
    /// Made at the first reading, so that choosing the options copies little and links no `memcpy`.
    progress: Option<Progress>,
    limits: PhantomData<L>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Options {
    /// A reading is the sum of this many measurements.
    samples: NonZeroU8,
    max_flicker: u32,
    background: u32,
    refuses_ends: bool,
}

impl<L: Limits> Finder<L> {
    /// `first` must not be above `last`.
    pub(crate) const fn new(first: u16, last: u16) -> Self {
        Self {
            range: Span::new(first as i32, last as i32),
            options: Options {
                samples: NonZeroU8::MIN,
                max_flicker: u32::MAX,
                background: 0,
                refuses_ends: false,
            },
            taken: 0,
            sum: 0,
            progress: None,
            limits: PhantomData,
        }
    }

    pub(crate) const fn averaging(mut self, samples: u8) -> Result<Self, InputError> {
        let Some(samples) = NonZeroU8::new(samples) else {
            return Err(InputError::NoSamples);
        };
        self.options.samples = samples;
        Ok(self)
    }

    pub(crate) const fn within(self, first: u16, last: u16) -> Result<Self, InputError> {
        require!(first <= last, InputError::RangeReversed);
        Ok(Self {
            options: self.options,
            ..Self::new(first, last)
        })
    }

    pub(crate) const fn with_max_flicker(mut self, flicker: u32) -> Self {
        self.options.max_flicker = flicker;
        self
    }

    pub(crate) const fn with_background(mut self, flicker: u32) -> Self {
        self.options.background = flicker;
        self
    }

    pub(crate) const fn refusing_ends(mut self) -> Self {
        self.options.refuses_ends = true;
        self
    }

    pub(crate) const fn next(&self) -> Option<u16> {
        match &self.progress {
            None => Some(Scan::START.position(self.range) as u16),
            Some(progress) if progress.is_over() => None,
            Some(progress) => Some(progress.position as u16),
        }
    }

    pub(crate) const fn best(&self) -> u16 {
        (match &self.progress {
            None => Scan::START.position(self.range),
            Some(progress) => match &progress.rounds {
                None => progress.dip.bottom.middle(),
                Some(rounds) => rounds.centre,
            },
        }) as u16
    }

    /// The outcome, with the position turned into the chip's own type.
    pub(crate) fn result<T>(&self, convert: fn(u16) -> T) -> Result<Minimum<T>, SearchError> {
        let progress = self.progress.as_ref().ok_or(SearchError::Unfinished)?;
        let (reading, bracket) = progress.outcome()?;
        if self.options.refuses_ends {
            require!(bracket.first >= self.range.first, SearchError::NearFirst);
            require!(bracket.last <= self.range.last, SearchError::NearLast);
        }
        let flicker = mean(reading, self.options.samples.into());
        require!(
            flicker <= self.options.max_flicker,
            SearchError::TooMuchFlicker { flicker }
        );
        let at = convert(self.best());
        Ok(Minimum { at, flicker })
    }

    pub(crate) fn record(&mut self, flicker: u32) {
        let Some(position) = self.next() else { return };
        self.sum += i64::from(flicker);
        self.taken += 1;
        if self.taken < self.options.samples.get() {
            return;
        }
        let background = i64::from(self.options.background) * i64::from(self.taken);
        let reading = self.sum;
        (self.sum, self.taken) = (0, 0);
        self.progress
            .get_or_insert_with(|| Progress::new(position.into(), reading))
            .record::<L>(reading, self.range, background);
    }
}

/// What the next reading is for, or how the search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Stage {
    Scanning,
    Narrowing,
    Checking,
    Found,
    Flat,
    OutOfReadings,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Progress {
    stage: Stage,
    readings: u8,
    /// Where the next reading is taken.
    position: i32,
    scan: Scan,
    dip: Dip,
    /// Made when the narrowing is over.
    rounds: Option<Rounds>,
}

impl Progress {
    /// Starts from the first reading. Pass the same reading to `record` next.
    fn new(position: i32, reading: i64) -> Self {
        Self {
            stage: Stage::Scanning,
            readings: 0,
            position,
            scan: Scan::START,
            dip: Dip::new(position, reading),
            rounds: None,
        }
    }

    const fn is_over(&self) -> bool {
        matches!(
            self.stage,
            Stage::Found | Stage::Flat | Stage::OutOfReadings
        )
    }

    /// The last reading at the best position, and the positions between which the minimum lies.
    fn outcome(&self) -> Result<(i64, Span), SearchError> {
        match (self.stage, &self.rounds) {
            (Stage::Found, Some(rounds)) => Ok((rounds.centre_reading(), rounds.bracket)),
            // A range of one position has no rounds.
            (Stage::Found, None) => Ok((self.dip.lowest, self.dip.bottom.widened(1))),
            (Stage::Flat, _) => Err(SearchError::Flat),
            (Stage::OutOfReadings, _) => Err(SearchError::NoClearMinimum),
            _ => Err(SearchError::Unfinished),
        }
    }

    fn record<L: Limits>(&mut self, reading: i64, range: Span, background: i64) {
        if let Some(rounds) = &mut self.rounds {
            if !rounds.record::<L>(reading, &self.dip, range, background) {
                self.stage = Stage::Found;
            }
        } else if self.stage == Stage::Scanning {
            self.stage = self.after_scanning(reading, range, L::MAX_SCAN_PASSES);
        } else {
            self.dip.narrow(self.position, reading);
        }

        match (self.stage, self.dip.next()) {
            (Stage::Scanning, _) => self.position = self.scan.position(range),
            (Stage::Narrowing, Some(position)) => self.position = position,
            (Stage::Narrowing, None) => {
                self.rounds = Some(Rounds::new(&self.scan, &self.dip, range, L::REACH));
                self.stage = Stage::Checking;
            }
            _ => {}
        }
        if let Some(rounds) = &self.rounds {
            self.position = range.nearest_to(rounds.position());
        }

        self.readings += 1;
        if self.readings == L::MAX_READINGS && !self.is_over() {
            self.stage = Stage::OutOfReadings;
        }
    }

    fn after_scanning(&mut self, reading: i64, range: Span, max_passes: u8) -> Stage {
        self.dip.include(self.position, reading);
        if range.length() == 0 {
            Stage::Found
        } else if self.scan.record(reading, range, max_passes) {
            Stage::Scanning
        } else if self.scan.is_flat {
            Stage::Flat
        } else {
            self.dip.set_walls(self.scan.spacing(range), range);
            Stage::Narrowing
        }
    }
}

/// Rounded to nearest. A sum has up to 40 bits, and is divided in two parts to link no wide division.
fn mean(sum: i64, samples: NonZeroU32) -> u32 {
    let (high, low) = ((sum >> 8) as u32, u32::from(sum as u8));
    let rest = ((high % samples) << 8) + low + samples.get() / 2;
    ((high / samples) << 8) + rest / samples
}
