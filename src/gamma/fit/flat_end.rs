//! Where a flat end stops, and the panel begins to respond.

use super::survey::Noise;

/// How far ahead a bend is looked for, in points.
const MOST_POINTS_AHEAD: usize = 8;

/// How many of the first `levels` lie outside the inner point of a flat end. They are monotonic.
///
/// The inner point is the last that is close to the mean of the points up to it. A wide tolerance
/// would cut into a gentle slope and lose contrast, so it is wide only before a sharp bend.
pub(super) fn outer_points(
    levels: impl DoubleEndedIterator<Item = u32> + Clone,
    noise: Noise,
) -> usize {
    let mut ends = levels.clone();
    let (Some(end), Some(other_end)) = (ends.next(), ends.next_back()) else {
        return 0;
    };
    let contrast = other_end.abs_diff(end);
    // A few readings can hide most of their noise, or all of it, by rising in order.
    let hidden_noise = contrast / if noise.is_seen { 50 } else { 1_000 };
    let widest_noise = noise.at_most.saturating_mul(4).min(contrast / 25);

    let mut depths = levels.map(|level| level.abs_diff(end));
    let (mut sum, mut mean_before, mut inner) = (0, 0, 0);
    for index in 0..=usize::from(u16::MAX) {
        let Some(depth) = depths.next().filter(|&depth| depth <= contrast / 4) else {
            break;
        };
        sum += u64::from(depth);
        let count = index as u64 + 1;
        let mean = ((sum + (count - 1) / 2) / count) as u32;

        // The rise since the inner point so far is set against that over as many points ahead.
        let span = (index - inner).clamp(2, MOST_POINTS_AHEAD);
        let rise_over = |points| depths.clone().take(points).last().unwrap_or(depth) - depth;
        let before_a_bend = (rise_over(span) / 4)
            .min(widest_noise)
            .max((rise_over(1) / 12).min(hidden_noise));
        if depth - mean <= noise.likely || depth - mean_before <= before_a_bend {
            inner = index;
        }
        mean_before = mean;
    }
    inner
}
