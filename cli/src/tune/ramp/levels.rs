//! The scale of a ramp's grey levels: whole levels at some depth, or shares of white.

use anyhow::{Result, ensure};

use crate::readings::headings::is_in_percent;
use crate::readings::{number::Unit, values::Value};

/// The highest grey level, if the ramp shows that it has 8 bits or more. A ramp that ends at 63 or
/// 127 could as well be the darker part of a deeper one.
pub fn own_white(cells: &[Value<'_>]) -> Option<u16> {
    let levels = || cells.iter().map(|cell| cell.value);
    let highest = levels().fold(0.0, f64::max);
    let white = highest as u16;
    let is_full_scale =
        f64::from(white) == highest && white >= 255 && white.trailing_ones() == white.ilog2() + 1;
    // One stray row does not make a ramp deeper.
    let is_filled = levels().any(|level| highest / 2.0 < level && level < highest);
    (is_full_scale && is_filled).then_some(white)
}

/// Each cell's grey level, from 0 to `white`.
pub fn read(cells: &[Value<'_>], heading: &str, white: u16) -> Result<Vec<u16>> {
    let has_percent = cells.iter().any(|cell| cell.unit == Some(Unit::Percent));
    let (from, to) = if has_percent || is_in_percent(heading) {
        (0.0, 100.0)
    } else if cells.iter().any(|cell| cell.value > 1.0) {
        (0.0, f64::from(white))
    } else if cells.iter().any(|cell| cell.value < 0.0) {
        // PsychoPy's scale.
        (-1.0, 1.0)
    } else {
        (0.0, 1.0)
    };
    let level = |cell: &Value<'_>| {
        ensure!(
            (from..=to).contains(&cell.value),
            "{}: the grey level {:?} is not from {from} to {to}. Give the ramp's depth with \
             --ramp-bits, or put % in the heading of levels in percent",
            cell.place,
            cell.text
        );
        Ok(nearest((cell.value - from) / (to - from), white))
    };
    cells.iter().map(level).collect()
}

/// The grey level that a pattern generator shows for a share of the full signal.
pub fn nearest(signal: f64, white: u16) -> u16 {
    (signal * f64::from(white)).round() as u16
}
