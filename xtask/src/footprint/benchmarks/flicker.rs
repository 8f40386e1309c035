//! The flicker searches and the meter.

use std::f64::consts::TAU;

use anyhow::{Result, ensure};

use super::Benchmark;
use crate::footprint::numbers::number;
use crate::footprint::probe::measure;
use crate::footprint::table::Row;
use crate::project::Project;

pub const BENCHMARKS: &[Benchmark] = &[
    Benchmark {
        name: "flicker-search",
        rows: searches,
    },
    Benchmark {
        name: "flicker-meter",
        rows: meter,
    },
];

fn searches(project: &Project) -> Result<Vec<Row>> {
    let row = |chip, probe, best, last| {
        let search = measure(project, probe, &[best, 2, 1, last, 100, 5])?;
        let (state, found) = (search.outputs[0], &search.outputs[1..]);
        ensure!(found == [best], "{probe} finds {found:?}, not {best}");
        let row = Row::new(
            format!("{chip}, a flicker search with every option"),
            format!("{} B; {state} B of state", number(search.bytes)),
        )
        .stack([&search])
        .budget(
            "4,096 B; 256 B of state",
            search.bytes <= 4_096 && state <= 256,
        );
        Ok(match chip {
            "EL920x" => row.headline("find the least flicker", number(search.bytes) + " B", ""),
            _ => row,
        })
    };
    [
        row("EL920x", "el920x_search", 97, 128),
        row("EL5625", "el5625_search", 873, 2_047),
    ]
    .into_iter()
    .collect()
}

fn meter(project: &Project) -> Result<Vec<Row>> {
    // 0.4 s at 1 kHz, of 60 frames a second with 50,000 ppm of flicker.
    let light = (0..400).map(|n| (2_000.0 + 100.0 * (TAU * 0.03 * f64::from(n)).sin()) as u32);
    let inputs: Vec<u32> = [1_000, 60, 4_095].into_iter().chain(light).collect();
    let whole = measure(project, "meter", &inputs)?;
    let push = measure(project, "meter_push", &inputs)?;
    let (state, ppm) = (whole.outputs[0], whole.outputs[1]);
    ensure!(ppm.abs_diff(50_000) < 500, "the meter reads {ppm} ppm");
    Ok(vec![
        Row::new(
            "flicker meter, from `new` to `result`",
            format!(
                "{} B; {state} B of state; {} cycles a sample",
                number(whole.bytes),
                push.cycles
            ),
        )
        .stack([&whole])
        .budget(
            "1,536 B; 64 B of state; 100 cycles",
            whole.bytes <= 1_536 && state <= 64 && push.cycles <= 100,
        )
        .headline(
            "measure flicker",
            format!("{} B, {} cycles a sample", number(whole.bytes), push.cycles),
            "",
        ),
    ])
}
