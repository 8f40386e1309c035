//! Where a sweep's useful stretch lies, how noisy its ends are, and whether it is a panel's at all.

use core::cell::Cell;

use super::Point;
use super::faults::Scale;
use super::limits::{
    DRIFT, LEAST_RANGE, MOST_WILD, REAL_EXTREMES, SIMILAR_LIGHT, TIMES_TYPICAL_NOISE, TURN, WILD,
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

/// The dark end and the bright end of a sorted sweep, if it is a panel's.
pub(super) fn ends(sorted: &[Cell<Point>]) -> Result<(End, End), CurveError> {
    let (mut dark, mut bright) = extremes(sorted);
    let range = bright.light.saturating_sub(dark.light);
    let has_contrast = range >= LEAST_RANGE.max(DRIFT.of(bright.light));
    require!(has_contrast, CurveError::NoContrast);

    let mut readings = Readings::of(sorted);
    let scale = Scale {
        darkest: dark.light,
        range,
        ..readings.scale
    };
    let mut window = Window::default();
    let (mut index, mut farthest) = (0, None);
    let (mut turn, mut jump) = (None, None);
    while let Some((voltage, light)) = window.advance(&mut readings) {
        // Outside the stretch between the ends, the right way is the opposite of that inside it.
        let is_inside = (dark.index < index) != (bright.index < index);
        let should_rise = is_inside == (dark.index < bright.index);
        let farthest = farthest.get_or_insert(light);
        if (light > *farthest) == should_rise {
            *farthest = light;
        }
        let excess = light.abs_diff(*farthest).saturating_sub(TURN.of(range));
        if excess > 0 && excess / TIMES_TYPICAL_NOISE >= window.noise(u32::MAX).typical {
            turn = turn.or(Some(CurveError::TurnsBack { voltage }));
        }
        if scale.is_jump(&window) {
            jump = jump.or(Some(CurveError::Jumps { voltage }));
        }
        for end in [&mut dark, &mut bright] {
            if end.index == index {
                end.noise = window.noise(SIMILAR_LIGHT.of(range));
            }
        }
        index += 1;
    }
    let most_wild = REAL_EXTREMES + MOST_WILD.of(index as u32);
    let is_clear = readings.wild <= most_wild && bright.noise.typical <= WILD.of(range);
    require!(is_clear, CurveError::TooNoisy);

    // More light never has less noise, though a short flat end can hide it.
    bright.noise.largest = bright.noise.largest.max(dark.noise.largest);
    turn.or(jump).map_or(Ok((dark, bright)), Err)
}

fn extremes(sorted: &[Cell<Point>]) -> (End, End) {
    let (mut dark, mut bright) = (End::default(), End::default());
    dark.light = u32::MAX;
    for (index, (_, light)) in Readings::of(sorted).enumerate() {
        // A sensor that clips has many darkest readings. The one farthest from white counts.
        if light < dark.light || light == dark.light && dark.index > bright.index {
            (dark.index, dark.light) = (index, light);
        }
        if light >= bright.light {
            (bright.index, bright.light) = (index, light);
        }
    }
    (dark, bright)
}
