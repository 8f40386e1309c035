//! A sorted sweep, read as one trustworthy point for each voltage.

use core::cell::Cell;

use super::Point;
use super::faults::Scale;
use super::limits::WILD;
use super::window::Window;

/// The sweep with its repeats averaged and its glitches left out. It reads each point before it
/// yields the one that may replace it.
pub(super) struct Readings<'a> {
    averaged: Averaged<'a>,
    window: Window,
    pub(super) scale: Scale,
    /// How many so far were wild, glitches included.
    pub(super) wild: u32,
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
            wild: 0,
            scale: Scale {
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
            self.wild += u32::from(self.window.sticks_out(0) > WILD.of(self.scale.range));
            if !self.scale.is_glitch(&self.window) {
                return Some(point);
            }
        }
    }
}

/// For each voltage, the mean of the middle half of its readings.
struct Averaged<'a>(&'a [Cell<Point>]);

impl Iterator for Averaged<'_> {
    type Item = Point;

    fn next(&mut self) -> Option<Point> {
        let voltage = self.0.first()?.get().0;
        let count = self.0.iter().take_while(|p| p.get().0 == voltage).count();
        let (repeats, rest) = self.0.split_at_checked(count)?;
        self.0 = rest;

        let outer = (count + 1) / 4;
        let middle = repeats.get(outer..count - outer)?;
        let sum = middle.iter().map(|point| u64::from(point.get().1)).sum();
        Some((voltage, mean(sum, middle.len() as u64)))
    }
}

/// Of `count` levels, to the nearest. The crate's 128-bit division would add kilobytes.
pub(super) fn mean(sum: u64, count: u64) -> u32 {
    (sum + count / 2).checked_div(count).unwrap_or(0) as u32
}
