//! The whole blocking API, searched for panics and floats.

use anyhow::{Result, ensure};

use super::Benchmark;
use crate::footprint::coverage::linked_lines;
use crate::footprint::flash::{PANIC, SOFT_FLOAT, WIDE_DIVISION, functions_of, matching};
use crate::footprint::probe::build;
use crate::footprint::table::Row;
use crate::project::{PROBES, Project};
use crate::source::{self, Function};

pub const BENCHMARKS: &[Benchmark] = &[
    Benchmark {
        name: "whole-api-coverage",
        rows: coverage,
    },
    Benchmark {
        name: "whole-api",
        rows: search,
    },
];

/// Leaves every function of the crate in one piece, with its source lines.
const UNOPTIMISED: [&str; 4] = [
    "--config=profile.release.package.display-chips.opt-level=0",
    "--config=profile.release.package.display-chips.debug='line-tables-only'",
    "--config=profile.release.package.probes.opt-level=0",
    "--config=profile.release.package.probes.debug='line-tables-only'",
];

/// Code under one of these conditions is no part of the blocking API.
const OTHER_CODE: [&str; 4] = ["async", "defmt", "sim", "test"];

/// The search means something only if the probe calls everything.
fn coverage(project: &Project) -> Result<Vec<Row>> {
    let linked = linked_lines(&build(project, "whole_api", &UNOPTIMISED, &[])?)?;
    let mut functions = source::public_functions(&source::modules(project)?)?;
    functions.retain(|function| {
        !function
            .conditions
            .iter()
            .any(|name| OTHER_CODE.contains(&name.as_str()))
    });
    ensure!(!functions.is_empty(), "found no public function in src/");

    let is_linked = |Function { file, lines, .. }: &Function| {
        lines
            .clone()
            .any(|line| linked.contains(&(file.clone(), line)))
    };
    let missing: Vec<_> = functions
        .iter()
        .filter(|function| !is_linked(function))
        .map(
            |Function {
                 name, file, lines, ..
             }| format!("{name} ({}:{})", file.display(), lines.start()),
        )
        .collect();
    ensure!(
        missing.is_empty(),
        "{PROBES}/src/bin/whole_api/ must also call\n  {}",
        missing.join("\n  ")
    );
    Ok(Vec::new())
}

fn search(project: &Project) -> Result<Vec<Row>> {
    let linked = linked_names(project, &[])?;
    ensure!(
        !matching(&linked, WIDE_DIVISION).is_empty(),
        "the search for wide division misses that of the circuit helpers"
    );
    let found = [matching(&linked, PANIC), matching(&linked, SOFT_FLOAT)].concat();
    let verdict = if found.is_empty() {
        "neither".into()
    } else {
        found.join(", ")
    };
    let mut rows = vec![
        Row::new("the whole blocking API", format!("links {verdict}"))
            .budget("no panic, no soft-float routine", found.is_empty()),
    ];
    for (plant, pattern) in [("panic", PANIC), ("float", SOFT_FLOAT)] {
        let linked = linked_names(project, &["--cfg", &format!("plant=\"{plant}\"")])?;
        let caught = !matching(&linked, pattern).is_empty();
        rows.push(
            Row::new(
                format!("the same, with a {plant} put in"),
                if caught { "found" } else { "missed" },
            )
            .budget("the search finds it", caught),
        );
    }
    Ok(rows)
}

fn linked_names(project: &Project, for_rustc: &[&str]) -> Result<Vec<String>> {
    let functions = functions_of(&build(project, "whole_api", &[], for_rustc)?)?;
    Ok(functions.into_iter().map(|(name, _)| name).collect())
}
