//! Every threshold of the fit.
//!
//! The *range* of a sweep is its brightest reading minus its darkest. A *step* is the change from one
//! reading to the next. A reading's *protrusion* is how far it lies above, or below, both of the
//! readings beside it.

/// A fraction: `OneIn(16)` is a sixteenth.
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

/// The smallest range, in the sensor's units. A smaller one may be only the flicker of its last bits.
pub(super) const LEAST_RANGE: u32 = 8;
/// The smallest range, as a share of the brightest reading. A backlight alone can drift by this much.
pub(super) const BACKLIGHT_DRIFT: OneIn = OneIn(16);

/// The widest step that is tested for a fault, as a share of the sweep's span of voltages. Across a
/// wider step, a real panel's light can change by any amount.
pub(super) const WIDEST_JUDGED_STEP: OneIn = OneIn(12);
/// The smallest glitch or jump, as a share of the range. A smaller one may be one count of an 8-bit
/// sensor.
pub(super) const LEAST_FAULT: OneIn = OneIn(250);
/// The most by which two readings of similar light differ, as a share of the range. Only similar
/// readings are taken to have the same noise, or to lie on the same flat end.
pub(super) const SIMILAR_LIGHT: OneIn = OneIn(4);

/// The smallest protrusion that makes a reading a peak or a trough, as a share of the larger step
/// beside it. A reading that protrudes less is only the corner where that step begins or ends.
pub(super) const LEAST_PEAK: OneIn = OneIn(4);

/// Noise seldom reaches this many times `Noise::typical`.
pub(super) const TIMES_TYPICAL_NOISE: u32 = 6;
/// Noise seldom reaches this many times `Noise::largest`, even if that comes from only a few readings.
pub(super) const TIMES_LARGEST_NOISE: u32 = 8;

/// A reading is an outlier if it protrudes by more than this share of the range. This also limits the
/// typical noise at the bright end, because more noise would hide where white is.
pub(super) const OUTLIER: OneIn = OneIn(20);
/// The largest share of readings that may be outliers. A dead sensor gives about half.
pub(super) const MOST_OUTLIERS: OneIn = OneIn(12);
/// How many more outliers are allowed, because a panel's real peak and real trough protrude too.
pub(super) const REAL_EXTREMES: u32 = 2;

/// How far the light may go in the wrong direction, beyond its noise, as a share of the range.
pub(super) const LARGEST_REVERSAL: OneIn = OneIn(10);
/// How much steeper a step may be than the steeper of the two beside it, as a share of that slope.
/// A real panel steepens this much on its way into black.
pub(super) const STEEPENING: OneIn = OneIn(8);

/// A change of light counts as flat if it is under this share of the change that comes just after it.
pub(super) const FLAT_BESIDE_RISE: OneIn = OneIn(10);
/// The largest change of light that counts as flat, as a share of the range, however noisy the end is.
pub(super) const DEEPEST_FLAT_END: OneIn = OneIn(50);
