//! What is measured, and the budgets. A work gives some rows of the table.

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

pub struct Work {
    /// For the command line.
    pub name: &'static str,
    pub rows: fn(&Project) -> Result<Vec<Row>>,
}

/// Each heading of docs/footprint.md, with what gives the rows of its table.
pub const SECTIONS: &[(&str, &[&[Work]])] = &[
    ("EL5525 and EL5625", &[gamma::WORKS]),
    ("EL920x and flicker", &[vcom::WORKS, flicker::WORKS]),
    ("MX82C171", &[palette::WORKS]),
    ("MAX6978", &[leds::WORKS, sign::WORKS]),
    ("RAM", &[ram::WORKS, futures::WORKS]),
    ("No panics and no floats", &[whole_api::WORKS]),
];

pub fn all() -> impl Iterator<Item = &'static Work> {
    let groups = SECTIONS.iter().flat_map(|&(_, groups)| groups);
    groups.copied().flatten()
}
