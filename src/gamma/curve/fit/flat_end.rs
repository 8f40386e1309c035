//! Finds where a flat end of the sweep stops, and the panel begins to respond.

use super::limits::{DEEPEST_FLAT_END, FLAT_BESIDE_RISE, SIMILAR_LIGHT, TIMES_LARGEST_NOISE};
use super::readings::mean;
use super::window::{NEIGHBOURS, Noise};

/// How many points to cut from one end of the curve, because the light is flat there. `light(n)` is the
/// light of the point that is `n` places from that end. It must only rise or only fall.
///
/// The curve is cut at the last point whose light is within a tolerance of the mean of all points up
/// to it. A wide tolerance would cut into a gentle slope and lose contrast. So the tolerance exceeds
/// the typical noise only where a steep change follows.
pub(super) fn points_to_cut(
    light: &dyn Fn(usize) -> Option<u32>,
    range: u32,
    noise: Noise,
) -> usize {
    // A point's depth is how far its light is from the light at the very end.
    let depth_at = |index| Some(light(index)?.abs_diff(light(0)?));
    // Rounding alone can move a reading by one count.
    let most_noise = noise.largest.saturating_mul(TIMES_LARGEST_NOISE).max(1);
    let (mut index, mut sum, mut cut) = (0_usize, 0, 0);
    while let Some(depth) = depth_at(index).filter(|&depth| depth <= SIMILAR_LIGHT.of(range)) {
        sum += u64::from(depth);
        // The farther this point is past the last cut, the farther ahead to look for a steep change.
        let steps = ((index - cut) / 2).clamp(2, NEIGHBOURS / 2);
        let rise_ahead = depth_at(index.saturating_add(steps)).unwrap_or(range) - depth;
        let tolerance = FLAT_BESIDE_RISE
            .of(rise_ahead)
            .min(most_noise)
            .max(noise.typical);
        if depth - mean(sum, index as u64 + 1) <= tolerance.min(DEEPEST_FLAT_END.of(range)) {
            cut = index;
        }
        index += 1;
    }
    cut
}
