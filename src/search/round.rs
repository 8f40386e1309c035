//! Five readings at three positions: left, right, centre, right, left.
//!
//! The order is the same from both ends, so a steady drift adds as much to each position's mean.
//! Every second round starts from the right. A sensor that answers one reading late makes a slope look
//! like a dip in one of the two orders, but never in both.

use super::span::Span;

const READINGS: u8 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Round {
    pub(super) centre: i32,
    /// The left and the right position. Either may be outside the range: the end is then read.
    pub(super) sides: Span,
    readings: [i64; READINGS as usize],
    taken: u8,
    starts_right: bool,
}

impl Round {
    pub(super) const fn new(centre: i32, sides: Span) -> Self {
        Self {
            centre,
            sides,
            readings: [0; READINGS as usize],
            taken: 0,
            starts_right: true,
        }
    }

    pub(super) fn start(&mut self, centre: i32, sides: Span) {
        (self.centre, self.sides, self.taken) = (centre, sides, 0);
        self.starts_right = !self.starts_right;
    }

    /// Starts the same round again, with its last reading as the first.
    pub(super) fn repeat(&mut self) {
        (self.readings[0], self.taken) = (self.readings[4], 1);
    }

    pub(super) fn position(&self) -> i32 {
        if self.taken == 2 {
            self.centre
        } else if (self.taken % 2 == 0) == self.starts_right {
            self.sides.last
        } else {
            self.sides.first
        }
    }

    /// Takes the reading at [`position`](Self::position). Returns whether the round goes on.
    pub(super) fn record(&mut self, reading: i64) -> bool {
        if let Some(slot) = self.readings.get_mut(usize::from(self.taken)) {
            *slot = reading;
        }
        self.taken += 1;
        self.taken < READINGS
    }

    pub(super) fn centre_reading(&self) -> i64 {
        self.readings[2]
    }

    /// How far the left and the right read above the centre, each summed over its two readings.
    pub(super) fn rises(&self) -> [i64; 2] {
        let [first, second, centre, second_again, first_again] = self.readings;
        let (first, second) = (first + first_again, second + second_again);
        let sums = if self.starts_right {
            [second, first]
        } else {
            [first, second]
        };
        sums.map(|side| side - 2 * centre)
    }

    /// How much each side changed between its two readings, in the order in which they were read.
    pub(super) fn changes(&self) -> [i64; 2] {
        let [first, second, _, second_again, first_again] = self.readings;
        [first_again - first, second_again - second]
    }
}
