//! A table in rows: the table file, a panel maker's list, or a row for each tap.

use anyhow::{Context, Result, bail, ensure};
use display_chips::gamma::Channel;

use super::assemble::{Draft, Entry};
use super::heading::Heading;
use super::white_of;
use crate::gamma::chip::{Chip, Name, volts};
use crate::readings::headings::{self, has_word, has_word_starting, names_voltage};
use crate::readings::values::{self, Value};
use crate::readings::{number::Unit, row::Row, sheet::Sheet};

const FORMS: &str = "a table has a row for each channel under the heading channel,grey,volts, or a \
                     row for each tap under grey,upper,lower. It can also be a panel maker's list \
                     under pin,grey,volts, or the output of another command";
/// How far a voltage that was written with four decimals can fall outside the references.
const ROUNDING: f64 = 1e-4;

struct Columns {
    channel: Option<usize>,
    grey: Option<usize>,
    /// One, or the upper and the lower.
    voltages: Vec<usize>,
}

pub fn read(text: &str, chip: &Chip, bits: Option<u8>) -> Result<Draft> {
    let (above, mut sheet) = Sheet::under_heading(text, is_heading).context(FORMS)?;
    let is_closing_words = |row: &Row| {
        row.numeric.is_empty()
            && !is_vcom(row)
            && (row.cells.len() < 2 || channel(row.cell(0)).is_none())
    };
    while sheet.rows.last().is_some_and(is_closing_words) {
        sheet.rows.pop();
    }
    let columns = Columns::find(&sheet)?;
    // Only the table file's comments are known to be about the table, and not about the panel.
    let mut heading = match columns.channel {
        Some(_) => Heading::in_any_words(&above)?,
        None => Heading::in_own_words(&above)?,
    };
    if let Some(column) = columns.grey {
        spell_greys_in_decimal(&mut sheet, column);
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

impl Columns {
    fn find(sheet: &Sheet) -> Result<Self> {
        let numeric = |fits: fn(&str) -> bool| -> Vec<usize> {
            let columns = sheet.numeric.iter().copied();
            columns
                .filter(|&column| fits(sheet.heading(column)))
                .collect()
        };
        let named = |fits: fn(&str) -> bool| sheet.headings.iter().position(|name| fits(name));
        let voltages = match (&numeric(names_upper)[..], &numeric(names_lower)[..]) {
            (&[upper, ..], &[lower, ..]) if upper != lower => vec![upper, lower],
            _ => {
                let typical = numeric(names_typical);
                let voltages = if typical.is_empty() {
                    numeric(names_voltage)
                } else {
                    typical
                };
                let names: Vec<String> = voltages.iter().map(|&c| sheet.describe(c)).collect();
                ensure!(!names.is_empty(), FORMS);
                ensure!(
                    names.len() == 1,
                    "there are voltages in {}. Keep one, or head two of them upper and lower",
                    names.join(" and ")
                );
                voltages
            }
        };
        let holds_channels = |&column: &usize| {
            let mut channels: Vec<_> = sheet
                .rows
                .iter()
                .filter_map(|row| channel(row.cell(column)))
                .collect();
            channels.sort_unstable();
            channels.dedup();
            channels.len() > 2.max(sheet.rows.len() / 2)
        };
        let channel = (0..sheet.headings.len())
            .find(holds_channels)
            .or(named(names_channel));
        let is_free = |column: &usize| !voltages.contains(column) && Some(*column) != channel;
        let grey = [names_grey, headings::names_signal]
            .into_iter()
            .find_map(|fits| {
                (0..sheet.headings.len())
                    .filter(is_free)
                    .find(|&column| fits(sheet.heading(column)))
            });
        Ok(Self {
            channel: channel.filter(|_| voltages.len() == 1),
            grey,
            voltages,
        })
    }
}

fn is_heading(row: &Row) -> bool {
    let has = |names: fn(&str) -> bool| row.cells.iter().any(|cell| names(cell));
    let is_title_or_units = !row.could_be_headings() || row.is_units() && !has(names_key);
    !is_title_or_units && (has(names_voltage) || has(names_typical) || has(names_upper))
}

/// Whether this can head the column that tells the rows apart.
fn names_key(heading: &str) -> bool {
    names_grey(heading) || names_channel(heading) || has_word(heading, &["pin", "name", "symbol"])
}

fn names_channel(heading: &str) -> bool {
    has_word(heading, &["ch", "channel"])
}

fn names_grey(heading: &str) -> bool {
    has_word_starting(heading, &["grey", "gray"])
        || has_word(heading, &["data"])
        || headings::names_grey(heading)
}

/// A datasheet's column between its minimum and its maximum.
fn names_typical(heading: &str) -> bool {
    has_word(heading, &["typ", "typical"])
}

fn names_upper(heading: &str) -> bool {
    has_word_starting(heading, &["upper", "pos", "vpos"]) || heading.contains('+')
}

fn names_lower(heading: &str) -> bool {
    let name = heading.split([' ', '[']).next().unwrap_or_default();
    has_word_starting(heading, &["lower", "neg", "vneg"])
        || name.trim_end_matches(')').ends_with(['-', '−'])
}

/// From `C`, or the datasheet's name for its pin, `OUTC`.
fn channel(cell: &str) -> Option<usize> {
    cell.parse().ok().map(Channel::index)
}

/// A row for one of the 18 channels stays that, even if a note beside it says VCOM.
fn is_vcom(row: &Row) -> bool {
    let names_vcom = |cell: &String| headings::letters(cell) == "vcom";
    row.cells.iter().any(names_vcom) && !row.cells.iter().any(|cell| channel(cell).is_some())
}

/// Datasheets write a grey level as `1FH`, `0x1F` or `L31`, or in bare hex under a heading that says so.
fn spell_greys_in_decimal(sheet: &mut Sheet, column: usize) {
    let hex_digits = |cell: &str| {
        let cell = cell.to_lowercase();
        cell.strip_prefix("0x")
            .or(cell.strip_suffix('h'))
            .map(str::to_owned)
    };
    let is_all_hex = has_word_starting(sheet.heading(column), &["hex"]);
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
}

/// White's number, if the grey levels are shares of white and not whole levels.
fn full_scale(greys: &[Option<Value<'_>>], heading: &str) -> Option<f64> {
    let cells = || greys.iter().flatten();
    if headings::is_in_percent(heading) || cells().any(|cell| cell.unit == Some(Unit::Percent)) {
        return Some(100.0);
    }
    (cells().map(|cell| cell.value).reduce(f64::max)).filter(|&highest| highest == 1.0)
}

/// `scale` is white's number and the depth, for a grey level that is a share of white.
fn level(cell: Value<'_>, scale: Option<(f64, u8)>) -> Result<u16> {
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
