//! The command line.

use std::fmt;
use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use display_chips::Voltage;
use display_chips::gamma::{Channel, MAX_SPI_CLOCK};

#[derive(Parser)]
#[command(
    about,
    after_help = "Example: set-gamma --chip el5525 --refl 2 --refh 13 A=12.5 R=2.5"
)]
pub struct Arguments {
    /// The spidev device whose chip select is ENA
    #[arg(long, default_value = "/dev/spidev0.0")]
    pub device: PathBuf,

    /// The part on that device
    #[arg(long, ignore_case = true)]
    pub chip: Chip,

    /// The voltage on REFL
    #[arg(long, value_name = "VOLTS", value_parser = voltage)]
    pub refl: Voltage,

    /// The voltage on REFH
    #[arg(long, value_name = "VOLTS", value_parser = voltage)]
    pub refh: Voltage,

    /// The SPI clock
    #[arg(long, value_name = "HZ", default_value_t = 1_000_000)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_SPI_CLOCK.hz())))]
    pub clock: u32,

    /// Check the wiring first, through SDO and MISO, and stop if it is broken
    #[arg(long)]
    pub check_link: bool,

    /// An output from A to R or VCOM, and its voltage: 7.5, 7.5V or 7500mV
    #[arg(required = true, value_name = "CHANNEL=VOLTS", value_parser = assignment)]
    pub outputs: Vec<(Output, Voltage)>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Chip {
    El5525,
    El5625,
}

/// An output of the chip.
#[derive(Clone, Copy, PartialEq)]
pub enum Output {
    Gamma(Channel),
    Vcom,
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Gamma(channel) => channel.fmt(f),
            Self::Vcom => f.write_str("VCOM"),
        }
    }
}

fn voltage(text: &str) -> Result<Voltage, String> {
    text.parse()
        .map_err(|cause| format!("'{text}' is not a voltage: {cause}"))
}

fn assignment(text: &str) -> Result<(Output, Voltage), String> {
    let (name, volts) = text
        .split_once('=')
        .ok_or("expected a channel and a voltage, such as A=7.5")?;
    let output = match name.parse() {
        Ok(channel) => Output::Gamma(channel),
        Err(_) if name.trim().eq_ignore_ascii_case("VCOM") => Output::Vcom,
        Err(_) => {
            return Err(format!(
                "there is no channel '{name}': they run from A to R, and the EL5625 has VCOM"
            ));
        }
    };
    Ok((output, voltage(volts)?))
}
