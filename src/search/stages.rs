//! The stages of a search, in turn.

use super::dip::Dip;
use super::outcome::SearchError;
use super::round::Round;
use super::scan::Scan;
use super::span::Span;
use super::steady;
use super::tracker::Tracker;

/// The rounds that must repeat exactly, after a scan that drew a V and after one that did not. A
/// covered sensor seldom draws one, but its last bit can pass two rounds by chance.
const STEADY_ROUNDS_AFTER_A_V: u8 = 2;
const STEADY_ROUNDS_OTHERWISE: u8 = 3;

/// What differs between the chips.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// The search fails if it has no result after this many readings.
    pub(super) readings: u8,
    /// The most passes of the scan.
    pub(super) passes: u8,
    /// How far a round's sides are from its centre, and so how far off a result may be.
    pub(super) reach: i32,
    /// The score that the [`Tracker`] must reach. It makes a chance result rare, and gives the charge
    /// that the scan left in the panel time to fade.
    pub(super) score: u8,
}

/// What the next reading is for, or how the search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Stage {
    Scanning,
    Narrowing,
    Confirming,
    Tracking,
    Found,
    Flat,
    OutOfReadings,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Stages {
    stage: Stage,
    readings: u8,
    steady_rounds: u8,
    range: Span,
    /// Where the next reading is taken.
    position: i32,
    scan: Scan,
    dip: Dip,
    round: Round,
    tracker: Tracker,
}

impl Stages {
    /// Takes a look at the first reading, which must then be recorded.
    pub(super) fn new(range: Span, position: i32, reading: i64) -> Self {
        Self {
            stage: Stage::Scanning,
            readings: 0,
            steady_rounds: 0,
            range,
            position,
            scan: Scan::START,
            dip: Dip::new(position, reading),
            round: Round::new(position, range),
            tracker: Tracker::default(),
        }
    }

    pub(super) const fn next(&self) -> Option<u16> {
        match self.stage {
            Stage::Found | Stage::Flat | Stage::OutOfReadings => None,
            _ => Some(self.position as u16),
        }
    }

    pub(super) const fn best(&self) -> u16 {
        match self.stage {
            Stage::Scanning | Stage::Narrowing | Stage::Flat => self.dip.bottom.middle() as u16,
            _ => self.round.centre as u16,
        }
    }

    pub(super) fn reading_at_best(&self) -> Result<i64, SearchError> {
        match self.stage {
            // A range of one position has no rounds.
            Stage::Found if self.range.length() == 0 => Ok(self.dip.lowest),
            Stage::Found => Ok(self.round.centre_reading()),
            Stage::Flat => Err(SearchError::Flat),
            Stage::OutOfReadings => Err(SearchError::NoClearMinimum),
            _ => Err(SearchError::Unfinished),
        }
    }

    pub(super) fn record(&mut self, reading: i64, limits: Limits) {
        // In a short range, one side of a round must still be inside it.
        let reach = limits.reach.min((self.range.length() + 1) >> 1);
        self.stage = match self.stage {
            Stage::Scanning => self.after_scanning(reading, limits.passes),
            Stage::Narrowing => {
                self.dip.narrow(self.position, reading);
                Stage::Narrowing
            }
            stage if self.round.record(reading) => stage,
            Stage::Confirming => self.after_confirming(reach),
            _ => match self
                .tracker
                .follow(&self.round, self.range, reach, limits.score)
            {
                Some(centre) => self.track(centre, reach),
                None => Stage::Found,
            },
        };
        self.choose_position(reach);
        self.readings += 1;
        if self.readings == limits.readings && self.next().is_some() {
            self.stage = Stage::OutOfReadings;
        }
    }

    fn after_scanning(&mut self, reading: i64, passes: u8) -> Stage {
        self.dip.include(self.position, reading);
        if self.range.length() == 0 {
            Stage::Found
        } else if self.scan.record(reading, self.range, passes) {
            Stage::Scanning
        } else if self.scan.is_flat {
            Stage::Flat
        } else {
            let spacing = self.scan.spacing(self.range);
            self.dip.set_walls(spacing, self.range);
            Stage::Narrowing
        }
    }

    fn after_confirming(&mut self, reach: i32) -> Stage {
        if !steady::confirms(&self.round, &self.dip, self.range) {
            return self.track(self.round.centre, reach);
        }
        self.steady_rounds += 1;
        let needed = if self.scan.shows_a_v() {
            STEADY_ROUNDS_AFTER_A_V
        } else {
            STEADY_ROUNDS_OTHERWISE
        };
        if self.steady_rounds == needed {
            return Stage::Found;
        }
        self.round.repeat();
        Stage::Confirming
    }

    fn track(&mut self, centre: i32, reach: i32) -> Stage {
        let sides = Span::new(centre - reach, centre + reach);
        self.round.start(centre, sides);
        Stage::Tracking
    }

    fn choose_position(&mut self, reach: i32) {
        let position = match (self.stage, self.dip.next()) {
            (Stage::Scanning, _) => self.scan.position(self.range),
            (Stage::Narrowing, Some(position)) => position,
            (Stage::Narrowing, None) => {
                let (centre, sides) = steady::plan(self.dip.bottom, self.range, reach);
                self.round.start(centre, sides);
                self.stage = Stage::Confirming;
                self.round.position()
            }
            _ => self.round.position(),
        };
        self.position = self.range.nearest_to(position);
    }
}
