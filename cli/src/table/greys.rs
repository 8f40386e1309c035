//! The ways in which a table writes its grey levels.

use anyhow::{Result, bail, ensure};

use super::white_of;
use crate::readings::headings::{self, has_word_starting};
use crate::readings::{number::Unit, row::Row, sheet::Sheet, values::Value};

/// Datasheets write a grey level as `1FH`, `0x1F` or `L31`, or in bare hex under a heading that says so.
pub fn spell_greys_in_decimal(sheet: &mut Sheet, column: usize) -> Result<()> {
    let hex_digits = |cell: &str| {
        let cell = cell.to_lowercase();
        cell.strip_prefix("0x")
            .or(cell.strip_suffix('h'))
            .map(str::to_owned)
    };
    let is_all_hex = has_word_starting(sheet.heading(column), &["hex"]);
    let has_hex = sheet
        .rows
        .iter()
        .any(|row| hex_digits(row.cell(column)).is_some());
    let is_bare = |row: &&Row| row.cell(column).parse::<u32>().is_ok_and(|level| level > 9);
    if let Some(row) = sheet
        .rows
        .iter()
        .find(is_bare)
        .filter(|_| has_hex && !is_all_hex)
    {
        bail!(
            "{}: {:?} could be hex or decimal. Write every grey level in one way",
            row.place,
            row.cell(column)
        );
    }
    for cell in sheet
        .rows
        .iter_mut()
        .filter_map(|row| row.cells.get_mut(column))
    {
        let level = match hex_digits(cell).or(is_all_hex.then(|| cell.clone())) {
            Some(digits) => u32::from_str_radix(&digits, 16).ok(),
            None => cell
                .strip_prefix(['L', 'l', 'G', 'g'])
                .and_then(|level| level.parse().ok()),
        };
        if let Some(level) = level {
            *cell = level.to_string();
        }
    }
    Ok(())
}

/// The number that stands for white, 1 or 100, if the grey levels are shares of white.
pub fn full_scale(greys: &[Option<Value<'_>>], heading: &str) -> Option<f64> {
    let cells = || greys.iter().flatten();
    if headings::is_in_percent(heading) || cells().any(|cell| cell.unit == Some(Unit::Percent)) {
        return Some(100.0);
    }
    (cells().map(|cell| cell.value).reduce(f64::max)).filter(|&highest| highest == 1.0)
}

/// For a grey level that is a share of white, `scale` is the number that stands for white, and the
/// depth.
pub fn level(cell: Value<'_>, scale: Option<(f64, u8)>) -> Result<u16> {
    let level = match scale {
        Some((white, bits)) => (cell.value / white * f64::from(white_of(bits))).round(),
        None => cell.value,
    };
    ensure!(
        f64::from(level as u16) == level,
        "{}: {:?} is no grey level",
        cell.place,
        cell.text
    );
    Ok(level as u16)
}
