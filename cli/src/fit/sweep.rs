//! From two columns of cells to the points that the library fits.

use anyhow::{Context, Result, bail, ensure};
use display_chips::Voltage;

use super::columns::{Columns, describe};
use super::number::{DecimalMark, Number, Unit};
use super::sheet::{Row, Sheet};

/// The brightest reading becomes this, so that every unit of transmission gives the same points.
pub const FULL_SCALE: u32 = 1_000_000_000;

/// No cell takes more, so a larger value has the wrong unit.
const MOST_MICROVOLTS: f64 = 50e6;
/// A meter's offset. A sweep that stays under it has the wrong unit too.
const OFFSET_MICROVOLTS: f64 = 50e3;
/// How far below zero a sensor's offset and noise can take a reading, as a share of the brightest.
const DARK_OFFSET: f64 = 0.1;
/// Instruments that follow SCPI write 9.9E+37 for an overload, and 9.91E+37 for no reading.
const OVERLOAD: f64 = 9e37;

#[derive(Clone, Copy)]
struct Cell<'a> {
    line: usize,
    text: &'a str,
    number: Number,
}

/// `unit` is that of voltages whose cell and heading state none.
pub fn points(sheet: &Sheet, columns: Columns, unit: Unit) -> Result<Vec<(Voltage, u32)>> {
    require_even_rows(sheet)?;
    require_one_unit(sheet, columns.voltage)?;
    require_one_unit(sheet, columns.transmission)?;
    let volts = cells(sheet, columns.voltage)?;
    let light = cells(sheet, columns.transmission)?;
    let unit = columns.voltage_unit(sheet).unwrap_or(unit);
    let voltages = voltages(&volts, &values(&volts, &light)?, unit)?;
    let transmissions = transmissions(&light, &values(&light, &volts)?)?;
    Ok(voltages.into_iter().zip(transmissions).collect())
}

/// A number with a bare decimal comma splits into two cells, and shifts those after it.
fn require_even_rows(sheet: &Sheet) -> Result<()> {
    let last_numeric = sheet.numeric.last().map_or(0, |last| last + 1);
    let width = match sheet.headings.len() {
        0 => last_numeric,
        headings => headings,
    };
    let overflows = |row: &&Row| Number::parse(row.cell(width)).is_some();
    match sheet.rows.iter().find(overflows) {
        None => Ok(()),
        Some(row) => bail!(
            "line {}: {} cells, but the table has {width} columns. Give each column a heading, \
             and with decimal commas use semicolons between the cells",
            row.line,
            row.cells.len()
        ),
    }
}

/// A meter that changes range writes the unit after each reading, in a cell of its own.
fn require_one_unit(sheet: &Sheet, column: usize) -> Result<()> {
    let is_unit = |cell: &str| {
        let symbol = cell.strip_prefix(['p', 'n', 'u', 'µ', 'μ', 'm', 'k']);
        ["V", "A", "W", "lx", "lux", "cd"]
            .iter()
            .any(|unit| symbol.unwrap_or(cell).starts_with(unit))
    };
    let units = sheet
        .rows
        .iter()
        .map(|row| (row.line, row.cell(column + 1)));
    if !units.clone().all(|(_, cell)| is_unit(cell)) {
        return Ok(());
    }
    for ((_, above), (line, unit)) in units.clone().zip(units.skip(1)) {
        ensure!(
            unit == above,
            "line {line}: the unit of {} changes from {above:?} to {unit:?}. Save it in one unit",
            describe(sheet, column)
        );
    }
    Ok(())
}

fn cells(sheet: &Sheet, column: usize) -> Result<Vec<Cell<'_>>> {
    let cells = sheet.rows.iter().map(|row| {
        let (line, text) = (row.line, row.cell(column));
        let number = Number::parse(text).with_context(|| {
            let column = describe(sheet, column);
            match text {
                "" => format!("line {line}: {column} is empty"),
                _ => {
                    let start: String = text.chars().take(40).collect();
                    format!("line {line}: {start:?} in {column} is not a number")
                }
            }
        })?;
        Ok(Cell { line, text, number })
    });
    cells.collect()
}

/// A column's values. If its own numbers leave the decimal mark open, those `beside` it decide.
fn values(cells: &[Cell<'_>], beside: &[Cell<'_>]) -> Result<Vec<f64>> {
    let proof = cells
        .iter()
        .chain(beside)
        .find_map(|cell| cell.number.proves());
    let mark = proof.map_or_else(|| unproven_mark(cells), Ok)?;
    let values = cells.iter().map(|&Cell { line, text, number }| {
        number.value(mark).with_context(|| {
            format!("line {line}: {text:?} has another decimal mark than the lines above it")
        })
    });
    values.collect()
}

/// Every number is whole, or like `1,250`. If all are like that, they have three decimals.
fn unproven_mark(cells: &[Cell<'_>]) -> Result<DecimalMark> {
    let doubtful = |cell: &Cell<'_>| {
        Some((
            cell.number.doubtful_mark()?,
            cell.line,
            cell.text.to_owned(),
        ))
    };
    let Some((mark, line, text)) = cells.iter().find_map(doubtful) else {
        return Ok(DecimalMark::Point);
    };
    ensure!(
        cells
            .iter()
            .all(|cell| cell.number.doubtful_mark() == Some(mark)),
        "line {line}: {text:?} could be a fraction or thousands. Save the file with no thousands \
         separator, or with four decimals"
    );
    Ok(mark)
}

fn voltages(cells: &[Cell<'_>], values: &[f64], unit: Unit) -> Result<Vec<Voltage>> {
    let mut voltages = Vec::new();
    for (&Cell { line, text, number }, value) in cells.iter().zip(values) {
        let scale = number.unit.unwrap_or(unit).microvolts();
        let microvolts =
            value * scale.with_context(|| format!("line {line}: {text:?} is no voltage"))?;
        ensure!(
            microvolts <= MOST_MICROVOLTS,
            "line {line}: the voltage {text:?} is over 50 V. If it is in millivolts, put mV in \
             its heading, or give --millivolts"
        );
        ensure!(
            microvolts >= -OFFSET_MICROVOLTS,
            "line {line}: the voltage {text:?} is negative. Give the size of the voltage across \
             the cell, for one polarity"
        );
        voltages.push(Voltage::from_microvolts(microvolts.max(0.0).round() as u32));
    }
    ensure!(
        voltages
            .iter()
            .any(|v| f64::from(v.microvolts()) > OFFSET_MICROVOLTS),
        "no voltage is over 50 mV. Check the unit, and save the file with no thousands separator"
    );
    Ok(voltages)
}

fn transmissions(cells: &[Cell<'_>], values: &[f64]) -> Result<Vec<u32>> {
    let brightest = values.iter().copied().fold(0.0, f64::max);
    let darkest = values.iter().copied().fold(0.0, f64::min);
    for (&Cell { line, text, number }, &value) in cells.iter().zip(values) {
        ensure!(
            value.abs() < OVERLOAD,
            "line {line}: {text:?} is an instrument's mark for an overload, and no reading"
        );
        ensure!(
            number.unit == cells[0].number.unit,
            "line {line}: {text:?} has another unit than {:?} on line {}",
            cells[0].text,
            cells[0].line
        );
        ensure!(
            value >= -DARK_OFFSET * brightest,
            "line {line}: the transmission {text:?} is far below zero. It must be in a linear \
             unit, and rise with the light"
        );
    }
    // Black is the darkest point whatever its value, so an offset changes nothing.
    let share = |value: &f64| (value - darkest) / (brightest - darkest);
    let scaled = |value| (share(value) * f64::from(FULL_SCALE)).round() as u32;
    Ok(values.iter().map(scaled).collect())
}
