//! The table that was in the chip while the ramp was measured.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use display_chips::gamma::CurveError;

use crate::gamma::chip::{Chip, MOST_TAPS, Tap, first_crossed, volts};
use crate::gamma::listing::{self, Listing};
use crate::readings::columns::{starting_with, stated_unit};
use crate::readings::values::{self, Value};
use crate::readings::{number::Unit, sheet::Sheet, text};

const FORMS: &str = "--loaded takes the output of `fit` or `tune`, or a row for each tap under the \
                     heading grey,upper,lower";

pub fn read(path: &Path, chip: &Chip) -> Result<Listing> {
    let text = text::read(path)?;
    ensure!(
        !text.trim().is_empty(),
        "the file is empty. A shell empties the file after > first, so give the new table another name"
    );
    let mut listing = match listing::is_listing(&text) {
        true => listing::read(&text, chip)?,
        false => Listing {
            taps: rows(&text, chip)?,
            ..Listing::default()
        },
    };
    let taps = &mut listing.taps;
    taps.sort_by_key(|tap| tap.grey);
    ensure!((2..=MOST_TAPS).contains(&taps.len()), CurveError::TapCount);
    if let Some(pair) = taps.windows(2).find(|pair| pair[0].grey == pair[1].grey) {
        bail!("grey {} is there twice", pair[0].grey);
    }
    if let Some(tap) = taps.iter().find(|tap| tap.upper < tap.lower) {
        bail!("at grey {} the upper voltage is below the lower", tap.grey);
    }
    if let Some(tap) = first_crossed(taps) {
        bail!("the voltages are out of order at grey {}", tap.grey);
    }
    ensure!(
        taps[0].span() != taps[taps.len() - 1].span(),
        "every tap has the same drive"
    );
    Ok(listing)
}

/// From a table in volts.
fn rows(text: &str, chip: &Chip) -> Result<Vec<Tap>> {
    let sheet = Sheet::parse(text).context(FORMS)?;
    let column = |starts: &[&str]| starting_with(&sheet, starts).context(FORMS);
    let columns = [
        column(&["grey", "gray"])?,
        column(&["upper"])?,
        column(&["lower"])?,
    ];
    let [greys, uppers, lowers] = values::of_columns(&sheet, columns)?;
    let code = |cell: Value<'_>, column: usize| {
        let unit = stated_unit(&sheet, column).unwrap_or(Unit::Volts);
        let voltage = cell.voltage(unit, "Give volts and not codes, or put mV in its heading")?;
        ensure!(
            (chip.low..=chip.high).contains(&voltage),
            "line {}: {voltage} is outside --refl and --refh",
            cell.line
        );
        Ok(chip.code(volts(voltage)))
    };
    let tap = |row: usize| {
        let Value {
            line, text, value, ..
        } = greys[row];
        let grey = value as u16;
        ensure!(
            f64::from(grey) == value,
            "line {line}: {text:?} is no grey level"
        );
        let (upper, lower) = (
            code(uppers[row], columns[1])?,
            code(lowers[row], columns[2])?,
        );
        Ok(Tap { grey, upper, lower })
    };
    (0..greys.len()).map(tap).collect()
}
