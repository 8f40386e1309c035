//! Detects two faults of a sensor. A *glitch* is one wrong reading. A *jump* is a sudden change of light
//! between two readings, as when the sensor drops out or changes its gain.

use super::Point;
use super::limits::{
    LEAST_FAULT, LEAST_PEAK, SIMILAR_LIGHT, STEEPENING, TIMES_LARGEST_NOISE, TIMES_TYPICAL_NOISE,
    WIDEST_JUDGED_STEP,
};
use super::window::Window;

/// A sweep's span of voltages, its darkest reading, and its range of light.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub(super) microvolts: u32,
    pub(super) darkest: u32,
    pub(super) range: u32,
}

/// The change in voltage and in light from one reading to the next.
#[derive(Clone, Copy)]
struct Step {
    microvolts: u32,
    light: u32,
    rises: bool,
}

impl Step {
    /// The step that ends at the reading at `offset`.
    fn to(window: &Window, offset: isize) -> Option<Self> {
        let (from, to) = (window.at(offset - 1)?, window.at(offset)?);
        Some(Self {
            microvolts: to.0.abs_diff(from.0).microvolts(),
            light: to.1.abs_diff(from.1),
            rises: to.1 > from.1,
        })
    }
}

impl Extent {
    /// Whether the window's middle reading differs from its neighbours by more than a real peak or
    /// noise explains. The first and last readings have one neighbour, so they are judged by slope.
    pub(super) fn is_glitch(self, window: &Window) -> bool {
        let excess = match (Step::to(window, 0), Step::to(window, 1)) {
            (Some(a), Some(b)) if self.is_wide(a) || self.is_wide(b) => 0,
            (Some(_), Some(_)) => excess_over_peak(window),
            (Some(_), None) => self.excess_over_slope(window, 0),
            (None, _) => self.excess_over_slope(window, 1),
        };
        // Near black, an error of half the light is a glitch, although it is a tiny share of the range.
        let light_beside = (window.at(-1).or(window.at(1))).map_or(0, |point| point.1);
        let excess = excess.saturating_sub(LEAST_FAULT.of(self.range).min(light_beside / 2));
        excess > 0 && excess / TIMES_TYPICAL_NOISE >= window.noise(u32::MAX).typical
    }

    /// Whether the step to the window's middle reading is larger than the slope beside it and the
    /// noise explain.
    ///
    /// A panel's response is steepest at mid grey, and levels off towards black. So a step that ends
    /// nearer to black is allowed less excess. This detects a sensor that suddenly drops to zero.
    pub(super) fn is_jump(self, window: &Window) -> bool {
        let light = |point: Option<Point>| point.map_or(0, |point| point.1);
        let above_black = light(window.at(-1)).min(light(window.at(0)));
        let similar = SIMILAR_LIGHT.of(self.range);
        let allowed = above_black.saturating_sub(self.darkest).min(similar);
        let excess = self.excess_over_slope(window, 0);
        let excess = excess.saturating_sub(allowed + LEAST_FAULT.of(self.range));
        excess > 0 && excess / TIMES_LARGEST_NOISE >= window.noise(similar).largest
    }

    fn is_wide(self, step: Step) -> bool {
        step.microvolts > WIDEST_JUDGED_STEP.of(self.microvolts)
    }

    /// How much more the light changes in the step to `offset` than it would at the slope of the
    /// steeper step beside it. The result is 0 if one of those steps is too wide to judge.
    fn excess_over_slope(self, window: &Window, offset: isize) -> u32 {
        let Some(step) = Step::to(window, offset).filter(|&step| !self.is_wide(step)) else {
            return 0;
        };
        let at_slope_of = |other: Step| {
            let scaled = u64::from(other.light) * u64::from(step.microvolts);
            let light = scaled.checked_div(other.microvolts.into());
            let light = light.filter(|_| !self.is_wide(other));
            light.map_or(u32::MAX, |light| light.try_into().unwrap_or(u32::MAX))
        };
        let explained = match (Step::to(window, offset - 1), Step::to(window, offset + 1)) {
            (Some(before), Some(after)) => {
                let steeper = at_slope_of(before).max(at_slope_of(after));
                steeper.saturating_add(STEEPENING.of(steeper))
            }
            // At an end of the sweep, the steeper side may not have been measured, so allow double.
            (Some(only), None) | (None, Some(only)) => at_slope_of(only).saturating_mul(2),
            (None, None) => u32::MAX,
        };
        step.light.saturating_sub(explained)
    }
}

/// How much farther the middle reading protrudes than a real peak or trough would. A real one protrudes
/// by no more than the steps that lead to its two neighbours.
fn excess_over_peak(window: &Window) -> u32 {
    let protrusion = window.protrusion(0);
    let light = |step: Option<Step>| step.map_or(0, |step| step.light);
    if protrusion < LEAST_PEAK.of(light(Step::to(window, 0)).max(light(Step::to(window, 1)))) {
        return 0;
    }
    match (Step::to(window, -1), Step::to(window, 2)) {
        // The light goes the same way before and after, so there is no real peak here.
        (Some(a), Some(b)) if a.rises == b.rises && a.light.min(b.light) > 0 => protrusion,
        (before, after) => protrusion.saturating_sub(light(before).max(light(after))),
    }
}
