//! What a sensor does and a panel cannot: a glitch in one reading, and a jump between two.

use super::Point;
use super::limits::{
    EDGE, LEAST_FAULT, SIMILAR_LIGHT, STEEPENING, TIMES_LARGEST_NOISE, TIMES_TYPICAL_NOISE,
    WIDEST_STEP,
};
use super::window::Window;

/// The extent of a sweep.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub(super) microvolts: u32,
    pub(super) darkest: u32,
    pub(super) range: u32,
}

/// From one reading to the next.
#[derive(Clone, Copy)]
struct Step {
    microvolts: u32,
    light: u32,
    rises: bool,
}

impl Step {
    /// The step to the reading at `offset`.
    fn to(window: &Window, offset: isize) -> Option<Self> {
        let (from, to) = (window.at(offset - 1)?, window.at(offset)?);
        Some(Self {
            microvolts: to.0.abs_diff(from.0).microvolts(),
            light: to.1.abs_diff(from.1),
            rises: to.1 > from.1,
        })
    }
}

impl Scale {
    /// Whether the middle reading leaves its neighbours by more than a peak or noise explains.
    pub(super) fn is_glitch(self, window: &Window) -> bool {
        let excess = match (Step::to(window, 0), Step::to(window, 1)) {
            (Some(a), Some(b)) if self.is_wide(a) || self.is_wide(b) => 0,
            (Some(_), Some(_)) => beyond_a_peak(window),
            (Some(_), None) => self.beyond_the_slope(window, 0),
            (None, _) => self.beyond_the_slope(window, 1),
        };
        // Near black, a reading that is half lost is small beside the range, and still a glitch.
        let light_beside = (window.at(-1).or(window.at(1))).map_or(0, |point| point.1);
        let excess = excess.saturating_sub(LEAST_FAULT.of(self.range).min(light_beside / 2));
        excess > 0 && excess / TIMES_TYPICAL_NOISE >= window.noise(u32::MAX).typical
    }

    /// Whether the step to the middle reading is steeper than those beside it and noise explain.
    ///
    /// A panel is steepest half way, and eases into black. So the nearer to black a step ends, the
    /// less it may stand out. That is what finds a sensor that drops out.
    pub(super) fn is_jump(self, window: &Window) -> bool {
        let light = |point: Option<Point>| point.map_or(0, |point| point.1);
        let above_black = light(window.at(-1)).min(light(window.at(0)));
        let similar = SIMILAR_LIGHT.of(self.range);
        let allowed = above_black.saturating_sub(self.darkest).min(similar);
        let excess = self.beyond_the_slope(window, 0);
        let excess = excess.saturating_sub(allowed + LEAST_FAULT.of(self.range));
        excess > 0 && excess / TIMES_LARGEST_NOISE >= window.noise(similar).largest
    }

    fn is_wide(self, step: Step) -> bool {
        step.microvolts > WIDEST_STEP.of(self.microvolts)
    }

    /// How much more light the step to `offset` has than the steeper step beside it explains.
    fn beyond_the_slope(self, window: &Window, offset: isize) -> u32 {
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
            // At an end of the sweep, the steeper side may be the one that was not measured.
            (Some(only), None) | (None, Some(only)) => at_slope_of(only).saturating_mul(2),
            (None, None) => u32::MAX,
        };
        step.light.saturating_sub(explained)
    }
}

/// How much farther the middle reading sticks out than a real peak or trough would.
fn beyond_a_peak(window: &Window) -> u32 {
    let sticks_out = window.sticks_out(0);
    let light = |step: Option<Step>| step.map_or(0, |step| step.light);
    if sticks_out < EDGE.of(light(Step::to(window, 0)).max(light(Step::to(window, 1)))) {
        return 0;
    }
    match (Step::to(window, -1), Step::to(window, 2)) {
        // A slope that goes on the same way has no peak.
        (Some(a), Some(b)) if a.rises == b.rises && a.light.min(b.light) > 0 => sticks_out,
        (before, after) => sticks_out.saturating_sub(light(before).max(light(after))),
    }
}
