//! What the benchmarks of chains of gamma chips and of LED chips share.

use anyhow::Result;

use crate::footprint::measurement::Measurement;
use crate::footprint::numbers::series;
use crate::footprint::probe::measure;
use crate::footprint::table::Row;
use crate::project::Project;

pub const LENGTHS: [u32; 3] = [4, 40, 400];

/// Frames for each probe. The first finds a driver that knows nothing, and the others do not.
pub const FRAMES: u32 = 3;

/// Thumb's immediates have 8 bits, so any code for a long chain spends a few bytes more on numbers.
const WIDER_CONSTANTS: u32 = 32;

/// How much more a chip may cost in a long chain than in a short one, for those same numbers.
const SLOPE_TOLERANCE: f64 = 1.15;

pub fn at_each_length<T>(measure: impl FnMut(u32) -> Result<T>) -> Result<Vec<T>> {
    LENGTHS.into_iter().map(measure).collect()
}

/// Measures the probes `NAME_4`, `NAME_4_floor` and so on, and gives ours and then the floors.
pub fn measure_with_floors(
    project: &Project,
    name: &str,
    inputs: impl Fn(u32) -> Vec<u32>,
) -> Result<(Vec<Measurement>, Vec<Measurement>)> {
    let pairs = at_each_length(|chips| {
        let ours = measure(project, &format!("{name}_{chips}"), &inputs(chips))?;
        let floor = measure(project, &format!("{name}_{chips}_floor"), &inputs(chips))?;
        ours.expect_same_wire(&floor)?;
        Ok((ours, floor))
    })?;
    Ok(pairs.into_iter().unzip())
}

pub fn costs(probes: &[Measurement]) -> String {
    format!(
        "{} B, {} cycles",
        series(probes.iter().map(|probe| probe.bytes)),
        series(probes.iter().map(|probe| probe.cycles))
    )
}

pub fn growth_row(task: &str, ours: &[Measurement]) -> Row {
    let growth = ours.iter().map(|probe| probe.bytes).max().unwrap_or(0) - ours[0].bytes;
    let [early, late] = [0, 1].map(|from| {
        (f64::from(ours[from + 1].cycles) - f64::from(ours[from].cycles))
            / f64::from(LENGTHS[from + 1] - LENGTHS[from])
    });
    let met = late <= SLOPE_TOLERANCE * early && growth <= WIDER_CONSTANTS;
    Row::new(format!("{task} for {} chips", series(LENGTHS)), costs(ours))
        .stack(ours)
        .budget("linear cycles, no growth in code", met)
        .caveat((growth > 0).then(|| format!("but for {growth} B of wider constants")))
}
