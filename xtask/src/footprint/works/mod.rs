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

/// In the order of the table.
pub fn all() -> impl Iterator<Item = &'static Work> {
    [
        gamma::WORKS,
        leds::WORKS,
        sign::WORKS,
        palette::WORKS,
        vcom::WORKS,
        flicker::WORKS,
        ram::WORKS,
        futures::WORKS,
        whole_api::WORKS,
    ]
    .into_iter()
    .flatten()
}
