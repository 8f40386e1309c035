//! The lowest readings so far, and where to look for lower ones.

use super::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Dip {
    pub(super) lowest: i64,
    /// From the first to the last position that read `lowest`.
    pub(super) bottom: Span,
    /// The nearest positions around the bottom that read higher, or are outside the range.
    walls: Span,
    /// The middle of the bottom when that was last measured.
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

    /// Ends a scan whose points were up to `spacing` apart.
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
