//! `cargo xtask ci`: every check, as steps that can each run alone.

mod compile;
mod imports;
mod lint;
mod msrv;
mod package;
mod released;
mod tests;

use std::time::Instant;

use anyhow::{Context, Result};
use clap::builder::{PossibleValue, PossibleValuesParser};

use crate::project::Project;
use crate::{emulate, footprint};

struct Step {
    name: &'static str,
    help: &'static str,
    run: fn(&Project) -> Result<()>,
}

const fn step(name: &'static str, run: fn(&Project) -> Result<()>, help: &'static str) -> Step {
    Step { name, help, run }
}

/// The quick ones come first.
#[rustfmt::skip] // It reads best as a table.
const STEPS: &[Step] = &[
    step("format", lint::format, "rustfmt, on every project"),
    step("scripts", lint::scripts, "The linters of the shell scripts and the JavaScript"),
    step("imports", imports::check, "Imports follow the layers in docs/architecture.md"),
    step("clippy", lint::host, "Clippy, on all host code"),
    step("features", compile::each_feature, "Clippy, with each feature alone"),
    step("test", tests::library, "The tour, and the library's tests and doctests"),
    step("tools", tests::tools, "The tests of the desk tool and the Linux example"),
    step("xtask", tests::xtask, "Sigrok decodes the drivers' waveforms; and xtask's own tests"),
    step("docs", compile::documentation, "Rustdoc, also as docs.rs runs it"),
    step("firmware", lint::firmware, "Clippy, on the firmware projects"),
    step("bare-metal", compile::bare_metal, "The library, for Cortex-M0, RISC-V and MSP430"),
    step("released", released::build, "The released tests and examples build on today's library"),
    step("emulate", emulate_all, "The firmware on the emulator, and the planted faults"),
    step("footprint", whole_footprint, "The benchmark's budgets, and its table in the manual"),
    step("streaming", tests::streaming, "The desk tool's benchmark: linear time and flat memory"),
    step("package", package::library, "The packaged crate's tests and examples, and the README's"),
    step("install", package::desk_tool, "The desk tool installs from a git URL"),
    step("msrv", msrv::check, "The oldest supported compiler"),
];

#[derive(clap::Args)]
pub struct Options {
    /// The steps to run [default: all of them]
    #[arg(value_name = "STEP", value_parser = step_names())]
    steps: Vec<String>,
}

fn step_names() -> PossibleValuesParser {
    PossibleValuesParser::new(
        STEPS
            .iter()
            .map(|step| PossibleValue::new(step.name).help(step.help)),
    )
}

pub fn run(project: &Project, options: &Options) -> Result<()> {
    let start = Instant::now();
    for step in STEPS {
        if options.steps.is_empty() || options.steps.iter().any(|name| name == step.name) {
            println!("=== {} (at {} s)", step.name, start.elapsed().as_secs());
            (step.run)(project).with_context(|| format!("cargo xtask ci {} failed", step.name))?;
        }
    }
    println!("=== passed in {} s", start.elapsed().as_secs());
    Ok(())
}

fn emulate_all(project: &Project) -> Result<()> {
    for (embassy, faults) in [(false, false), (true, false), (false, true)] {
        emulate::run(
            project,
            &emulate::Options {
                embassy,
                faults,
                ..Default::default()
            },
        )?;
    }
    Ok(())
}

fn whole_footprint(project: &Project) -> Result<()> {
    footprint::run(project, &footprint::Options::default())
}
