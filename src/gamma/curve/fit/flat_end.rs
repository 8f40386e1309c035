//! Where a flat end stops, and the panel begins to respond.

use super::limits::{BEND, MOST_FLAT, SIMILAR_LIGHT, TIMES_LARGEST_NOISE};
use super::readings::mean;
use super::window::{Noise, REACH};

/// How many points lie outside the inner point of a flat end. `light` gives each point of the
/// stretch by its distance from that end, and never turns back.
///
/// The inner point is the last that is within the noise of the mean of the points up to it. A wide
/// tolerance would cut into a gentle slope and lose contrast, so it is wide only before a bend.
pub(super) fn outer_points(
    light: &dyn Fn(usize) -> Option<u32>,
    range: u32,
    noise: Noise,
) -> usize {
    let depth_at = |index| Some(light(index)?.abs_diff(light(0)?));
    // Rounding alone can move a reading by one count.
    let most_noise = noise.largest.saturating_mul(TIMES_LARGEST_NOISE).max(1);
    let (mut index, mut sum, mut inner) = (0_usize, 0, 0);
    while let Some(depth) = depth_at(index).filter(|&depth| depth <= SIMILAR_LIGHT.of(range)) {
        sum += u64::from(depth);
        // The more points a cut would add to the flat end, the farther off its bend may be.
        let steps = ((index - inner) / 2).clamp(2, REACH / 2);
        let rise_ahead = depth_at(index.saturating_add(steps)).unwrap_or(range) - depth;
        let tolerance = BEND.of(rise_ahead).min(most_noise).max(noise.typical);
        if depth - mean(sum, index as u64 + 1) <= tolerance.min(MOST_FLAT.of(range)) {
            inner = index;
        }
        index += 1;
    }
    inner
}
