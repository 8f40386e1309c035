//! Isotonic regression: the nearest sequence, by least squares, that never turns back.

use super::Point;
use super::readings::mean;

/// Replaces the transmissions of up to 65,535 points, so that they only rise or only fall.
///
/// The answer is a row of level blocks. From the start of one block, it is the run with the lowest
/// mean. Finding blocks in that order needs no memory, where pooling neighbours needs a stack.
pub(super) fn regress(points: &mut [Point], rising: bool) {
    // Inverting the bits turns a fall into a rise, and back.
    let upright = |level: u32| if rising { level } else { !level };
    let deepest_dip = deepest_dip(points.iter().map(|point| upright(point.1)));

    let mut rest = points;
    while !rest.is_empty() {
        let (count, mean) = lowest_run(rest.iter().map(|point| upright(point.1)), deepest_dip);
        let Some((block, after)) = rest.split_at_mut_checked(count) else {
            return;
        };
        block.iter_mut().for_each(|point| point.1 = upright(mean));
        rest = after;
    }
}

/// The most that any level is below an earlier one.
fn deepest_dip(levels: impl Iterator<Item = u32>) -> u32 {
    let (mut highest, mut deepest) = (0, 0);
    for level in levels {
        highest = level.max(highest);
        deepest = (highest - level).max(deepest);
    }
    deepest
}

/// The length and the mean of the run, from the first level on, whose mean is lowest.
fn lowest_run(levels: impl Iterator<Item = u32>, deepest_dip: u32) -> (usize, u32) {
    let (mut best_sum, mut best_count) = (u64::from(u32::MAX), 1);
    let (mut sum, mut count) = (0, 0);
    for level in levels {
        sum += u64::from(level);
        count += 1;
        if sum * best_count < best_sum * count {
            (best_sum, best_count) = (sum, count);
        }
        // No later level is low enough to help.
        if u64::from(level.saturating_sub(deepest_dip)) * best_count >= best_sum {
            break;
        }
    }
    (best_count as usize, mean(best_sum, best_count))
}
