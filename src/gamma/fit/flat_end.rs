//! Where a flat end stops, and the panel begins to respond.

/// How many of the first `levels` lie outside the inner point of a flat end. They are monotonic.
///
/// The inner point is the last that is close to the mean of all the points up to it.
pub(super) fn outer_points(
    levels: impl DoubleEndedIterator<Item = u32> + Clone,
    noise: u32,
) -> usize {
    let mut ends = levels.clone();
    let (Some(end), Some(other_end)) = (ends.next(), ends.next_back()) else {
        return 0;
    };
    let contrast = other_end.abs_diff(end);
    let depths = levels.map(|level| level.abs_diff(end));
    let steps = depths.clone().zip(depths.skip(1));

    let (mut sum, mut inner) = (0, 0);
    for (index, (depth, next)) in steps.take_while(|step| step.0 <= contrast / 4).enumerate() {
        sum += u64::from(depth);
        let count = index as u64 + 1;
        let mean = (sum + (count - 1) / 2) / count;
        if u64::from(depth) <= mean + u64::from(tolerance(noise, next - depth, contrast)) {
            inner = index;
        }
    }
    inner
}

/// How far from the mean still counts as flat, at a point that is followed by `next_step`.
///
/// A wide tolerance would cut into a gentle slope and lose contrast. A large next step shows that
/// the end is a sharp bend instead. A few readings can also hide their noise by rising in order.
fn tolerance(noise: u32, next_step: u32, contrast: u32) -> u32 {
    let before_a_bend = (next_step / 4).min(noise.saturating_mul(4));
    let hidden_noise = (next_step / 16).min(contrast / 1_000);
    noise.max(before_a_bend).max(hidden_noise)
}
