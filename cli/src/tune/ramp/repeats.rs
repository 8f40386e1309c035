//! From all the readings of a ramp to one for each grey level.

use anyhow::{Result, ensure};

use super::Reading;
use crate::readings::light::median;

/// Repeats agree if they differ by at most this share of their light. With noise of 1 %, two
/// readings differ by more about once in 700 times.
const AGREEMENT: f64 = 0.045;
/// They may also differ by this share of white, which is 0.3 L* at black.
const DARK_AGREEMENT: f64 = 3e-4;
/// At most one in this many repeats of a grey can be left out.
const REPEATS_PER_OUTLIER: usize = 3;

/// A sensor with more steps up to white resolves 0.1 L* at black.
const MOST_STEPS: u32 = 5_000;
/// How far a reading may lie from a whole number of steps, as its last decimal was rounded.
const ROUNDING_IN_STEPS: f64 = 0.02;

/// The coarsest step of which every reading is a multiple, or 0 if there is none that matters.
pub fn resolution(readings: &[Reading]) -> f64 {
    let brightest = brightest(readings);
    let divides_all = |step: &f64| {
        let mut steps = readings.iter().map(|reading| reading.light / step);
        steps.all(|steps| (steps - steps.round()).abs() <= ROUNDING_IN_STEPS * steps.min(1.0))
    };
    let mut steps = (1..=MOST_STEPS).map(|count| brightest / f64::from(count));
    steps.find(divides_all).unwrap_or(0.0)
}

/// Grey level and light, by rising grey level. Each reading that is left out adds to `warnings`.
pub fn combine(
    mut readings: Vec<Reading>,
    resolution: f64,
    warnings: &mut Vec<String>,
) -> Result<Vec<(u16, f64)>> {
    let floor = DARK_AGREEMENT * brightest(&readings) + 1.5 * resolution;
    readings.sort_by_key(|reading| reading.grey);
    let mut points = Vec::new();
    for repeats in readings.chunk_by(|a, b| a.grey == b.grey) {
        let grey = repeats[0].grey;
        let middle = median(repeats.iter().map(|reading| reading.light).collect());
        let agrees =
            |reading: &&Reading| (reading.light - middle).abs() <= AGREEMENT * middle + floor;
        let (kept, outliers): (Vec<&Reading>, Vec<&Reading>) = repeats.iter().partition(agrees);
        let describe = |reading: &Reading| format!("{:.3} on {}", reading.light, reading.place);
        ensure!(
            outliers.len() * REPEATS_PER_OUTLIER <= repeats.len(),
            "the readings of grey {grey} disagree: {} and {}. Measure it again, and keep each \
             round in a file of its own",
            describe(kept[0]),
            describe(outliers[0])
        );
        warnings.extend(outliers.iter().map(|outlier| {
            let outlier = describe(outlier);
            format!("{outlier} is far from the other readings of grey {grey}, so it is left out")
        }));
        let sum: f64 = kept.iter().map(|reading| reading.light).sum();
        points.push((grey, sum / kept.len() as f64));
    }
    Ok(points)
}

fn brightest(readings: &[Reading]) -> f64 {
    readings
        .iter()
        .map(|reading| reading.light)
        .fold(0.0, f64::max)
}
