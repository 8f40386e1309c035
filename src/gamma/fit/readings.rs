//! A sorted sweep, read as one trustworthy point for each voltage.

use core::cell::Cell;
use core::iter;

use super::Point;
use crate::math::div_nearest;

/// The sweep with its repeats averaged and its glitches left out. It reads each of `sorted` before
/// it yields the point that may replace it.
pub(super) fn of(sorted: &[Cell<Point>]) -> impl Iterator<Item = Point> + Clone {
    let points = averaged(sorted);
    let scale = Scale {
        microvolts: spread(points.clone().map(|point| point.0.microvolts())),
        light: spread(points.clone().map(|point| point.1)),
    };
    // Two more steps bring the last point to the middle of the window.
    let points = points.map(Some).chain(iter::repeat_n(None, 2));
    points
        .scan([None; 5], |window, next| {
            let [_, a, b, c, d] = *window;
            *window = [a, b, c, d, next];
            Some(*window)
        })
        .filter_map(move |window| window[2].filter(|&point| !scale.is_glitch(point, window)))
}

/// For each voltage, the mean of the middle half of its readings.
pub(super) fn averaged(mut sorted: &[Cell<Point>]) -> impl Iterator<Item = Point> + Clone {
    iter::from_fn(move || {
        let voltage = sorted.first()?.get().0;
        let count = sorted.iter().take_while(|p| p.get().0 == voltage).count();
        let (repeats, rest) = sorted.split_at_checked(count)?;
        sorted = rest;

        let outer = (count + 1) / 4;
        let middle = repeats.get(outer..count - outer)?;
        let sum = middle.iter().map(|point| u128::from(point.get().1)).sum();
        Some((voltage, div_nearest(sum, middle.len() as u128)))
    })
}

/// From the least value to the greatest.
pub(super) fn spread(values: impl Iterator<Item = u32>) -> u32 {
    let (least, most) = values.fold((u32::MAX, 0), |(least, most), value| {
        (least.min(value), most.max(value))
    });
    most.saturating_sub(least)
}

/// The size of the whole sweep.
#[derive(Clone, Copy)]
struct Scale {
    microvolts: u32,
    light: u32,
}

impl Scale {
    /// Whether the middle point of `window` sticks out by more than the slopes beside it explain.
    fn is_glitch(self, point: Point, window: [Option<Point>; 5]) -> bool {
        let [earlier, before, _, after, later] = window;
        // Across a wide gap, a real panel can do anything.
        let is_close =
            |other: Point| other.0.abs_diff(point.0).microvolts() <= self.microvolts / 12;
        if !before.is_none_or(is_close) || !after.is_none_or(is_close) {
            return false;
        }
        let step = |a: Option<Point>, b| a.zip(b).map_or(0, |(a, b): (_, Point)| a.1.abs_diff(b.1));
        let slope = step(earlier, before).max(step(after, later));

        let others = [earlier, before, after, later].map(|other| other.map(|other| other.1));
        let is_on_a_slope = others.iter().all(Option::is_some)
            && (others.is_sorted() || others.iter().rev().is_sorted());

        let (sticks_out, explained) = match (before, after) {
            // A real peak needs a rise on one side and a fall on the other.
            (Some(before), Some(after)) if is_on_a_slope => {
                (outside(point.1, before.1, after.1), 0)
            }
            (Some(before), Some(after)) => (
                outside(point.1, before.1, after.1),
                slope.saturating_mul(2).min(self.light / 6),
            ),
            // The first and last points of a slope always stick out.
            _ => (
                step(before.or(after), Some(point)),
                slope.saturating_mul(16),
            ),
        };
        sticks_out > explained.max(self.light / 50)
    }
}

/// How far `value` is from the range between `a` and `b`.
pub(super) fn outside(value: u32, a: u32, b: u32) -> u32 {
    value.saturating_sub(a.max(b)) + a.min(b).saturating_sub(value)
}
