//! `cargo xtask footprint`: flash, cycles, stack and RAM. docs/footprint.md has the method.

mod coverage;
mod flash;
mod measurement;
mod page;
mod probe;
mod table;
mod works;

use anyhow::{Result, ensure};
use clap::builder::PossibleValuesParser;

use crate::project::Project;
use crate::rig;

#[derive(clap::Args, Default)]
pub struct Options {
    /// The works to measure [default: all of them]
    #[arg(value_name = "WORK", value_parser = PossibleValuesParser::new(works::all().map(|work| work.name)))]
    works: Vec<String>,
    /// Rewrites the table in docs/footprint.md
    #[arg(long, conflicts_with = "works")]
    update_docs: bool,
}

pub fn run(project: &Project, options: &Options) -> Result<()> {
    rig::install(project)?;
    let is_whole = options.works.is_empty();
    let mut rows = Vec::new();
    for work in works::all() {
        if is_whole || options.works.iter().any(|name| name == work.name) {
            eprintln!("Measuring {}", work.name);
            rows.extend((work.rows)(project)?);
        }
    }
    let compiler = flash::compiler_of(&probe::build(project, "probe", &[], &[])?)?;
    let table = table::format(&rows);
    println!("Built with {compiler}.\n\n{table}");

    let missed: Vec<_> = rows.iter().filter_map(table::Row::missed).collect();
    ensure!(missed.is_empty(), "over budget: {}", missed.join("; "));
    if options.update_docs {
        page::update(project, &compiler, &table)?;
    } else if is_whole {
        page::check(project, &compiler, &table)?;
    }
    Ok(())
}
