//! Finds a sweep's darkest and brightest readings and the noise at each, and refuses a sweep that
//! cannot be a panel's response.

use core::cell::Cell;

use super::Point;
use super::faults::Extent;
use super::limits::{
    BACKLIGHT_DRIFT, LARGEST_REVERSAL, LEAST_RANGE, MOST_OUTLIERS, OUTLIER, REAL_EXTREMES,
    SIMILAR_LIGHT, TIMES_TYPICAL_NOISE,
};
use super::readings::Readings;
use super::window::{Noise, Window};
use crate::gamma::CurveError;
use crate::input::require;

/// The darkest or the brightest reading.
#[derive(Clone, Copy, Default)]
pub(super) struct End {
    pub(super) index: usize,
    pub(super) noise: Noise,
    light: u32,
}

/// Returns the dark end and the bright end of a sorted sweep, or the reason to refuse the sweep.
pub(super) fn ends(sorted: &[Cell<Point>]) -> Result<(End, End), CurveError> {
    let (mut dark, mut bright) = extremes(sorted);
    let range = bright.light.saturating_sub(dark.light);
    let has_contrast = range >= LEAST_RANGE.max(BACKLIGHT_DRIFT.of(bright.light));
    require!(has_contrast, CurveError::NoContrast);

    let mut readings = Readings::of(sorted);
    let extent = Extent {
        darkest: dark.light,
        range,
        ..readings.extent
    };
    let mut window = Window::default();
    let (mut index, mut farthest) = (0, None);
    let (mut reversal, mut jump) = (None, None);
    while let Some((voltage, light)) = window.advance(&mut readings) {
        // Between the two ends, the light must move from the first end towards the second. Before and
        // after them, it must move the other way. `farthest` is the farthest that it has got.
        let is_inside = (dark.index < index) != (bright.index < index);
        let should_rise = is_inside == (dark.index < bright.index);
        let farthest = farthest.get_or_insert(light);
        if (light > *farthest) == should_rise {
            *farthest = light;
        }
        let excess = light
            .abs_diff(*farthest)
            .saturating_sub(LARGEST_REVERSAL.of(range));
        if excess > 0 && excess / TIMES_TYPICAL_NOISE >= window.noise(u32::MAX).typical {
            reversal = reversal.or(Some(CurveError::TurnsBack { voltage }));
        }
        if extent.is_jump(&window) {
            jump = jump.or(Some(CurveError::Jumps { voltage }));
        }
        for end in [&mut dark, &mut bright] {
            if end.index == index {
                end.noise = window.noise(SIMILAR_LIGHT.of(range));
            }
        }
        index += 1;
    }
    let most_outliers = REAL_EXTREMES + MOST_OUTLIERS.of(index as u32);
    let is_quiet_enough =
        readings.outliers <= most_outliers && bright.noise.typical <= OUTLIER.of(range);
    require!(is_quiet_enough, CurveError::TooNoisy);

    // The bright end is at least as noisy as the dark end, but may have too few flat points to show it.
    bright.noise.largest = bright.noise.largest.max(dark.noise.largest);
    reversal.or(jump).map_or(Ok((dark, bright)), Err)
}

/// The darkest and the brightest reading, without their noise.
fn extremes(sorted: &[Cell<Point>]) -> (End, End) {
    let (mut dark, mut bright) = (End::default(), End::default());
    dark.light = u32::MAX;
    for (index, (_, light)) in Readings::of(sorted).enumerate() {
        // A sensor that clips gives many equal darkest readings. Take the one farthest from white.
        if light < dark.light || light == dark.light && dark.index > bright.index {
            (dark.index, dark.light) = (index, light);
        }
        if light >= bright.light {
            (bright.index, bright.light) = (index, light);
        }
    }
    (dark, bright)
}
