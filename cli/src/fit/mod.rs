//! `fit`: from a measured sweep to a gamma table.

mod columns;
mod listing;
mod number;
mod plot;
mod sheet;
mod sweep;
mod text;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail};
use clap::{Args, ValueEnum, value_parser};
use display_chips::gamma::{CurveError, DEFAULT_TAPS, Gamma, Panel, Part, References, Table};
use display_chips::{Voltage, el5525, el5625};

use columns::{Columns, describe};
use number::Unit;
use sheet::Sheet;

#[derive(Clone, Copy, ValueEnum)]
enum Chip {
    El5525,
    El5625,
}

#[derive(Args)]
pub struct Arguments {
    /// A CSV or text file of the voltage across a cell, and the light that it passes
    sweep: PathBuf,
    /// The gamma chip
    #[arg(long, ignore_case = true)]
    chip: Chip,
    /// The voltage on the REFL pin, such as 1, 1.5V or 1500mV
    #[arg(long, value_name = "VOLTAGE")]
    refl: Voltage,
    /// The voltage on the REFH pin
    #[arg(long, value_name = "VOLTAGE")]
    refh: Voltage,
    /// The voltage half way between the two polarities: one for all taps, or one for each
    #[arg(long, alias = "center", value_name = "VOLTAGES")]
    #[arg(required = true, value_delimiter = ',')]
    centre: Vec<Voltage>,
    /// The target gamma
    #[arg(long, default_value = "2.2")]
    gamma: Gamma,
    /// The grey level of each of the column driver's 2 to 9 taps, rising
    /// [default: 0,16,32,64,128,192,224,240,255, scaled to --bits]
    #[arg(long, value_name = "GREYS", value_delimiter = ',')]
    taps: Vec<u16>,
    /// The column driver's grey depth
    #[arg(long, default_value_t = 8, value_parser = value_parser!(u8).range(5..=16))]
    bits: u8,
    /// The voltage's column, by its heading or its number from 1 [default: found from the headings]
    #[arg(long, value_name = "COLUMN")]
    voltage_column: Option<String>,
    /// The transmission's column, likewise
    #[arg(long, value_name = "COLUMN")]
    transmission_column: Option<String>,
    /// Take voltages as millivolts where the file states no unit
    #[arg(long)]
    millivolts: bool,
    /// Draw the points, the fit and the grey scale into this SVG file
    #[arg(long, value_name = "FILE", value_parser = plot::svg_path)]
    plot: Option<PathBuf>,
}

impl Arguments {
    fn white(&self) -> u16 {
        u16::MAX >> (16 - self.bits)
    }

    fn greys(&self) -> Vec<u16> {
        let scale = |grey: u16| match grey {
            255 => self.white(),
            _ => (grey << 8) >> (16 - self.bits),
        };
        match self.taps[..] {
            [] => DEFAULT_TAPS.map(scale).to_vec(),
            _ => self.taps.clone(),
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let (low, high) = (arguments.refl, arguments.refh);
    match arguments.chip {
        Chip::El5525 => fit(arguments, "el5525", &el5525::References::new(low, high)?),
        Chip::El5625 => fit(arguments, "el5625", &el5625::References::new(low, high)?),
    }
}

fn fit<P: Part>(arguments: &Arguments, module: &str, references: &References<P>) -> Result<()> {
    let file = || arguments.sweep.display().to_string();
    let (measured, source) = read(arguments).with_context(file)?;
    let mut fitted = measured.clone();
    let panel = Panel::fit(&mut fitted, arguments.white()).with_context(file)?;
    let greys = arguments.greys();
    let table = (panel.table(&greys, arguments.gamma, &arguments.centre, references))
        .map_err(|error| explain(error, arguments, &panel))?;

    if let Some(path) = &arguments.plot {
        let name = arguments.sweep.file_name().unwrap_or_default();
        let svg = plot::draw(&name.to_string_lossy(), &measured, &panel, &table)?;
        std::fs::write(path, svg).with_context(|| path.display().to_string())?;
    }
    let listing = listing::constant(module, arguments, references, &table)?;
    std::io::stdout().write_all(listing.as_bytes())?;
    writeln!(std::io::stderr(), "{source}")?;
    report(&measured, &panel, &table)
}

/// The points, and which columns they are from.
fn read(arguments: &Arguments) -> Result<(Vec<(Voltage, u32)>, String)> {
    let sheet = Sheet::parse(&text::read(&arguments.sweep)?)?;
    let columns = Columns::choose(
        &sheet,
        arguments.voltage_column.as_deref(),
        arguments.transmission_column.as_deref(),
    )?;
    let unit = match arguments.millivolts {
        true => Unit::Millivolts,
        false => Unit::Volts,
    };
    let source = format!(
        "voltage from {}, transmission from {}",
        describe(&sheet, columns.voltage),
        describe(&sheet, columns.transmission)
    );
    Ok((sweep::points(&sheet, columns, unit)?, source))
}

/// Puts the library's error in terms of the command line.
fn explain(error: CurveError, arguments: &Arguments, panel: &Panel<'_>) -> anyhow::Error {
    let grey = |tap: usize| arguments.greys()[tap];
    match (error, panel.points()) {
        (CurveError::OutOfReach { tap }, [.., (widest, _)]) => anyhow!(
            "grey {} needs a voltage outside the references. The panel takes up to {widest} on \
             each side of --centre: widen --refl and --refh, or move --centre",
            grey(tap)
        ),
        (CurveError::GreyOutOfOrder { tap }, _) => anyhow!(
            "--taps must rise, up to {} for --bits {}; {} does not fit",
            arguments.white(),
            arguments.bits,
            grey(tap)
        ),
        _ => error.into(),
    }
}

/// Whether the sweep's last tenth holds more than a twentieth of the panel's range of light.
fn ends_early(measured: &[(Voltage, u32)], fitted: &[(Voltage, u32)]) -> bool {
    let highest = measured.iter().map(|(volts, _)| volts.microvolts()).max();
    let last_tenth = highest.unwrap_or(0) / 10 * 9;
    let mut tail = fitted
        .iter()
        .filter(|(volts, _)| volts.microvolts() >= last_tenth);
    match (fitted, tail.next()) {
        ([(_, first), .., (_, last)], Some((_, light))) => {
            light.abs_diff(*last) > first.abs_diff(*last) / 20
        }
        _ => false,
    }
}

fn report<P: Part>(
    measured: &[(Voltage, u32)],
    panel: &Panel<'_>,
    table: &Table<'_, P>,
) -> Result<()> {
    let [(low, _), .., (high, _)] = panel.points() else {
        bail!(CurveError::NoContrast);
    };
    let points = measured.len();
    let worst = table.worst_shade();
    let mut stderr = std::io::stderr();
    writeln!(stderr, "{points} points; fitted from {low} to {high}")?;
    writeln!(
        stderr,
        "worst error: {:.2} % of full scale, at grey {}",
        f64::from(worst.error_ppm()) / 1e4,
        worst.grey
    )?;
    if ends_early(measured, panel.points()) {
        writeln!(
            stderr,
            "warning: the light is still changing where the sweep ends, so the table may not use \
             the panel's whole contrast"
        )?;
    }
    Ok(())
}
