//! A reading among its neighbours, and the noise that they show.

use core::mem;

use super::Point;

/// How many readings on each side are a reading's neighbours. They are few, because noise is often
/// far lower at the dark end than at the bright one.
pub(super) const REACH: usize = 8;

/// How far readings stick out from between the two beside them. On a clean slope none does,
/// however steep or curved it is.
#[derive(Clone, Copy, Default)]
pub(super) struct Noise {
    pub(super) largest: u32,
    /// The third largest, which no peak or glitch can raise. It is about one standard deviation.
    pub(super) typical: u32,
}

/// A view that slides along a sweep. Places past either end of the sweep are empty.
#[derive(Default)]
pub(super) struct Window([Option<Point>; 2 * REACH + 1]);

impl Window {
    /// Brings the next of `readings` to the middle, and returns it.
    pub(super) fn advance(&mut self, readings: &mut dyn Iterator<Item = Point>) -> Option<Point> {
        for _ in 0..=REACH {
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
        *self.0.get(REACH.wrapping_add_signed(offset))?
    }

    /// How far the light at `offset` is from lying between that of the two readings beside it.
    pub(super) fn sticks_out(&self, offset: isize) -> u32 {
        match (self.at(offset - 1), self.at(offset), self.at(offset + 1)) {
            (Some((_, a)), Some((_, light)), Some((_, b))) => {
                light.saturating_sub(a.max(b)) + a.min(b).saturating_sub(light)
            }
            _ => 0,
        }
    }

    /// The noise of those readings whose light is `within` that much of the middle one's.
    pub(super) fn noise(&self, within: u32) -> Noise {
        let middle = self.at(0).unwrap_or_default().1;
        let mut top_three = [0; 3];
        for offset in 1 - REACH as isize..REACH as isize {
            if (self.at(offset)).is_some_and(|(_, light)| light.abs_diff(middle) <= within) {
                let mut carried = self.sticks_out(offset);
                for place in &mut top_three {
                    (*place, carried) = (carried.max(*place), carried.min(*place));
                }
            }
        }
        let [largest, _, typical] = top_three;
        Noise { largest, typical }
    }
}
