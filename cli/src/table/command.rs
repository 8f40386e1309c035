//! `table`: checks a table and converts it, with no measurement.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use display_chips::Voltage;

use super::{CHANNELS, Format, Table, TableOptions, letter};
use crate::gamma::chip::{Chip, ChipOptions, Name, is_normally_white, volts};
use crate::gamma::target::TargetChoice;

/// A ramp has this many even steps from black to white.
const STEPS: u32 = 16;

#[derive(Args)]
pub struct Arguments {
    /// A table file, a panel maker's list of voltages, or the output of another command
    table: PathBuf,
    #[command(flatten)]
    chip: ChipOptions,
    #[command(flatten)]
    options: TableOptions,
    /// Set the EL5625's VCOM in the table
    #[arg(long, value_name = "VOLTAGE")]
    vcom: Option<Voltage>,
    #[command(flatten)]
    target: TargetChoice,
    #[command(flatten)]
    format: Format,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    arguments.format.require_printable()?;
    let chip = arguments.chip.chip()?;
    let mut table = Table::read(&arguments.table, &chip, &arguments.options)?;
    table.target = arguments.target.or(table.target);
    if let Some(vcom) = arguments.vcom {
        ensure!(
            chip.name == Name::El5625,
            "the {} has no VCOM output",
            chip.name
        );
        ensure!(
            (chip.low..=chip.high).contains(&vcom),
            "--vcom must be between --refl and --refh"
        );
        table.vcom = Some(chip.code(volts(vcom)));
    }
    arguments.format.print(&table, &chip)?;
    summarise(&table, &chip, !arguments.options.taps.is_empty())
}

fn summarise(table: &Table, chip: &Chip, had_no_greys: bool) -> Result<()> {
    let (mut stderr, taps) = (std::io::stderr(), table.taps());
    if !taps.is_empty() {
        let (kind, other_way) = match is_normally_white(&taps) {
            true => ("white", "black with no drive, leave out"),
            false => ("black", "white with no drive, give"),
        };
        let (count, bits, target) = (taps.len(), table.bits, table.target);
        writeln!(
            stderr,
            "{count} taps at {bits} bits, for a normally {kind} panel; the target is {target}"
        )?;
        if table.wiring == Table::in_usual_order(&taps, table.target, bits).wiring {
            let last = letter(2 * count - 1);
            writeln!(
                stderr,
                "channels A to {last} feed the taps, by falling voltage. Check that your board is wired so"
            )?;
        }
        if had_no_greys {
            writeln!(stderr, "if the panel is {other_way} --normally-white")?;
        }
    }
    let others = (0..CHANNELS).filter(|&channel| table.grey_of(channel).is_none());
    let others: Vec<(char, u16)> = others.map(|c| (letter(c), table.codes[c])).collect();
    let run = |run: &[(char, u16)]| {
        let names: Vec<String> = run.iter().map(|other| other.0.to_string()).collect();
        format!("{} at {:.3} V", names.join(", "), chip.output(run[0].1))
    };
    if !others.is_empty() {
        let runs: Vec<String> = others.chunk_by(|a, b| a.1 == b.1).map(run).collect();
        writeln!(stderr, "channels that feed no tap: {}", runs.join("; "))?;
    }
    if let Some(code) = table.vcom {
        writeln!(stderr, "VCOM: {:.3} V", chip.output(code))?;
    }
    if !taps.is_empty() {
        let greys: Vec<String> = greys_to_measure(table).iter().map(u32::to_string).collect();
        writeln!(stderr, "greys to measure: {}", greys.join(" "))?;
    }
    crate::warn(table.warnings(chip))
}

/// Even steps, each tap's grey, three more near black and one near white, where a panel bends most.
fn greys_to_measure(table: &Table) -> BTreeSet<u32> {
    let white = u32::from(table.white());
    let step = (white + 1) / STEPS;
    let even = (0..=STEPS).map(|count| (count * step).min(white));
    let taps = table.wiring.iter().map(|wiring| wiring.grey.into());
    even.chain(taps)
        .chain([step / 4, step / 2, step * 3 / 2, white + 1 - step / 2])
        .collect()
}
