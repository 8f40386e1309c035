//! What is measured, and the budgets. A benchmark gives some rows of the table.

mod chains;
mod flicker;
mod futures;
mod gamma;
mod leds;
mod palette;
mod ram;
mod sign;
mod vcom;
mod whole_api;

use anyhow::Result;

use super::table::Row;
use crate::project::Project;

pub struct Benchmark {
    /// For the command line.
    pub name: &'static str,
    pub rows: fn(&Project) -> Result<Vec<Row>>,
}

/// Each heading of docs/footprint.md, with what gives the rows of its table.
pub const SECTIONS: &[(&str, &[&[Benchmark]])] = &[
    ("EL5525 and EL5625", &[gamma::BENCHMARKS]),
    (
        "EL920x and flicker",
        &[vcom::BENCHMARKS, flicker::BENCHMARKS],
    ),
    ("MX82C171", &[palette::BENCHMARKS]),
    ("MAX6978", &[leds::BENCHMARKS, sign::BENCHMARKS]),
    ("RAM", &[ram::BENCHMARKS, futures::BENCHMARKS]),
    ("No panics and no floats", &[whole_api::BENCHMARKS]),
];

pub fn all() -> impl Iterator<Item = &'static Benchmark> {
    let groups = SECTIONS.iter().flat_map(|&(_, groups)| groups);
    groups.copied().flatten()
}
