//! The last stage, which checks the dip in rounds of five readings: left, right, centre, right, left.
//!
//! The order is the same from both ends, so a steady drift adds as much to each position's mean.
//! If the first rounds agree, the search is over. If they do not, the [`Tracker`] takes over.

use super::dip::{Dip, Scan};
use super::tracker::Tracker;
use super::{Limits, Span};

/// Readings at one position agree if they differ by less than the dip's depth divided by this. Under
/// a looser limit, the rounds can miss that stored charge is still moving the minimum.
const DEPTH_PER_DIFFERENCE: i64 = 14;

/// How many rounds must agree, after a scan that drew a V and after one that did not. A covered sensor
/// seldom draws a V, but the noise in its last bit can pass two rounds by chance.
const AGREEING_ROUNDS_AFTER_A_V: u8 = 2;
const AGREEING_ROUNDS_OTHERWISE: u8 = 3;

/// A coarse sensor's second-lowest reading spans at least the width of its lowest divided by this.
/// A parabola, which is the worst case, gives a fifth.
const BOTTOM_PER_LEDGE: u32 = 6;

const READINGS: u8 = 5;

/// What a round measured. A rise and the depth are doubled, because each side is read twice.
pub(super) struct Round {
    /// How far the left and the right side read above the centre.
    pub(super) rises: [i64; 2],
    /// The lower rise, less what the background could have added to it.
    pub(super) depth: i64,
    /// From the first reading to the fifth, and from the second to the fourth.
    pub(super) changes: [i64; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Rounds {
    pub(super) centre: i32,
    /// The positions between which the rounds place the minimum.
    pub(super) bracket: Span,
    /// The left and the right position. For a side outside the range, the range's end is read.
    sides: Span,
    readings: [i64; READINGS as usize],
    taken: u8,
    starts_right: bool,
    /// How many more rounds must agree. It is 0 once the tracker has taken over.
    rounds_to_agree: u8,
    tracker: Tracker,
}

impl Rounds {
    pub(super) fn new(scan: &Scan, dip: &Dip, range: Span, reach: i32) -> Self {
        let (centre, sides) = first_positions(dip.bottom, range, reach);
        Self {
            centre,
            bracket: dip.bottom.widened(reach),
            sides,
            readings: [0; READINGS as usize],
            taken: 0,
            starts_right: false,
            rounds_to_agree: if scan.shows_a_v() {
                AGREEING_ROUNDS_AFTER_A_V
            } else {
                AGREEING_ROUNDS_OTHERWISE
            },
            tracker: Tracker::default(),
        }
    }

    /// Where the next reading belongs, which may be outside the range.
    pub(super) fn position(&self) -> i32 {
        if self.taken == 2 {
            self.centre
        } else if (self.taken % 2 == 0) == self.starts_right {
            self.sides.last
        } else {
            self.sides.first
        }
    }

    pub(super) fn centre_reading(&self) -> i64 {
        self.readings[2]
    }

    /// Takes the reading at [`position`](Self::position). Returns whether the rounds go on.
    pub(super) fn record<L: Limits>(
        &mut self,
        reading: i64,
        dip: &Dip,
        range: Span,
        background: i64,
    ) -> bool {
        if let Some(slot) = self.readings.get_mut(usize::from(self.taken)) {
            *slot = reading;
        }
        self.taken += 1;
        if self.taken < READINGS {
            return true;
        }

        let round = self.finished_round(range, background);
        if self.rounds_to_agree == 0 {
            match self.tracker.follow::<L>(&round, self.centre, range) {
                Some(centre) => self.centre = centre,
                None => return false,
            }
        } else if self.agrees(&round, dip, range) {
            self.rounds_to_agree -= 1;
            // The round is repeated, and its last reading serves as the first.
            (self.readings[0], self.taken) = (reading, 1);
            return self.rounds_to_agree > 0;
        }
        (self.rounds_to_agree, self.taken) = (0, 0);
        self.sides = Span::new(self.centre, self.centre).widened(L::REACH);
        self.bracket = self.sides;
        // A sensor that answers one reading late makes a slope look like a dip in one of the two
        // orders, but never in both.
        self.starts_right = !self.starts_right;
        true
    }

    fn finished_round(&self, range: Span, background: i64) -> Round {
        let [first, second, centre, second_again, first_again] = self.readings;
        let (outer, inner) = (first + first_again, second + second_again);
        let sums = if self.starts_right {
            [inner, outer]
        } else {
            [outer, inner]
        };
        let [left, right] = sums.map(|side| side - 2 * centre);
        // A side outside the range need not rise, since the range's end bounds the result there.
        let lower = match [self.sides.first, self.sides.last].map(|side| range.contains(side)) {
            [true, true] => left.min(right),
            [true, false] => left,
            [false, true] => right,
            [false, false] => (left + right) >> 1,
        };
        Round {
            rises: [left, right],
            // The background can raise both of a side's readings, and lower the centre's in each.
            depth: lower - 4 * background,
            changes: [first_again - first, second_again - second],
        }
    }

    /// Whether the round shows a dip, and every reading agrees with the one before it at its position.
    fn agrees(&self, round: &Round, dip: &Dip, range: Span) -> bool {
        let ([outer, inner], [left, right]) = (round.changes, round.rises);
        let centre = self.centre_reading() - dip.lowest;
        let difference = outer.abs().max(inner.abs()).max(centre.abs());
        let is_on_a_ledge = left == right && range.contains(self.sides.first);
        2 * difference * DEPTH_PER_DIFFERENCE < round.depth
            && (self.sides.contains(self.centre) || is_on_a_ledge)
    }
}

/// The centre and the sides of the first rounds. As a rule, the sides are `reach` beyond the `bottom`.
///
/// A flat bottom that runs into an end of the range has two possible causes. With a coarse sensor,
/// the minimum is in its middle. With a sensor that is stuck at zero on one side of the minimum, the
/// minimum is at its inner edge. Only the coarse sensor has a level ledge beside the bottom, so both
/// sides are put where that ledge must be.
fn first_positions(bottom: Span, range: Span, reach: i32) -> (i32, Span) {
    let (middle, around) = (bottom.middle(), bottom.widened(reach));
    let (wall, inwards) = match (bottom.first == range.first, bottom.last == range.last) {
        (true, false) => (bottom.last + 1, 1),
        (false, true) => (bottom.first - 1, -1),
        _ => return (middle, around),
    };
    if bottom.length() <= 2 * reach {
        // One centre is near enough to the minimum of either sensor.
        let near_the_wall = Span::new(wall, wall).widened(reach);
        (near_the_wall.nearest_to(middle), around)
    } else {
        let ledge = (bottom.length() as u32 + 1) / BOTTOM_PER_LEDGE;
        (middle, Span::new(wall + inwards * ledge as i32, wall))
    }
}
