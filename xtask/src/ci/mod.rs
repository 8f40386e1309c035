//! `cargo xtask ci`: every check, as steps that can each run alone.

mod compile;
mod console;
mod imports;
mod lanes;
mod links;
mod lint;
mod messages;
mod msrv;
mod package;
mod released;
mod tests;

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

/// Many steps keep only one core busy, so a full run works through two lanes at once.
const LANES: [&[Step]; 2] = [DEBUG_BUILDS, OTHER_BUILDS];

/// These would wait for each other anyway, since Cargo locks target/debug. The quick ones come first.
#[rustfmt::skip]
const DEBUG_BUILDS: &[Step] = &[
    step("format", lint::format, "rustfmt, on every project"),
    step("imports", imports::check, "Imports follow the layers in docs/architecture.md"),
    step("links", links::check, "The manual's links work, as files and in the rustdoc"),
    step("clippy", lint::host, "Clippy, on all host code"),
    step("features", compile::each_feature, "Clippy, with each feature alone"),
    step("test", tests::library, "The tour, and the library's tests and doctests"),
    step("tools", tests::tools, "The tests of the desk tool and the Linux example"),
    step("xtask", tests::xtask, "Sigrok decodes the drivers' waveforms; and xtask's own tests"),
    step("docs", compile::documentation, "Rustdoc, also as docs.rs runs it"),
    step("messages", messages::check, "The compiler names the cause of a user's mistake"),
    step("bare-metal", compile::bare_metal, "The library, for Cortex-M0, RISC-V and MSP430"),
    step("released", released::run, "The released tests and examples, on today's code. RELEASE=COMMIT picks one"),
    step("package", package::library, "The packaged crate's tests compile; its examples and the README's run"),
    step("install", package::desk_tool, "The desk tool installs from a git URL"),
];

#[rustfmt::skip]
const OTHER_BUILDS: &[Step] = &[
    step("scripts", lint::scripts, "The linters of the shell scripts and the JavaScript"),
    step("firmware", lint::firmware, "Clippy, on the firmware projects; Embassy's palette links"),
    step("emulate", emulate_all, "The firmware on the emulator, and the planted faults"),
    step("console", console::check, "The console on the emulator, and its files for the Pico and the Pico 2"),
    step("footprint", whole_footprint, "The benchmark's budgets, and its table in the manual"),
    step("msrv", msrv::check, "The oldest supported compiler"),
];

fn steps() -> impl Iterator<Item = &'static Step> {
    LANES.into_iter().flatten()
}

#[derive(clap::Args)]
pub struct Options {
    /// The steps to run [default: all of them]
    #[arg(value_name = "STEP", value_parser = step_names())]
    steps: Vec<String>,
}

fn step_names() -> PossibleValuesParser {
    PossibleValuesParser::new(steps().map(|step| PossibleValue::new(step.name).help(step.help)))
}

pub fn run(project: &Project, options: &Options) -> Result<()> {
    if options.steps.is_empty() {
        return lanes::run(
            project,
            &LANES.map(|lane| lane.iter().map(|step| step.name).collect()),
        );
    }
    for step in steps().filter(|step| options.steps.iter().any(|name| name == step.name)) {
        println!("=== {}", step.name);
        (step.run)(project).with_context(|| format!("cargo xtask ci {} failed", step.name))?;
    }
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
