//! From columns of cells to numbers, with a damaged row named by its line.

use anyhow::{Context, Result, bail, ensure};
use display_chips::Voltage;

use super::number::{DecimalMark, Number, Unit};
use super::row::{Place, Row};
use super::sheet::Sheet;

/// No liquid-crystal cell takes more than 50 V, so a larger value has the wrong unit.
const MOST_MICROVOLTS: f64 = 50e6;
/// A voltmeter's offset can take a reading this far from zero.
pub const OFFSET_MICROVOLTS: f64 = 50e3;

#[derive(Clone, Copy)]
struct Cell<'a> {
    place: Place,
    text: &'a str,
    number: Number,
}

/// A cell, once its decimal mark is known.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub place: Place,
    pub text: &'a str,
    pub value: f64,
    pub unit: Option<Unit>,
}

impl Value<'_> {
    /// `unit` applies if the cell states none. `cure` is the advice for a value that is too large.
    pub fn voltage(self, unit: Unit, cure: &str) -> Result<Voltage> {
        let Self { place, text, .. } = self;
        let scale = self.unit.unwrap_or(unit).microvolts();
        let microvolts =
            self.value * scale.with_context(|| format!("{place}: {text:?} is no voltage"))?;
        ensure!(
            microvolts <= MOST_MICROVOLTS,
            "{place}: the voltage {text:?} is over 50 V. {cure}"
        );
        ensure!(
            microvolts >= -OFFSET_MICROVOLTS,
            "{place}: the voltage {text:?} is negative. Give the size of the voltage across \
             the cell, for one polarity"
        );
        Ok(Voltage::from_microvolts(microvolts.max(0.0).round() as u32))
    }
}

/// For each row, its value in each of `columns`. A cell that `is_missing` has none.
pub fn of_rows<'a>(
    sheet: &'a Sheet,
    columns: &[usize],
    is_missing: impl Fn(usize, &str) -> bool,
) -> Result<Vec<Vec<Option<Value<'a>>>>> {
    require_even_rows(sheet)?;
    let mut all = Vec::new();
    for &column in columns {
        require_one_unit(sheet, column)?;
        let is_given = |row: &&Row| !is_missing(column, row.cell(column));
        let cells = sheet.rows.iter().filter(is_given);
        all.push(
            cells
                .map(|row| cell(sheet, row, column))
                .collect::<Result<Vec<_>>>()?,
        );
    }
    let beside = all.concat();
    let mut rows = vec![Vec::new(); sheet.rows.len()];
    for cells in &all {
        let mut values = values(cells, &beside)?.into_iter().peekable();
        for (found, row) in rows.iter_mut().zip(&sheet.rows) {
            found.push(values.next_if(|value| value.place == row.place));
        }
    }
    Ok(rows)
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
            "{}: {} cells, but the table has {width} columns. Give each column a heading, \
             and with decimal commas use semicolons between the cells",
            row.place,
            row.cells.len()
        ),
    }
}

/// A meter that changes range writes the unit after each reading, in a cell of its own.
fn require_one_unit(sheet: &Sheet, column: usize) -> Result<()> {
    let is_unit = |cell: &str| {
        let symbol = cell.strip_prefix(['p', 'n', 'u', 'µ', 'μ', 'm', 'k']);
        // A cell such as V1 names a pin, and is no unit.
        let ends_a_word = |rest: &str| !rest.starts_with(|c: char| c.is_ascii_digit());
        ["V", "A", "W", "lx", "lux", "cd"].iter().any(|unit| {
            symbol
                .unwrap_or(cell)
                .strip_prefix(unit)
                .is_some_and(ends_a_word)
        })
    };
    let units = sheet
        .rows
        .iter()
        .map(|row| (row.place, row.cell(column + 1)));
    if !units.clone().all(|(_, cell)| is_unit(cell)) {
        return Ok(());
    }
    for ((_, above), (place, unit)) in units.clone().zip(units.skip(1)) {
        ensure!(
            unit == above,
            "{place}: the unit of {} changes from {above:?} to {unit:?}. Save it in one unit",
            sheet.describe(column)
        );
    }
    Ok(())
}

fn cell<'a>(sheet: &Sheet, row: &'a Row, column: usize) -> Result<Cell<'a>> {
    let (place, text) = (row.place, row.cell(column));
    let number = Number::parse(text).with_context(|| {
        let column = sheet.describe(column);
        match text {
            "" => format!("{place}: {column} is empty"),
            _ => {
                let start: String = text.chars().take(40).collect();
                format!("{place}: {start:?} in {column} is not a number")
            }
        }
    })?;
    Ok(Cell {
        place,
        text,
        number,
    })
}

/// A column's values. If its own numbers leave the decimal mark open, those `beside` it decide.
fn values<'a>(cells: &[Cell<'a>], beside: &[Cell<'_>]) -> Result<Vec<Value<'a>>> {
    let proof = cells
        .iter()
        .chain(beside)
        .find_map(|cell| cell.number.proves());
    let mark = proof.map_or_else(|| unproven_mark(cells), Ok)?;
    let values = cells.iter().map(
        |&Cell {
             place,
             text,
             number,
         }| {
            let value = number.value(mark).with_context(|| {
                format!("{place}: {text:?} has another decimal mark than the lines above it")
            })?;
            Ok(Value {
                place,
                text,
                value,
                unit: number.unit,
            })
        },
    );
    values.collect()
}

/// For a column whose numbers are each whole or like `1,250`. If all are like `1,250`, they are taken
/// to have three decimals.
fn unproven_mark(cells: &[Cell<'_>]) -> Result<DecimalMark> {
    let doubtful = |cell: &Cell<'_>| {
        Some((
            cell.number.doubtful_mark()?,
            cell.place,
            cell.text.to_owned(),
        ))
    };
    let Some((mark, place, text)) = cells.iter().find_map(doubtful) else {
        return Ok(DecimalMark::Point);
    };
    ensure!(
        cells
            .iter()
            .all(|cell| cell.number.doubtful_mark() == Some(mark)),
        "{place}: {text:?} could be a fraction or thousands. Save the file with no thousands \
         separator, or with four decimals"
    );
    Ok(mark)
}
