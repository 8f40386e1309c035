//! `cargo xtask footprint`: flash, cycles, stack and RAM. docs/footprint.md has the method.

mod benchmarks;
mod coverage;
mod flash;
mod measurement;
mod numbers;
mod page;
mod probe;
mod table;

use anyhow::{Result, ensure};
use clap::builder::PossibleValuesParser;

use crate::project::Project;
use crate::rig;

#[derive(clap::Args, Default)]
pub struct Options {
    /// The benchmarks to run [default: all of them]
    #[arg(value_name = "BENCHMARK", value_parser = PossibleValuesParser::new(benchmarks::all().map(|benchmark| benchmark.name)))]
    benchmarks: Vec<String>,
    /// Rewrites the tables in docs/footprint.md and README.md
    #[arg(long, conflicts_with = "benchmarks")]
    update_docs: bool,
}

pub fn run(project: &Project, options: &Options) -> Result<()> {
    rig::install(project)?;
    let is_whole = options.benchmarks.is_empty();
    let mut sections = Vec::new();
    for &(heading, groups) in benchmarks::SECTIONS {
        let mut rows = Vec::new();
        for benchmark in groups.iter().copied().flatten() {
            if is_whole || options.benchmarks.iter().any(|name| name == benchmark.name) {
                eprintln!("Measuring {}", benchmark.name);
                rows.extend((benchmark.rows)(project)?);
            }
        }
        sections.push((heading, rows));
    }
    let compiler = flash::compiler_of(&probe::build(project, "probe", &[], &[])?)?;
    let tables = table::format(&sections);
    println!("Built with {compiler}.");
    for table in &tables {
        println!("\n## {}\n\n{}", table.heading, table.markdown.trim_end());
    }

    let rows = sections.iter().flat_map(|(_, rows)| rows);
    let missed: Vec<_> = rows.filter_map(table::Row::missed).collect();
    ensure!(missed.is_empty(), "over budget: {}", missed.join("; "));
    if options.update_docs {
        page::update(project, &compiler, &tables)?;
    } else if is_whole {
        page::check(project, &compiler, &tables)?;
    }
    Ok(())
}
