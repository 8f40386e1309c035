//! Which columns of a table hold the channels, the grey levels and the voltages.

use anyhow::{Result, bail, ensure};
use display_chips::gamma::Channel;

use crate::readings::headings::{self, has_word, has_word_starting, names_voltage};
use crate::readings::{row::Row, sheet::Sheet};

pub const FORMS: &str = "a table has a row for each channel under the heading channel,grey,volts, or a \
                     row for each tap under grey,upper,lower. It can also be a panel maker's list \
                     under pin,grey,volts, or the output of another command";

pub struct Columns {
    pub channel: Option<usize>,
    pub grey: Option<usize>,
    /// One, or the upper and the lower.
    pub voltages: Vec<usize>,
}

impl Columns {
    pub fn find(sheet: &Sheet) -> Result<Self> {
        let numeric = |fits: fn(&str) -> bool| -> Vec<usize> {
            let columns = sheet.numeric.iter().copied();
            columns
                .filter(|&column| fits(sheet.heading(column)))
                .collect()
        };
        let named = |fits: fn(&str) -> bool| sheet.headings.iter().position(|name| fits(name));
        let voltages = match (&numeric(names_upper)[..], &numeric(names_lower)[..]) {
            (uppers @ &[upper, ..], &[lower, ..]) if upper != lower => {
                let rival = uppers[1..]
                    .iter()
                    .find(|&&other| !headings::names_something_else(sheet.heading(other)));
                if let Some(&rival) =
                    rival.filter(|_| !sheet.heading(upper).eq_ignore_ascii_case("upper"))
                {
                    bail!(
                        "there are upper voltages in {} and {}. Keep one pair",
                        sheet.describe(upper),
                        sheet.describe(rival)
                    );
                }
                vec![upper, lower]
            }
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

    /// Whether a line before the headings or after the data begins as one of this table's rows would.
    pub fn could_have_row(&self, line: &str) -> bool {
        let line = line.trim().trim_start_matches('"');
        let (name, rest) = line.split_at(line.find(|c: char| !c.is_alphanumeric()).unwrap_or(0));
        match self.voltages.len() {
            1 if name.eq_ignore_ascii_case("vcom") => {
                !rest.trim_start().starts_with(char::is_alphabetic)
            }
            1 => {
                self.channel.and(channel(name)).is_some()
                    && rest.starts_with([',', ';', '\t', '|', '"'])
            }
            _ => false,
        }
    }
}

pub fn is_heading(row: &Row) -> bool {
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

/// The index of the channel in a cell such as `C`, `OUTC`, `C (V1)` or `U3 OUTC`.
pub fn channel(cell: &str) -> Option<usize> {
    let before_note = cell.split(['(', '[', '/', ':']).next();
    let words = cell.split(|c: char| !c.is_alphanumeric());
    let mut names = before_note
        .into_iter()
        .chain(words.filter(|word| word.len() > 1));
    names.find_map(|name| name.parse().ok()).map(Channel::index)
}

/// A row that names one of the 18 channels is never VCOM's, even if a note in it says VCOM.
pub fn is_vcom(row: &Row) -> bool {
    let names_vcom = |cell: &String| headings::letters(cell) == "vcom";
    row.cells.iter().any(names_vcom) && !row.cells.iter().any(|cell| channel(cell).is_some())
}
