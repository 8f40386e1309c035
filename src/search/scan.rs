//! Readings at even distances over the whole range.

use super::span::Span;

/// The first pass reads the middles of seven equal parts of the range.
const FIRST_PARTS: u32 = 7;

/// Each pass reads half-way between the points before it. The second also reads the range's ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Scan {
    /// Counts from 0.
    pass: u8,
    /// The point to read, in half parts from the range's start.
    point: u8,
    previous: Option<i64>,
    has_stopped_falling: bool,
    is_a_v: bool,
    pub(super) is_flat: bool,
}

impl Scan {
    pub(super) const START: Self = Self {
        pass: 0,
        point: 1,
        previous: None,
        has_stopped_falling: false,
        is_a_v: true,
        is_flat: true,
    };

    pub(super) const fn position(&self, range: Span) -> i32 {
        let halves = (self.point as u32 * range.length() as u32) >> self.halvings();
        range.first + ((halves + FIRST_PARTS) / (2 * FIRST_PARTS)) as i32
    }

    /// How far apart the points are at most, once this pass is over.
    pub(super) fn spacing(&self, range: Span) -> i32 {
        ((range.length() as u32 / FIRST_PARTS) >> self.pass) as i32 + 1
    }

    /// Whether the first pass was enough: its readings only fell and then only rose. Clipping, coarse
    /// steps and strong noise all spoil that, and can all hide the dip between two points.
    pub(super) fn shows_a_v(&self) -> bool {
        self.is_a_v && !self.is_flat && self.pass == 0
    }

    /// Takes the reading at [`position`](Self::position). Returns whether the scan goes on.
    pub(super) fn record(&mut self, reading: i64, range: Span, passes: u8) -> bool {
        if let Some(previous) = self.previous.replace(reading) {
            self.is_flat &= reading == previous;
            self.is_a_v &= reading > previous || !self.has_stopped_falling;
            self.has_stopped_falling |= reading >= previous;
        }
        let position = self.position(range);
        // In a short range, several points fall on one position.
        while self.position(range) == position {
            self.point += 2;
            if u32::from(self.point) > (2 * FIRST_PARTS) << self.halvings() {
                if self.shows_a_v() || self.pass + 1 == passes {
                    return false;
                }
                self.point = u8::from(self.pass > 0);
                self.pass += 1;
            }
        }
        true
    }

    /// How often the seven parts have been halved.
    const fn halvings(&self) -> u8 {
        self.pass.saturating_sub(1)
    }
}
