//! From a file to the points of a sweep.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use display_chips::Voltage;

use crate::readings::columns::{self, Columns, Input, named_input};
use crate::readings::light::{self, Reading};
use crate::readings::values::OFFSET_MICROVOLTS;
use crate::readings::{headings::stated_unit, number::Unit, sheet::Sheet, text, ti3};

const IS_A_RAMP: &str = "this is a grey ramp, and `fit` needs voltages. Give it to `display-chips \
                         tune`, with the table that was loaded when it was measured";
const IS_TOO_LARGE: &str = "If it is in millivolts, put mV in its heading, or give --millivolts. \
                            If it is a grey level, use `display-chips tune`";

#[derive(Args)]
pub struct SweepOptions {
    /// A CSV or text file of the voltage across a cell, and the light that it passes
    pub sweep: PathBuf,
    /// The voltage's column, by its heading or its number from 1 [default: found from the headings]
    #[arg(long, value_name = "COLUMN")]
    voltage_column: Option<String>,
    /// The transmission's column, likewise
    #[arg(long, value_name = "COLUMN")]
    transmission_column: Option<String>,
    /// Take voltages as millivolts where the file states no unit
    #[arg(long)]
    millivolts: bool,
}

pub struct Sweep {
    /// Drive and light, by rising drive.
    pub points: Vec<(Voltage, f64)>,
    pub is_in_nits: bool,
    /// Says which columns the points are from.
    pub source: String,
    pub warnings: Vec<String>,
}

impl SweepOptions {
    pub fn read(&self) -> Result<Sweep> {
        let text = text::read(&self.sweep)?;
        ensure!(!ti3::is_ti3(&text), IS_A_RAMP);
        let sheet = Sheet::parse(&text)?;
        let (voltage, light) = (
            self.voltage_column.as_deref(),
            self.transmission_column.as_deref(),
        );
        let is_ramp = matches!(named_input(&sheet), Some(Input::Grey));
        ensure!(voltage.is_some() || !is_ramp, IS_A_RAMP);
        let voltage = voltage
            .map(|name| columns::find(&sheet, name))
            .transpose()?;
        let columns = Columns::choose(&sheet, Input::Voltage, voltage, light)?;

        let unit = stated_unit(sheet.heading(columns.input)).unwrap_or(match self.millivolts {
            true => Unit::Millivolts,
            false => Unit::Volts,
        });
        let mut warnings = columns.warnings.clone();
        let readings = light::readings(&sheet, &columns, &mut warnings)?;
        let point =
            |reading: Reading<'_>| Ok((reading.input.voltage(unit, IS_TOO_LARGE)?, reading.light));
        let mut points: Vec<_> = readings.into_iter().map(point).collect::<Result<_>>()?;
        points.sort_by_key(|point| point.0);
        ensure!(
            (points.last()).is_some_and(|(v, _)| f64::from(v.microvolts()) > OFFSET_MICROVOLTS),
            "no voltage is over 50 mV. Check the unit, and save the file with no thousands separator"
        );
        Ok(Sweep {
            points,
            is_in_nits: columns.light_is_in_nits(&sheet),
            source: columns.source(&sheet),
            warnings,
        })
    }
}
