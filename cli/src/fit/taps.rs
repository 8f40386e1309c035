//! The column driver's taps, and the table that puts each on the target.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use display_chips::Voltage;
use display_chips::gamma::{CurveError, DEFAULT_TAPS, MAX_SUPPLY};

use crate::gamma::chip::{Chip, MOST_TAPS, Tap, first_crossed, volts};
use crate::gamma::model::Model;
use crate::table::{Table, TableOptions, require_black_to_white, white_of};

/// How far a calculated drive may be off, in volts.
const ROUNDING: f64 = 1e-6;

#[derive(Args)]
pub struct TapOptions {
    /// The voltage half way between the two polarities: one for all taps, or one for each
    #[arg(long, alias = "center", value_name = "VOLTAGES")]
    #[arg(required_unless_present = "loaded", value_delimiter = ',')]
    centre: Vec<Voltage>,
    /// A table of this board, from which to take the taps, their centres and the wiring
    #[arg(long, value_name = "FILE")]
    loaded: Option<PathBuf>,
    #[command(flatten)]
    table: TableOptions,
}

/// A tap's grey level and centre, before its drive is chosen.
#[derive(Clone, Copy)]
pub struct Place {
    grey: u16,
    pub centre: Voltage,
}

/// What is known of the board before the fit.
pub struct Board {
    pub loaded: Option<Table>,
    pub bits: u8,
    pub places: Vec<Place>,
}

impl TapOptions {
    pub fn board(&self, chip: &Chip) -> Result<Board> {
        let read = |path: &PathBuf| Table::read(path, chip, &self.table);
        let loaded = self.loaded.as_ref().map(read).transpose()?;
        let mut centres = self.centre.clone();
        let (bits, greys) = match &loaded {
            Some(table) => {
                table.require_taps()?;
                let taps = table.taps();
                let microvolts = |tap: &Tap| (chip.centre(*tap) * 1e6).round() as u32;
                if centres.is_empty() {
                    centres.extend(taps.iter().map(microvolts).map(Voltage::from_microvolts));
                }
                (table.bits, taps.iter().map(|tap| tap.grey).collect())
            }
            None => {
                let bits = self.table.bits.unwrap_or(8);
                (bits, self.greys(bits)?)
            }
        };
        ensure!(
            [1, greys.len()].contains(&centres.len()),
            CurveError::CentreCount
        );
        let places = greys.into_iter().zip(centres.iter().cycle());
        let places = places
            .map(|(grey, &centre)| Place { grey, centre })
            .collect();
        Ok(Board {
            loaded,
            bits,
            places,
        })
    }

    fn greys(&self, bits: u8) -> Result<Vec<u16>> {
        let white = white_of(bits);
        let scale = |grey: u16| match grey {
            255 => white,
            _ => (grey << 8) >> (16 - bits),
        };
        let greys = match self.table.taps[..] {
            [] => DEFAULT_TAPS.map(scale).to_vec(),
            _ => self.table.taps.clone(),
        };
        ensure!((2..=MOST_TAPS).contains(&greys.len()), CurveError::TapCount);
        for (index, &grey) in greys.iter().enumerate() {
            ensure!(
                grey <= white && greys[..index].last() < Some(&grey),
                "--taps must rise, up to {white} for --bits {bits}; {grey} does not fit",
            );
        }
        require_black_to_white(greys[0], greys[greys.len() - 1], bits)?;
        Ok(greys)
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
    if let Some([_, tap]) = first_crossed(&taps) {
        bail!(
            "the centres put the voltages out of order at grey {}",
            tap.grey
        );
    }
    Ok(taps)
}
