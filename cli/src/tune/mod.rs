//! `tune`: from a unit's grey ramps, and the tables that were loaded for them, to a better table.

mod doubts;
mod estimate;
mod history;
mod ramp;
mod scale;
mod step;
mod unit;
mod verdict;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;

use crate::gamma::chip::ChipOptions;
use crate::gamma::plot::{self, Measured};
use crate::gamma::target::TargetOptions;
use crate::table::{Format, Table, TableOptions};
use history::Round;
use ramp::RampOptions;
use unit::{Unit, Worst};
use verdict::Verdict;

/// The most [`Unit::surprise`] of a round of the same unit. With noise of 1 % it stays under 30, and a
/// panel whose threshold differs by 2 % mostly gives over 60.
const MOST_SURPRISE: f64 = 40.0;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    chip: ChipOptions,
    /// The table that was in the chip while the ramp was measured
    #[arg(long, value_name = "FILE")]
    loaded: PathBuf,
    #[command(flatten)]
    table: TableOptions,
    /// Keep this unit's rounds in this file, and learn from all of them
    #[arg(long, value_name = "FILE")]
    history: Option<PathBuf>,
    /// The largest error to accept, in L*. The exit status is then 0 if the printed table was
    /// measured within it, 3 if another round is needed, and 1 if the unit cannot reach it
    #[arg(long, value_name = "L*", value_parser = limit)]
    limit: Option<f64>,
    #[command(flatten)]
    target: TargetOptions,
    #[command(flatten)]
    ramp: RampOptions,
    /// Draw each grey's error, before and after, into this SVG file
    #[arg(long, value_name = "FILE", value_parser = plot::svg_path)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    format: Format,
}

fn limit(text: &str) -> Result<f64> {
    let limit = text
        .parse()
        .ok()
        .filter(|limit| 0.0 < *limit && *limit <= 100.0);
    limit.context("give a number of L* above 0 and up to 100, such as 1.5")
}

fn name(path: &Path) -> impl Fn() -> String {
    move || path.display().to_string()
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    arguments.format.require_printable()?;
    let chip = arguments.chip.chip()?;
    let mut loaded = Table::read(&arguments.loaded, &chip, &arguments.table)?;
    loaded
        .require_taps()
        .with_context(name(&arguments.loaded))?;
    let ramp_path = &arguments.ramp.ramp;
    let (ramp, notes) = arguments
        .ramp
        .read(loaded.bits)
        .with_context(name(ramp_path))?;
    loaded.target = arguments.target.target(loaded.target, notes.is_in_nits)?;

    let round = Round {
        taps: loaded.taps(),
        ramp,
    };
    let mut rounds = match (&arguments.history, notes.altered_levels) {
        (Some(_), Some(cause)) => bail!("{cause}. Such a ramp cannot go into a history"),
        (Some(path), None) => history::read(path, &loaded, &chip).with_context(name(path))?,
        (None, _) => Vec::new(),
    };
    let earlier = rounds.iter().position(|other| *other == round);
    let this = earlier.unwrap_or(rounds.len());
    rounds.extend(earlier.is_none().then_some(round));
    let unit = Unit::new(&chip, &rounds, loaded.target, loaded.white())?;
    ensure!(
        earlier.is_some() || unit.surprise() < MOST_SURPRISE,
        "this ramp and the history's cannot be of one panel. The history is from another unit, or \
         the table of --loaded was not in the chip, or VCOM has changed, or the readings are noisy. \
         Load that table and measure again, even if you start a new history"
    );

    let step = step::choose(&unit, arguments.limit);
    let is_loaded = rounds[step.best].taps == rounds[this].taps;
    let is_altered = notes.altered_levels.is_some();
    let verdict = Verdict::new(&unit, &step, arguments.limit, is_loaded, is_altered);
    let (taps, expected) = match (verdict, &step.next) {
        (Verdict::AnotherRound { .. }, Some((taps, expected))) => (taps, *expected),
        _ => (&rounds[step.best].taps, step.measured),
    };
    let table = loaded.with_taps(taps);

    if let Some(svg) = &arguments.plot {
        let measured = Measured::Ramp {
            loaded: &rounds[this].taps,
            model: &unit.model(this),
        };
        plot::save(svg, ramp_path, &measured, &unit.model(step.best), taps)?;
    }
    if let (Some(path), None) = (&arguments.history, earlier) {
        history::write(path, &rounds, &loaded, &chip).with_context(name(path))?;
    }
    arguments.format.print(&table, &chip)?;

    writeln!(std::io::stderr(), "{}", notes.source)?;
    if let (Some(path), 1) = (&arguments.history, rounds.len()) {
        writeln!(
            std::io::stderr(),
            "this is the first round in {}",
            path.display()
        )?;
    }
    summarise(&unit, this, &table, expected)?;
    writeln!(std::io::stderr(), "{verdict}")?;
    crate::warn(notes.warnings)?;
    crate::warn(notes.altered_levels.map(str::to_owned))?;
    crate::warn(ramp_warnings(&unit, this, step.best))?;
    crate::warn(table.warnings(&chip))?;
    Ok(verdict.status())
}

/// `this` is the round of the ramp that was given.
fn summarise(unit: &Unit<'_>, this: usize, table: &Table, expected: Worst) -> Result<()> {
    let (mut stderr, ramp) = (std::io::stderr(), &unit.rounds[this].ramp);
    let (count, black, white) = (ramp.points.len(), ramp.black(), ramp.white());
    writeln!(
        stderr,
        "{count} greys; black stays at {black:.3}, and white at {white:.3}"
    )?;
    if ramp.white_level() != table.white() {
        let (from, to) = (ramp.white_level(), table.white());
        writeln!(
            stderr,
            "the ramp's grey {from} is the column driver's {to}, whose levels follow"
        )?;
    }
    if unit.rounds.len() > 1 {
        writeln!(
            stderr,
            "this is round {} of {} in the history",
            this + 1,
            unit.rounds.len()
        )?;
    }
    for (name, Worst { grey, error }) in [("measured", unit.worst(this)), ("expected", expected)] {
        let target = table.target;
        writeln!(
            stderr,
            "worst grey {name}: {error:.2} L* from {target}, at grey {grey}"
        )?;
    }
    Ok(())
}

fn ramp_warnings(unit: &Unit<'_>, this: usize, best: usize) -> Vec<String> {
    let mut warnings = Vec::new();
    warnings.extend(doubts::coarse_resolution(
        &unit.rounds[this].ramp,
        &unit.greys[this],
    ));
    warnings.extend(doubts::find(unit, this));
    for doubt in doubts::find(unit, best) {
        if !warnings.contains(&doubt) {
            warnings.push(format!(
                "for round {}, which was the best: {doubt}",
                best + 1
            ));
        }
    }
    warnings
}
