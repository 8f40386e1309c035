//! Every threshold of the fit. The *range* of a sweep runs from its darkest reading to its brightest.

/// One part in so many.
#[derive(Clone, Copy)]
pub(super) struct OneIn(u32);

impl OneIn {
    pub(super) const fn of(self, whole: u32) -> u32 {
        match whole.checked_div(self.0) {
            Some(part) => part,
            None => whole,
        }
    }
}

/// A smaller range is a sensor's last bits.
pub(super) const LEAST_RANGE: u32 = 8;
/// Of the brightest reading. A smaller range is a backlight's drift.
pub(super) const DRIFT: OneIn = OneIn(16);

/// Of the sweep's voltages. Across a wider step a real panel can do anything, so it is not judged.
pub(super) const WIDEST_STEP: OneIn = OneIn(12);
/// Of the range. A smaller fault may be one count of an 8-bit sensor.
pub(super) const LEAST_FAULT: OneIn = OneIn(250);
/// Of the range. Readings that differ by more do not share their noise, or a flat end.
pub(super) const SIMILAR_LIGHT: OneIn = OneIn(4);

/// Of the larger step beside a reading. If it sticks out by less, it is only the edge of that step.
pub(super) const EDGE: OneIn = OneIn(4);

/// Noise seldom reaches this many times its typical size,
pub(super) const TIMES_TYPICAL_NOISE: u32 = 6;
/// or this many times the largest that a few readings showed.
pub(super) const TIMES_LARGEST_NOISE: u32 = 8;

/// Of the range. A reading that sticks out by more is wild, and so much noise hides white.
pub(super) const WILD: OneIn = OneIn(20);
/// Of the readings. Of a dead sensor's readings about half are wild.
pub(super) const MOST_WILD: OneIn = OneIn(12);
/// A real peak and a real trough stick out too.
pub(super) const REAL_EXTREMES: u32 = 2;

/// Of the range. Light that goes the wrong way by more, beside its noise, has turned back.
pub(super) const TURN: OneIn = OneIn(10);
/// Of a step. A panel's next step can be this much steeper on its way into black.
pub(super) const STEEPENING: OneIn = OneIn(8);

/// Of the rise just ahead. A smaller rise before it is flat by comparison.
pub(super) const BEND: OneIn = OneIn(10);
/// Of the range. No more than this counts as flat, however noisy the end is.
pub(super) const MOST_FLAT: OneIn = OneIn(50);
