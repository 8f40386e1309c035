//! The command line.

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
    #[arg(long)]
    pub chip: Chip,

    /// The voltage on REFL
    #[arg(long, value_name = "VOLTS", value_parser = parse_volts)]
    pub refl: Voltage,

    /// The voltage on REFH
    #[arg(long, value_name = "VOLTS", value_parser = parse_volts)]
    pub refh: Voltage,

    /// The SPI clock
    #[arg(long, value_name = "HZ", default_value_t = 1_000_000)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_SPI_CLOCK.hz())))]
    pub clock: u32,

    /// An output from A to R, and its voltage
    #[arg(required = true, value_name = "CHANNEL=VOLTS", value_parser = parse_output)]
    pub outputs: Vec<(Channel, Voltage)>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Chip {
    El5525,
    El5625,
}

fn parse_volts(text: &str) -> Result<Voltage, String> {
    text.parse()
        .map(|volts: f64| (volts * 1e6).round())
        .ok()
        .filter(|microvolts| (0.0..=f64::from(u32::MAX)).contains(microvolts))
        .map(|microvolts| Voltage::from_microvolts(microvolts as u32))
        .ok_or_else(|| format!("'{text}' is not a voltage, such as 7.5"))
}

fn parse_output(text: &str) -> Result<(Channel, Voltage), String> {
    let (name, volts) = text
        .split_once('=')
        .ok_or("expected a channel and a voltage, such as A=7.5")?;
    let channel = Channel::ALL
        .into_iter()
        .find(|channel| channel.to_string().eq_ignore_ascii_case(name))
        .ok_or_else(|| format!("there is no channel '{name}': they run from A to R"))?;
    Ok((channel, parse_volts(volts)?))
}
