//! `cargo xtask emulate`: the binaries that users flash, run against the simulated chips.

mod faults;
mod programs;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use cargo_metadata::MetadataCommand;
use display_chips::sim::Reading;

use crate::cross::{self, CORTEX_M0};
use crate::project::{CONSOLE, EMBASSY, PICO, Project};
use crate::rig::{self, Bench, Firmware};
use programs::{CONSOLE_PROGRAM, EMBASSY_PROGRAM, Program, Scenario};

#[derive(clap::Args, Default)]
pub struct Options {
    /// Programs of examples/pico [default: all of them]
    #[arg(value_name = "PROGRAM")]
    pub programs: Vec<String>,
    /// Runs the program of examples/embassy instead
    #[arg(long, conflicts_with_all = ["programs", "faults"])]
    pub embassy: bool,
    /// Runs the console of examples/console instead
    #[arg(long, conflicts_with_all = ["programs", "embassy"])]
    pub console: bool,
    /// Plants faults in a copy of the sources, and fails unless each is caught
    #[arg(long)]
    pub faults: bool,
}

pub fn run(project: &Project, options: &Options) -> Result<()> {
    let (folder, programs) = if options.embassy {
        (EMBASSY, vec![find(EMBASSY_PROGRAM)?])
    } else if options.console {
        (CONSOLE, vec![find(CONSOLE_PROGRAM)?])
    } else {
        (PICO, pico_programs(project, &options.programs)?)
    };
    rig::install(project)?;
    if options.faults {
        return faults::plant_each(project, folder, &programs);
    }

    let mut failures = 0;
    for (program, firmware) in programs.iter().zip(build(project, folder, &programs)?) {
        for scenario in program.scenarios {
            match play(scenario, &firmware) {
                Ok(()) => println!("ok    {}: {}", program.name, scenario.claim),
                Err(error) => {
                    println!(
                        "FAIL  {}: {}\n      {error:#}",
                        program.name, scenario.claim
                    );
                    failures += 1;
                }
            }
        }
    }
    ensure!(failures == 0, "{failures} of the scenarios failed");
    Ok(())
}

fn find(name: &str) -> Result<&'static Program> {
    let program = programs::ALL.iter().find(|program| program.name == name);
    program.with_context(|| format!("{name} has no scenarios in xtask/src/emulate/programs"))
}

/// Goes by the binaries that Cargo knows, so that a new program cannot be left unchecked.
fn pico_programs(project: &Project, wanted: &[String]) -> Result<Vec<&'static Program>> {
    let manifest = project.root.join(PICO).join("Cargo.toml");
    let metadata = MetadataCommand::new()
        .manifest_path(manifest)
        .no_deps()
        .exec()?;
    let targets = metadata
        .packages
        .into_iter()
        .flat_map(|package| package.targets);
    let known: Vec<_> = targets
        .filter(|target| target.is_bin())
        .map(|target| target.name)
        .collect();
    for name in wanted {
        ensure!(
            known.contains(name),
            "there is no program '{name}'. Give --console, --embassy, --faults, or any of: {}",
            known.join(" ")
        );
    }
    let names = if wanted.is_empty() { &known } else { wanted };
    names.iter().map(|name| find(name)).collect()
}

fn build(
    project: &Project,
    folder: impl AsRef<Path>,
    programs: &[&Program],
) -> Result<Vec<Firmware>> {
    let sh = project.shell_in(folder)?;
    let names = programs.iter().map(|program| program.name);
    cross::cargo(&sh, CORTEX_M0, "build")?
        .args(["--release", "--locked", "--quiet"])
        .args(names.clone().flat_map(|name| ["--bin", name]))
        .quiet()
        .run()?;
    names
        .map(|name| Firmware::read(&cross::program_path(project, CORTEX_M0, name)))
        .collect()
}

/// Where a datasheet can be read in two ways, the firmware must work under both.
fn play(scenario: &Scenario, firmware: &Firmware) -> Result<()> {
    (scenario.check)(Bench::new(firmware, &[]))?;
    (scenario.check)(Bench::new(firmware, Reading::ALL))
        .context("under the datasheets' second readings")
}
