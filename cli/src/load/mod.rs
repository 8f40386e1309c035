//! `load`: sends a table to a chip. The manual is `docs/console.md`.

mod console;
#[cfg(target_os = "linux")]
mod spidev;

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use display_chips::{Voltage, el5625};

use crate::gamma::chip::{ChipOptions, Name};
use crate::table::{Table, TableOptions};

#[derive(Args)]
pub struct Arguments {
    /// A table file, a panel maker's list of voltages, or the output of another command
    table: PathBuf,
    #[command(flatten)]
    chip: ChipOptions,
    #[command(flatten)]
    options: TableOptions,
    /// The serial port of a Pico that runs the console, such as /dev/ttyACM0 or COM3
    #[arg(long, required_unless_present = "spidev")]
    port: Option<String>,
    /// On Linux, an SPI device that is wired straight to one chip, such as /dev/spidev0.0
    #[arg(long, value_name = "DEVICE", conflicts_with = "port")]
    spidev: Option<PathBuf>,
    /// The chip's SDO is not wired, so nothing can show that the table arrived
    #[arg(long)]
    unchecked: bool,
}

/// A table that has been checked, and the chip that it is for.
struct Job {
    chip: Name,
    low: Voltage,
    high: Voltage,
    record: [u8; el5625::Record::SIZE],
    is_checked: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let chip = arguments.chip.chip()?;
    let table = Table::read(&arguments.table, &chip, &arguments.options)?;
    crate::warn(table.warnings(&chip))?;
    let job = Job {
        chip: chip.name,
        low: chip.low,
        high: chip.high,
        record: table.to_record(&chip)?,
        is_checked: !arguments.unchecked,
    };
    let evidence = match (&arguments.port, &arguments.spidev) {
        (Some(port), _) => console::run(port, &job).with_context(|| port.clone())?,
        (None, device) => {
            let device = device.as_deref().context("give --port or --spidev")?;
            through_spidev(device, &job).with_context(|| device.display().to_string())?
        }
    };
    let vcom = if table.vcom.is_some() {
        " and VCOM"
    } else {
        ""
    };
    Ok(writeln!(
        std::io::stderr(),
        "Sent channels A to R{vcom}. {evidence}"
    )?)
}

#[cfg(target_os = "linux")]
fn through_spidev(device: &Path, job: &Job) -> Result<String> {
    spidev::run(device, job)?;
    Ok(String::from(match job.is_checked {
        true => "1 chip answered.",
        false => "The link is unchecked, so nothing shows that a chip got this.",
    }))
}

#[cfg(not(target_os = "linux"))]
fn through_spidev(_: &Path, _: &Job) -> Result<String> {
    anyhow::bail!("only Linux has spidev. Use the console, with --port")
}
