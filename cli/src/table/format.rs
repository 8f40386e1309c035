//! The three ways to print a table.

use std::fmt::Write as _;
use std::io::{IsTerminal, Write};

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};

use super::{Table, letter, source};
use crate::gamma::chip::Chip;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Kind {
    /// Rust source, to build into the firmware
    Rust,
    /// The table file, with a row for each channel
    Csv,
    /// The bytes of a Record, to store in one unit
    Record,
}

#[derive(Args)]
pub struct Format {
    /// How to print the table
    #[arg(long, ignore_case = true, default_value = "rust")]
    format: Kind,
}

impl Format {
    /// Call this before any work, so that a refusal leaves no trace.
    pub fn require_printable(&self) -> Result<()> {
        ensure!(
            self.format != Kind::Record || !std::io::stdout().is_terminal(),
            "a record is binary, and is not written to a terminal. Add > and the name of a file"
        );
        Ok(())
    }

    pub fn print(&self, table: &Table, chip: &Chip) -> Result<()> {
        let bytes = match self.format {
            Kind::Rust => source::write(table, chip)?.into_bytes(),
            Kind::Csv => csv(table, chip)?.into_bytes(),
            Kind::Record => table.to_record(chip)?.to_vec(),
        };
        let mut stdout = std::io::stdout();
        stdout.write_all(&bytes)?;
        Ok(stdout.flush()?)
    }
}

fn csv(table: &Table, chip: &Chip) -> Result<String> {
    let Table { target, bits, .. } = table;
    // With no comma, the comment stays whole in a spreadsheet.
    let mut text = format!(
        "# {} with REFL at {} and REFH at {}. {target} at {bits} bits.\nchannel,grey,volts\n",
        chip.name, chip.low, chip.high
    );
    // These decimals are enough to give the same code back. Three could be mistaken for thousands.
    let decimals = if chip.step() > 2e-4 { 4 } else { 7 };
    for (channel, &code) in table.codes.iter().enumerate() {
        let grey = table.grey_of(channel).map(|grey| grey.to_string());
        let (grey, volts) = (grey.unwrap_or_default(), chip.output(code));
        writeln!(text, "{},{grey},{volts:.decimals$}", letter(channel))?;
    }
    if let Some(code) = table.vcom {
        writeln!(text, "VCOM,,{:.decimals$}", chip.output(code))?;
    }
    Ok(text)
}
