//! The readings of light in a sheet, without the sensor's offset.

use anyhow::{Result, ensure};

use super::columns::{Columns, Input};
use super::number::is_nan;
use super::sheet::Sheet;
use super::values::{self, Value};

/// How far below zero a sensor's offset and noise can take a reading, as a share of the brightest.
const DARK_OFFSET: f64 = 0.1;
/// Instruments that follow SCPI write 9.9E+37 for an overload, and 9.91E+37 for no reading.
const OVERLOAD: f64 = 9e37;
/// A reading below zero is compared with this many others on each side.
const NEIGHBOURS: usize = 4;
/// It is a glitch if it lies below them by this many of their usual steps. Noise seldom does.
const GLITCH_IN_STEPS: f64 = 5.0;

#[derive(Clone, Copy)]
pub struct Reading<'a> {
    /// The voltage or the grey level.
    pub input: Value<'a>,
    /// Never below zero.
    pub light: f64,
}

/// The readings, in the file's order. Each one that is left out adds to `warnings`.
pub fn readings<'a>(
    sheet: &'a Sheet,
    columns: &Columns,
    warnings: &mut Vec<String>,
) -> Result<Vec<Reading<'a>>> {
    let is_missing = |column: usize, cell: &str| {
        let is_repeat = columns.lights.len() > 1 && cell.is_empty();
        columns.kind == Input::Grey && column != columns.input && (is_nan(cell) || is_repeat)
    };
    let wanted = [&[columns.input], &columns.lights[..]].concat();
    let mut pairs = Vec::new();
    for row in values::of_rows(sheet, &wanted, is_missing)? {
        let Some(input) = row[0] else { continue };
        if row[1..].iter().all(Option::is_none) {
            warnings.push(format!("{} has no reading, and is left out", input.place));
        }
        pairs.extend(row[1..].iter().flatten().map(|&light| (input, light)));
    }
    require_plausible(&pairs, columns.light_name())?;

    for index in glitches(&pairs).into_iter().rev() {
        let Value { place, text, .. } = pairs.remove(index).1;
        warnings.push(format!(
            "{place}: {text:?} is below zero and far from its neighbours, so it is left out"
        ));
    }
    let offset = pairs.iter().map(|pair| pair.1.value).fold(0.0, f64::min);
    let reading = |(input, light): (Value<'a>, Value<'a>)| Reading {
        input,
        light: light.value - offset,
    };
    Ok(pairs.into_iter().map(reading).collect())
}

fn require_plausible(pairs: &[(Value<'_>, Value<'_>)], light_name: &str) -> Result<()> {
    let brightest = pairs.iter().map(|pair| pair.1.value).fold(0.0, f64::max);
    for (_, light) in pairs {
        let (Value { place, text, .. }, first) = (light, pairs[0].1);
        ensure!(
            light.value.abs() < OVERLOAD,
            "{place}: {text:?} is an instrument's mark for an overload, and no reading"
        );
        ensure!(
            light.unit == first.unit,
            "{place}: {text:?} has another unit than {:?} on {}",
            first.text,
            first.place
        );
        ensure!(
            light.value >= -DARK_OFFSET * brightest,
            "{place}: the {light_name} {text:?} is far below zero. It must be in a linear unit, \
             and rise with the light"
        );
    }
    Ok(())
}

/// The rising indices of the readings below zero that an offset or noise does not explain.
fn glitches(pairs: &[(Value<'_>, Value<'_>)]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..pairs.len()).collect();
    order.sort_by(|&a, &b| pairs[a].0.value.total_cmp(&pairs[b].0.value));
    let lights: Vec<f64> = order.iter().map(|&index| pairs[index].1.value).collect();
    let is_glitch = |&at: &usize| {
        let near = &lights[at.saturating_sub(NEIGHBOURS)..lights.len().min(at + NEIGHBOURS + 1)];
        let steps = near.windows(2).map(|pair| (pair[1] - pair[0]).abs());
        median(near.to_vec()) - lights[at] > GLITCH_IN_STEPS * median(steps.collect())
    };
    let below_zero = (0..lights.len()).filter(|&at| lights[at] < 0.0);
    let mut glitches: Vec<usize> = below_zero.filter(is_glitch).map(|at| order[at]).collect();
    glitches.sort_unstable();
    glitches
}

/// The middle value, or the lower of the middle two.
pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    let middle = values.len().saturating_sub(1) / 2;
    values.get(middle).copied().unwrap_or_default()
}
