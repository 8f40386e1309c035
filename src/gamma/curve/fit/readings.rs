//! Turns a sorted sweep into one trustworthy reading for each voltage.

use core::cell::Cell;

use super::Point;
use super::faults::Extent;
use super::limits::OUTLIER;
use super::window::Window;

/// Iterates over a sweep, with its repeats averaged and its glitches left out. The iterator has read
/// point `n` by the time that it yields item `n`, so the caller may write the items over the sweep.
pub(super) struct Readings<'a> {
    averaged: Averaged<'a>,
    window: Window,
    pub(super) extent: Extent,
    /// How many of the readings so far were outliers, including those that were left out as glitches.
    pub(super) outliers: u32,
}

impl<'a> Readings<'a> {
    pub(super) fn of(sorted: &'a [Cell<Point>]) -> Self {
        let voltage = |point: Option<&Cell<Point>>| point.map(Cell::get).unwrap_or_default().0;
        let (mut darkest, mut brightest) = (u32::MAX, 0);
        for (_, light) in Averaged(sorted) {
            (darkest, brightest) = (darkest.min(light), brightest.max(light));
        }
        let span = voltage(sorted.last()).abs_diff(voltage(sorted.first()));
        Self {
            averaged: Averaged(sorted),
            window: Window::default(),
            outliers: 0,
            extent: Extent {
                microvolts: span.microvolts(),
                darkest,
                range: brightest.saturating_sub(darkest),
            },
        }
    }
}

impl Iterator for Readings<'_> {
    type Item = Point;

    fn next(&mut self) -> Option<Point> {
        loop {
            let point = self.window.advance(&mut self.averaged)?;
            self.outliers += u32::from(self.window.protrusion(0) > OUTLIER.of(self.extent.range));
            if !self.extent.is_glitch(&self.window) {
                return Some(point);
            }
        }
    }
}

/// Yields one point for each voltage. It drops the darkest and the brightest quarter of the readings
/// at that voltage, and averages the rest.
struct Averaged<'a>(&'a [Cell<Point>]);

impl Iterator for Averaged<'_> {
    type Item = Point;

    fn next(&mut self) -> Option<Point> {
        let voltage = self.0.first()?.get().0;
        let count = self.0.iter().take_while(|p| p.get().0 == voltage).count();
        let (repeats, rest) = self.0.split_at_checked(count)?;
        self.0 = rest;

        let dropped = (count + 1) / 4;
        let middle = repeats.get(dropped..count - dropped)?;
        let sum = middle.iter().map(|point| u64::from(point.get().1)).sum();
        Some((voltage, mean(sum, middle.len() as u64)))
    }
}

/// Divides `sum` by `count`, and rounds to the nearest. This avoids the crate's 128-bit division,
/// which would add kilobytes of code.
pub(super) fn mean(sum: u64, count: u64) -> u32 {
    (sum + count / 2).checked_div(count).unwrap_or(0) as u32
}
