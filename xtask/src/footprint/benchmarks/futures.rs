//! The size of the future of each async call, which a task keeps in RAM while it waits.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use super::Benchmark;
use crate::footprint::numbers::series;
use crate::footprint::probe::measure;
use crate::footprint::table::Row;
use crate::project::Project;
use crate::source;

pub const BENCHMARKS: &[Benchmark] = &[Benchmark {
    name: "futures",
    rows: sizes,
}];

/// Calls whose futures take no more bytes than this are not named one by one.
const SMALL: u32 = 200;

fn sizes(project: &Project) -> Result<Vec<Row>> {
    let probe = measure(project, "futures", &[0])?;
    let mut functions = source::public_functions(&source::modules(project)?)?;
    functions.retain(|function| {
        function.is_async
            && !function.of_trait
            && !function
                .conditions
                .iter()
                .any(|name| name == "sim" || name == "test")
    });
    ensure!(!functions.is_empty(), "found no async function in src/");
    let missing: Vec<_> = functions
        .iter()
        .map(|function| &*function.name)
        .filter(|name| !probe.labels.iter().any(|label| label == name))
        .collect();
    ensure!(
        missing.is_empty(),
        "the probes' src/futures.rs must also measure {}",
        missing.join(", ")
    );

    // A call on a chain is measured at two lengths, under one label.
    let mut drivers: BTreeMap<&str, BTreeMap<&str, Vec<u32>>> = BTreeMap::new();
    for (label, &size) in probe.labels.iter().zip(&probe.outputs) {
        let (driver, call) = label.split_once("::").unwrap_or(("no driver", label));
        drivers
            .entry(driver)
            .or_default()
            .entry(call)
            .or_default()
            .push(size);
    }
    let rows = drivers.into_iter().map(|(driver, calls)| {
        let is_chain = calls.values().any(|sizes| sizes.len() > 1);
        let lengths = if is_chain { ", 4 / 400 chips" } else { "" };
        let (small, large): (Vec<_>, Vec<_>) =
            (calls.into_iter()).partition(|(_, sizes)| sizes.iter().all(|&size| size <= SMALL));
        let mut sizes: Vec<_> = (large.into_iter())
            .map(|(call, mut sizes)| {
                sizes.dedup();
                format!("`{call}` {} B", series(sizes))
            })
            .collect();
        let which = if sizes.is_empty() { "" } else { "others " };
        let largest = small.iter().flat_map(|(_, sizes)| sizes).max();
        sizes.extend(largest.map(|size| format!("{which}up to {size} B")));
        Row::new(format!("futures: `{driver}`{lengths}"), sizes.join(", "))
    });
    Ok(rows.collect())
}
