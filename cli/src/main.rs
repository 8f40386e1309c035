//! The desk tool of `display-chips`. The manual is `docs/cli.md`.

mod check;
mod fit;
mod gamma;
mod readings;
mod table;
mod tune;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

/// The exit status for input that cannot be used. clap gives the same for a bad command line.
const BAD_INPUT: u8 = 2;

/// Converts, fits and tunes a panel's gamma table, and checks a real board's waveforms.
#[derive(Parser)]
#[command(name = "display-chips", version)]
enum Command {
    /// Check a gamma table, and convert it
    Table(table::command::Arguments),
    /// Fit a gamma table to a sweep of voltage and transmission
    Fit(fit::Arguments),
    /// Correct a gamma table from a grey ramp that was measured with it
    Tune(tune::Arguments),
    /// Check a logic analyser's capture against the datasheet
    Check(check::Arguments),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Table(arguments) => table::command::run(&arguments).map(|()| ExitCode::SUCCESS),
        Command::Fit(arguments) => fit::run(&arguments).map(|()| ExitCode::SUCCESS),
        Command::Tune(arguments) => tune::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(BAD_INPUT)
    })
}

fn warn(warnings: impl IntoIterator<Item = String>) -> anyhow::Result<()> {
    for warning in warnings {
        writeln!(std::io::stderr(), "warning: {warning}")?;
    }
    Ok(())
}
