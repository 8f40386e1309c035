//! From columns of cells to numbers, with a damaged row named by its line.

use anyhow::{Context, Result, bail, ensure};
use display_chips::Voltage;

use super::columns::{Columns, describe};
use super::number::{DecimalMark, Number, Unit};
use super::sheet::{Row, Sheet};

/// No cell takes more, so a larger value has the wrong unit.
const MOST_MICROVOLTS: f64 = 50e6;
/// A meter's offset.
pub const OFFSET_MICROVOLTS: f64 = 50e3;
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

/// A cell, once its decimal mark is known.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub line: usize,
    pub text: &'a str,
    pub value: f64,
    pub unit: Option<Unit>,
}

impl Value<'_> {
    /// `unit` holds if the cell states none. `cure` is the advice for a value that is too large.
    pub fn voltage(self, unit: Unit, cure: &str) -> Result<Voltage> {
        let Self { line, text, .. } = self;
        let scale = self.unit.unwrap_or(unit).microvolts();
        let microvolts =
            self.value * scale.with_context(|| format!("line {line}: {text:?} is no voltage"))?;
        ensure!(
            microvolts <= MOST_MICROVOLTS,
            "line {line}: the voltage {text:?} is over 50 V. {cure}"
        );
        ensure!(
            microvolts >= -OFFSET_MICROVOLTS,
            "line {line}: the voltage {text:?} is negative. Give the size of the voltage across \
             the cell, for one polarity"
        );
        Ok(Voltage::from_microvolts(microvolts.max(0.0).round() as u32))
    }
}

/// The values in each of `columns`, row by row.
pub fn of_columns<const N: usize>(
    sheet: &Sheet,
    columns: [usize; N],
) -> Result<[Vec<Value<'_>>; N]> {
    require_even_rows(sheet)?;
    let mut all = Vec::new();
    for column in columns {
        require_one_unit(sheet, column)?;
        all.push(cells(sheet, column)?);
    }
    let beside = all.concat();
    let mut found = columns.map(|_| Vec::new());
    for (found, cells) in found.iter_mut().zip(&all) {
        *found = values(cells, &beside)?;
    }
    Ok(found)
}

/// The inputs, and the light at each. No light is below zero.
pub fn measurements(sheet: &Sheet, columns: Columns) -> Result<(Vec<Value<'_>>, Vec<f64>)> {
    let [inputs, light] = of_columns(sheet, [columns.input, columns.light])?;
    let brightest = light.iter().map(|cell| cell.value).fold(0.0, f64::max);
    let darkest = light.iter().map(|cell| cell.value).fold(0.0, f64::min);
    for cell in &light {
        let Value { line, text, .. } = cell;
        ensure!(
            cell.value.abs() < OVERLOAD,
            "line {line}: {text:?} is an instrument's mark for an overload, and no reading"
        );
        ensure!(
            cell.unit == light[0].unit,
            "line {line}: {text:?} has another unit than {:?} on line {}",
            light[0].text,
            light[0].line
        );
        ensure!(
            cell.value >= -DARK_OFFSET * brightest,
            "line {line}: the {} {text:?} is far below zero. It must be in a linear unit, and \
             rise with the light",
            columns.light_name()
        );
    }
    Ok((
        inputs,
        light.iter().map(|cell| cell.value - darkest).collect(),
    ))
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
fn values<'a>(cells: &[Cell<'a>], beside: &[Cell<'_>]) -> Result<Vec<Value<'a>>> {
    let proof = cells
        .iter()
        .chain(beside)
        .find_map(|cell| cell.number.proves());
    let mark = proof.map_or_else(|| unproven_mark(cells), Ok)?;
    let values = cells.iter().map(|&Cell { line, text, number }| {
        let value = number.value(mark).with_context(|| {
            format!("line {line}: {text:?} has another decimal mark than the lines above it")
        })?;
        Ok(Value {
            line,
            text,
            value,
            unit: number.unit,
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
