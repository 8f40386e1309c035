//! The first two stages, which look for the dip: the scan and the narrowing.

use super::Span;

/// The first pass reads the middles of seven equal parts of the range.
const FIRST_PARTS: u32 = 7;

/// Readings at even distances over the whole range. Each pass reads half-way between the points of
/// the passes before it. The second pass also reads the range's ends.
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
    pub(super) fn record(&mut self, reading: i64, range: Span, max_passes: u8) -> bool {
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
                if self.shows_a_v() || self.pass + 1 == max_passes {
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

/// The lowest readings so far, and where to look for lower ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Dip {
    pub(super) lowest: i64,
    /// From the first to the last position that read `lowest`.
    pub(super) bottom: Span,
    /// The nearest positions around the bottom that read higher, or are outside the range.
    walls: Span,
    /// Where the middle of the bottom was when it was last read.
    measured_middle: i32,
}

impl Dip {
    pub(super) const fn new(position: i32, reading: i64) -> Self {
        let here = Span::new(position, position);
        Self {
            lowest: reading,
            bottom: here,
            walls: here,
            measured_middle: position,
        }
    }

    /// Takes a reading of the scan.
    pub(super) fn include(&mut self, position: i32, reading: i64) {
        if reading < self.lowest {
            *self = Self::new(position, reading);
        } else if reading == self.lowest {
            self.bottom.first = self.bottom.first.min(position);
            self.bottom.last = self.bottom.last.max(position);
        }
    }

    /// Prepares the narrowing, after a scan whose points were up to `spacing` apart.
    pub(super) fn set_walls(&mut self, spacing: i32, range: Span) {
        self.walls = Span::new(
            range.nearest_to(self.bottom.first - spacing + 1) - 1,
            range.nearest_to(self.bottom.last + spacing - 1) + 1,
        );
    }

    /// Where a lower reading may still hide, or `None` once the walls touch the bottom.
    pub(super) fn next(&self) -> Option<i32> {
        let Self { bottom, walls, .. } = *self;
        // Two equal readings may face each other across the minimum.
        if bottom.length() > 1 && bottom.middle() != self.measured_middle {
            return Some(bottom.middle());
        }
        let (below, above) = (bottom.first - walls.first, walls.last - bottom.last);
        match below.max(above) {
            ..=1 => None,
            _ if below > above => Some(bottom.first - golden_section(below)),
            _ => Some(bottom.last + golden_section(above)),
        }
    }

    /// Takes the reading at [`next`](Self::next).
    pub(super) fn narrow(&mut self, position: i32, reading: i64) {
        let (bottom, mut walls) = (self.bottom, self.walls);
        if position == bottom.middle() {
            self.measured_middle = position;
        }
        if reading < self.lowest {
            for edge in [bottom.first, bottom.last] {
                if edge < position {
                    walls.first = edge;
                } else {
                    walls.last = walls.last.min(edge);
                }
            }
        } else if reading > self.lowest {
            if position > bottom.last {
                walls.last = position;
            } else {
                walls.first = position;
            }
            // Only noise splits the bottom, so either part will do.
            if bottom.contains(position) {
                self.bottom.first = bottom.last;
            }
        }
        self.include(position, reading);
        self.walls = walls;
    }
}

/// 0.382 of `gap`, to the nearest whole number.
fn golden_section(gap: i32) -> i32 {
    (gap * 391 + 512) >> 10
}
