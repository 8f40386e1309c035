//! A window that holds one reading and its neighbours, and estimates their noise.

use core::mem;

use super::Point;

/// How many readings on each side are a reading's neighbours. They are few, because noise is often
/// far lower at the dark end than at the bright one.
pub(super) const NEIGHBOURS: usize = 8;

/// Noise, measured by the protrusions of the readings in a window. Without noise, no reading on a slope
/// protrudes, however steep or curved the slope is.
#[derive(Clone, Copy, Default)]
pub(super) struct Noise {
    pub(super) largest: u32,
    /// The third largest protrusion, which is about one standard deviation. A single peak or glitch
    /// cannot raise it.
    pub(super) typical: u32,
}

/// A view that slides along a sweep. Places past either end of the sweep are empty.
#[derive(Default)]
pub(super) struct Window([Option<Point>; 2 * NEIGHBOURS + 1]);

impl Window {
    /// Slides the window on by one reading, and returns the new middle reading. The first call takes
    /// enough from `readings` to fill the places ahead of the middle.
    pub(super) fn advance(&mut self, readings: &mut dyn Iterator<Item = Point>) -> Option<Point> {
        for _ in 0..=NEIGHBOURS {
            let mut carried = readings.next();
            for place in self.0.iter_mut().rev() {
                mem::swap(place, &mut carried);
            }
            if let Some(middle) = self.at(0) {
                return Some(middle);
            }
        }
        None
    }

    /// The reading that is `offset` places after the middle.
    pub(super) fn at(&self, offset: isize) -> Option<Point> {
        *self.0.get(NEIGHBOURS.wrapping_add_signed(offset))?
    }

    /// How far the reading at `offset` lies above, or below, both of the readings beside it. The
    /// result is 0 if it lies between them.
    pub(super) fn protrusion(&self, offset: isize) -> u32 {
        match (self.at(offset - 1), self.at(offset), self.at(offset + 1)) {
            (Some((_, a)), Some((_, light)), Some((_, b))) => {
                light.saturating_sub(a.max(b)) + a.min(b).saturating_sub(light)
            }
            _ => 0,
        }
    }

    /// The noise of the readings that differ from the middle one by at most `within`.
    pub(super) fn noise(&self, within: u32) -> Noise {
        let middle = self.at(0).unwrap_or_default().1;
        let mut top_three = [0; 3];
        for offset in 1 - NEIGHBOURS as isize..NEIGHBOURS as isize {
            if (self.at(offset)).is_some_and(|(_, light)| light.abs_diff(middle) <= within) {
                let mut carried = self.protrusion(offset);
                for place in &mut top_three {
                    (*place, carried) = (carried.max(*place), carried.min(*place));
                }
            }
        }
        let [largest, _, typical] = top_three;
        Noise { largest, typical }
    }
}
