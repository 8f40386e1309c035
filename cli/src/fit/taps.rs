//! The column driver's taps, and the table that puts each on the target.

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, value_parser};
use display_chips::Voltage;
use display_chips::gamma::{CurveError, DEFAULT_TAPS, MAX_SUPPLY};

use crate::gamma::chip::{MOST_TAPS, Tap, first_crossed, volts};
use crate::gamma::model::Model;

/// The error in a drive that was solved for, in volts.
const ROUNDING: f64 = 1e-6;

#[derive(Args)]
pub struct TapOptions {
    /// The voltage half way between the two polarities: one for all taps, or one for each
    #[arg(long, alias = "center", value_name = "VOLTAGES")]
    #[arg(required = true, value_delimiter = ',')]
    centre: Vec<Voltage>,
    /// The grey level of each of the column driver's 2 to 9 taps, rising
    /// [default: 0,16,32,64,128,192,224,240,255, scaled to --bits]
    #[arg(long, value_name = "GREYS", value_delimiter = ',')]
    taps: Vec<u16>,
    /// The column driver's grey depth
    #[arg(long, default_value_t = 8, value_parser = value_parser!(u8).range(5..=16))]
    pub bits: u8,
}

/// A tap before it has a drive.
#[derive(Clone, Copy)]
pub struct Place {
    grey: u16,
    pub centre: Voltage,
}

impl TapOptions {
    pub fn white(&self) -> u16 {
        u16::MAX >> (16 - self.bits)
    }

    pub fn places(&self) -> Result<Vec<Place>> {
        let scale = |grey: u16| match grey {
            255 => self.white(),
            _ => (grey << 8) >> (16 - self.bits),
        };
        let greys = match self.taps[..] {
            [] => DEFAULT_TAPS.map(scale).to_vec(),
            _ => self.taps.clone(),
        };
        ensure!((2..=MOST_TAPS).contains(&greys.len()), CurveError::TapCount);
        for (index, &grey) in greys.iter().enumerate() {
            ensure!(
                grey <= self.white() && greys[..index].last() < Some(&grey),
                "--taps must rise, up to {} for --bits {}; {grey} does not fit",
                self.white(),
                self.bits,
            );
        }
        ensure!(
            [1, greys.len()].contains(&self.centre.len()),
            CurveError::CentreCount
        );
        let places = greys.into_iter().zip(self.centre.iter().cycle());
        Ok(places
            .map(|(grey, &centre)| Place { grey, centre })
            .collect())
    }
}

/// The table that has each tap on the target.
pub fn on_target(model: &Model<'_>, places: &[Place]) -> Result<Vec<Tap>> {
    let chip = model.chip;
    let drives = places
        .iter()
        .map(|place| (place, model.ideal_drive(place.grey)));
    let mut widest_first: Vec<_> = drives.clone().collect();
    widest_first.sort_by(|a, b| b.1.total_cmp(&a.1));
    for (&Place { grey, centre }, drive) in widest_first {
        let reach = chip
            .reach(centre)
            .context("--centre must be between --refl and --refh")?;
        let or_widen = match 2.0 * drive <= volts(MAX_SUPPLY) {
            true => ", or widen --refl and --refh, or move --centre",
            false => "; no references reach the whole of it",
        };
        ensure!(
            drive <= volts(reach) + ROUNDING,
            "grey {grey} needs a drive of {drive:.3} V, but the references leave {reach} on each \
             side of --centre. Give --to {} to use the sweep that far{or_widen}",
            volts(reach)
        );
    }
    let taps = drives.map(|(place, drive)| chip.tap(place.grey, volts(place.centre), drive));
    let taps: Vec<Tap> = taps.collect();
    if let Some(tap) = first_crossed(&taps) {
        bail!(
            "the centres put the voltages out of order at grey {}",
            tap.grey
        );
    }
    Ok(taps)
}
