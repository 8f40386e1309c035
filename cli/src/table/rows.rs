//! A table in rows: the table file, a panel maker's list, or a row for each tap.

use anyhow::{Context, Result, bail, ensure};

use super::assemble::{Draft, Entry};
use super::columns::{Columns, FORMS, channel, is_heading, is_vcom};
use super::greys::{full_scale, level, spell_greys_in_decimal};
use super::heading::Heading;
use crate::gamma::chip::{Chip, Name, volts};
use crate::readings::headings;
use crate::readings::values::{self, Value};
use crate::readings::{
    number::Unit,
    row::{Place, Row},
    sheet::Sheet,
};

/// How far a voltage that was written with four decimals can fall outside the references.
const ROUNDING: f64 = 1e-4;

pub fn read(text: &str, chip: &Chip, bits: Option<u8>) -> Result<Draft> {
    let (above, mut sheet) = Sheet::under_heading(text, is_heading).context(FORMS)?;
    let mut skipped: Vec<(Place, String)> = (1..)
        .map(Place::Line)
        .zip(above.lines().map(String::from))
        .collect();
    while let Some(row) = sheet.rows.last().filter(|row| row.numeric.is_empty()) {
        skipped.push((row.place, row.cells.join(",") + ","));
        sheet.rows.pop();
    }
    let columns = Columns::find(&sheet)?;
    for (place, text) in &skipped {
        ensure!(
            !columns.could_have_row(text),
            "{place}: this names an output, but is no whole row under the headings. Mend it, or put # before it"
        );
    }
    // Only the table file's comments are known to be about the table, and not about the panel.
    let mut heading = match columns.channel {
        Some(_) => Heading::in_any_words(&above)?,
        None => Heading::in_own_words(&above)?,
    };
    if let Some(column) = columns.grey {
        spell_greys_in_decimal(&mut sheet, column)?;
    }

    let wanted: Vec<usize> = columns
        .voltages
        .iter()
        .copied()
        .chain(columns.grey)
        .collect();
    let has_no_grey = |column: usize, cell: &str| {
        Some(column) == columns.grey && ["", "-", "spare", "vcom"].contains(&&*cell.to_lowercase())
    };
    let rows = values::of_rows(&sheet, &wanted, has_no_grey)?;
    let greys = rows.iter().map(|row| *row.get(columns.voltages.len())?);
    let greys: Vec<Option<Value<'_>>> = greys.collect();
    let grey_heading = columns.grey.map_or("", |column| sheet.heading(column));
    let full_scale = full_scale(&greys, grey_heading);
    if full_scale.is_some() {
        heading.bits = bits.or(heading.bits).or(Some(8));
    }
    let scale = full_scale.zip(heading.bits);

    let (mut entries, mut vcom) = (Vec::new(), None);
    for ((row, values), grey) in sheet.rows.iter().zip(&rows).zip(greys) {
        let place = row.place;
        let cells = columns.voltages.iter().zip(values.iter().flatten());
        let codes = cells.map(|(&column, &cell)| code(cell, unit(&sheet, row, column), chip));
        let codes: Vec<u16> = codes.collect::<Result<_>>()?;
        if is_vcom(row) {
            ensure!(
                chip.name == Name::El5625,
                "{place}: the {} has no VCOM output. Remove this row, or name the channel that \
                 drives VCOM in its place",
                chip.name
            );
            ensure!(grey.is_none(), "{place}: VCOM cannot have a grey level");
            ensure!(
                codes.iter().all(|&code| code == codes[0]),
                "{place}: VCOM has two voltages"
            );
            ensure!(
                vcom.replace(codes[0]).is_none(),
                "{place}: VCOM is there twice"
            );
            continue;
        }
        let grey = grey.map(|cell| level(cell, scale)).transpose()?;
        if let (&[upper, lower], Some(grey)) = (&codes[..], grey) {
            ensure!(
                upper >= lower,
                "{place}: at grey {grey} the upper voltage is below the lower"
            );
        }
        let channel = columns.channel.map(|column| {
            let name = row.cell(column);
            channel(name).with_context(|| {
                format!(
                    "{place}: {name:?} is no channel. The channels are A to R, and VCOM. If these \
                     are the column driver's pins, head their column pin"
                )
            })
        });
        let channel = channel.transpose()?;
        entries.extend(codes.iter().map(|&code| Entry {
            place,
            channel,
            grey,
            code,
        }));
    }
    if columns.grey.is_none() && columns.channel.is_none() && columns.voltages.len() == 1 {
        require_pin_order(&sheet, &entries)?;
    }
    Ok(Draft {
        heading,
        entries,
        vcom,
    })
}

/// The unit in a column's heading, or else in a later cell of the row.
fn unit(sheet: &Sheet, row: &Row, column: usize) -> Unit {
    let beside = || {
        row.cells
            .iter()
            .skip(column)
            .find_map(|cell| Unit::named(cell))
    };
    let stated = headings::stated_unit(sheet.heading(column)).filter(|&unit| unit != Unit::Volts);
    stated.or_else(beside).unwrap_or(Unit::Volts)
}

fn code(cell: Value<'_>, unit: Unit, chip: &Chip) -> Result<u16> {
    let voltage = cell.voltage(unit, "Give volts and not codes, or put mV in its heading")?;
    ensure!(
        (volts(chip.low) - ROUNDING..=volts(chip.high) + ROUNDING).contains(&volts(voltage)),
        "{}: {voltage} is outside --refl and --refh",
        cell.place
    );
    Ok(chip.code(volts(voltage)))
}

/// Sorting a list with no grey levels would hide a typing error, so its pins must be in order.
fn require_pin_order(sheet: &Sheet, entries: &[Entry]) -> Result<()> {
    let pin_number = |row: &Row| {
        let name = row
            .cell(0)
            .trim_start_matches(|c: char| !c.is_ascii_digit());
        name.parse::<u32>().ok()
    };
    let rows = sheet.rows.iter().filter(|row| !is_vcom(row));
    let mut pins: Vec<_> = rows.map(pin_number).zip(entries).collect();
    if pins.iter().all(|(number, _)| number.is_some()) {
        pins.sort_by_key(|&(number, _)| number);
    }
    let falls = pins.first().map(|pin| pin.1.code) > pins.last().map(|pin| pin.1.code);
    let turns = |pair: &&[(_, &Entry)]| {
        pair[0].1.code != pair[1].1.code && (pair[0].1.code > pair[1].1.code) != falls
    };
    match pins.windows(2).find(turns) {
        Some(pair) => bail!(
            "{}: the voltages are out of order between here and {}",
            pair[1].1.place,
            pair[0].1.place
        ),
        None => Ok(()),
    }
}
