//! Usage: pico-bridge ELF...
//!
//! Runs each program on the emulated Pico, wired to the simulated chips, and prints a line for each
//! of its scenarios. `../emulate` builds everything and calls this.

mod bench;
mod emulator;
mod log;
mod scenarios;
mod wiring;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use display_chips::sim::Reading;

use bench::Bench;
use scenarios::Scenario;

fn main() -> Result<()> {
    let elfs: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    ensure!(!elfs.is_empty(), "usage: pico-bridge ELF...");

    let mut failures = 0;
    for elf in &elfs {
        let program = elf.file_name().unwrap_or_default().to_string_lossy();
        let scenarios =
            scenarios::of(&program).with_context(|| format!("{program} has no scenarios"))?;
        for scenario in scenarios {
            match play(scenario, elf) {
                Ok(()) => println!("ok    {program}: {}", scenario.claim),
                Err(error) => {
                    println!("FAIL  {program}: {}\n      {error:#}", scenario.claim);
                    failures += 1;
                }
            }
        }
    }
    if failures > 0 {
        std::process::exit(1);
    }
    Ok(())
}

/// Where a datasheet can be read in two ways, the firmware must work under both.
fn play(scenario: &Scenario, elf: &Path) -> Result<()> {
    (scenario.check)(Bench::new(elf, &[]))?;
    (scenario.check)(Bench::new(elf, Reading::ALL)).context("under the datasheets' second readings")
}
