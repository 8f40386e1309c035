//! Isotonic regression: finds the nearest sequence, by least squares, that only rises or only falls.

use super::Point;
use super::readings::mean;

/// Replaces the transmissions of up to 65,535 points, so that they only rise or only fall.
///
/// The result is a series of blocks, in which every point has its block's mean. For a rising curve,
/// the next block is the run of points that has the lowest mean, of all runs that start after the last
/// block. This method needs no extra memory, whereas the usual "pool adjacent violators" needs a stack.
pub(super) fn regress(points: &mut [Point], rising: bool) {
    // Inverting the bits turns a fall into a rise, and back.
    let as_rising = |level: u32| if rising { level } else { !level };
    let deepest_dip = deepest_dip(points.iter().map(|point| as_rising(point.1)));

    let mut rest = points;
    while !rest.is_empty() {
        let (count, mean) = lowest_run(rest.iter().map(|point| as_rising(point.1)), deepest_dip);
        let Some((block, after)) = rest.split_at_mut_checked(count) else {
            return;
        };
        block.iter_mut().for_each(|point| point.1 = as_rising(mean));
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
        // No later level is more than `deepest_dip` below this one, so none can lower the best mean.
        if u64::from(level.saturating_sub(deepest_dip)) * best_count >= best_sum {
            break;
        }
    }
    (best_count as usize, mean(best_sum, best_count))
}
