//! The project's checks and rigs. docs/architecture.md says what each one is for.

mod ci;
mod cross;
mod emulate;
mod footprint;
mod project;
mod record;
mod rig;
mod source;
mod tool;
mod uf2;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use project::Project;

/// The checks and rigs of display-chips.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Runs the checks of CI, or only those that you name
    Ci(ci::Options),
    /// Runs the example firmware on an emulated Pico, wired to the simulated chips
    Emulate(emulate::Options),
    /// Measures flash, cycles, stack and RAM on an emulated Pico, and fails if a budget is missed
    Footprint(footprint::Options),
    /// Runs cargo for a bare-metal target, even one that rustup has not installed
    Cross(cross::Options),
    /// Builds the console, or a Pico example, as a file to drag onto the board
    Uf2(uf2::Options),
}

fn main() -> ExitCode {
    match run(Task::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(task: Task) -> Result<()> {
    let project = Project::find()?;
    match task {
        Task::Ci(options) => ci::run(&project, &options),
        Task::Emulate(options) => emulate::run(&project, &options),
        Task::Footprint(options) => footprint::run(&project, &options),
        Task::Cross(options) => cross::run(&project, &options),
        Task::Uf2(options) => uf2::run(&project, &options),
    }
}
