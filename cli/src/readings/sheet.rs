//! From text to headings and rows of cells.

use std::collections::BTreeMap;

use anyhow::{Context, Result};

use super::number::{Number, Unit};

/// A space stands for any run of white space. The comma is last, since it is a decimal mark too.
const SEPARATORS: [u8; 5] = *b"\t;| ,";

pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
    /// The indices of the cells that hold a number.
    numeric: Vec<usize>,
}

impl Row {
    fn new<'a>(line: usize, cells: impl Iterator<Item = &'a str>) -> Self {
        let trim = |cell: &str| cell.trim().trim_matches('"').trim().to_owned();
        let mut cells: Vec<String> = cells.map(trim).collect();
        while cells.last().is_some_and(String::is_empty) {
            cells.pop();
        }
        let numeric = (0..cells.len())
            .filter(|&index| Number::parse(&cells[index]).is_some())
            .collect();
        Self {
            line,
            cells,
            numeric,
        }
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn filled(&self) -> impl Iterator<Item = &String> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }

    /// A row such as `[mV], [%]`, which some instruments put under the names.
    fn is_units(&self) -> bool {
        let is_unit =
            |cell: &String| Unit::named(cell.trim_matches(['[', ']', '(', ')'])).is_some();
        self.numeric.is_empty() && self.filled().any(is_unit)
    }

    /// A spreadsheet's `#N/A` or `#DIV/0!` is no comment.
    fn is_comment(&self) -> bool {
        let first = self.cell(0);
        let is_error = !first.contains(' ') && first.ends_with(['!', '?']);
        first.starts_with('#') && !is_error && !["#N/A", "#NV"].contains(&first)
    }

    fn could_be_headings(&self) -> bool {
        self.numeric.is_empty() && self.filled().count() >= 2
    }
}

/// The measurements in a file, without its title, comments, empty rows and closing words.
pub struct Sheet {
    /// One for each column, or none.
    pub headings: Vec<String>,
    /// The columns that hold a number in most rows.
    pub numeric: Vec<usize>,
    pub rows: Vec<Row>,
}

impl Sheet {
    pub fn parse(text: &str) -> Result<Self> {
        let has_pair = |row: &&Row| row.numeric.len() >= 2;
        // Of equals, `max_by_key` takes the last.
        let (separator, mut rows) = (SEPARATORS.iter().rev())
            .map(|&separator| (separator, split(text, separator)))
            .max_by_key(|(_, rows)| rows.iter().filter(has_pair).count())
            .unwrap_or_default();

        let mut layouts = BTreeMap::<&[usize], usize>::new();
        for row in rows.iter().filter(has_pair) {
            *layouts.entry(&row.numeric).or_default() += 1;
        }
        let commonest = layouts.into_iter().max_by_key(|&(_, count)| count);
        let numeric = commonest
            .context("no line has two numbers with no unit in the cell but V, mV, µV or %")?
            .0
            .to_vec();

        let mut data = rows.split_off(first_measurement(&rows, &numeric));
        // Files that were joined repeat their headings.
        data.retain(|row| {
            let repeats = |above: &Row| above.cells == row.cells;
            let is_heading = row.numeric.is_empty() && rows.iter().rev().take(3).any(repeats);
            !is_heading && !row.is_comment()
        });
        while data.last().is_some_and(|row| row.numeric.is_empty()) {
            data.pop();
        }
        let mut headings = headings(&rows);
        // Headings with spaces in them cannot be matched to columns that spaces separate.
        if separator == b' ' && data.iter().all(|row| row.cells.len() < headings.len()) {
            headings.clear();
        }
        Ok(Self {
            headings,
            numeric,
            rows: data,
        })
    }
}

/// The index of the first row of data. Damaged rows count, so that they are reported, not skipped.
fn first_measurement(rows: &[Row], numeric: &[usize]) -> usize {
    let first_sound = rows.iter().position(|row| row.numeric == numeric);
    let above = &rows[..first_sound.unwrap_or(0)];
    let has_measurement = |row: &&Row| row.numeric.iter().any(|column| numeric.contains(column));
    let damaged = above.iter().rev().take_while(has_measurement).count();
    let title_rows = above.len() - damaged;
    if title_rows > 0 && above[title_rows - 1].could_be_headings() {
        return title_rows;
    }
    // With no headings above it, a row such as `Points, 200` is part of the title.
    let starts_with_number = |row: &&Row| row.numeric.contains(&numeric[0]) && row.cells.len() > 1;
    above.len() - above.iter().rev().take_while(starts_with_number).count()
}

fn headings(above_data: &[Row]) -> Vec<String> {
    match above_data {
        [.., names, units] if units.is_units() && names.could_be_headings() => {
            (0..names.cells.len().max(units.cells.len()))
                .map(|column| format!("{} {}", names.cell(column), units.cell(column)))
                .map(|heading| heading.trim().to_owned())
                .collect()
        }
        [.., names] if names.could_be_headings() => names.cells.clone(),
        _ => Vec::new(),
    }
}

/// The rows that are not empty.
fn split(text: &str, separator: u8) -> Vec<Row> {
    let mut rows = if separator == b' ' {
        let row = |(line, text): (usize, &str)| {
            Row::new(line, split_spaces(text).iter().map(String::as_str))
        };
        (1..).zip(text.lines()).map(row).collect()
    } else {
        split_csv(text, separator)
    };
    rows.retain(|row| !row.cells.is_empty());
    rows
}

/// `# Drive (V) Light` is two cells: a leading `#` and a unit in brackets stay with their word.
fn split_spaces(line: &str) -> Vec<String> {
    let mut cells = Vec::<String>::new();
    let in_brackets = |word: &str| word.starts_with(['(', '[']);
    let lacks_unit = |cell: &str| !cell.ends_with([')', ']']) && Number::parse(cell).is_none();
    for word in line.split_whitespace() {
        match cells.last_mut() {
            Some(last) if last == "#" || in_brackets(word) && lacks_unit(last) => {
                *last += " ";
                *last += word;
            }
            _ => cells.push(word.to_owned()),
        }
    }
    cells
}

fn split_csv(text: &str, separator: u8) -> Vec<Row> {
    let reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    // Valid text in memory, with rows of any length, cannot fail.
    let records = reader.into_records().flatten();
    records
        .filter_map(|record| {
            // A record's position is that of the empty lines before it.
            let position = record.position()?;
            let from_there = text.bytes().skip(position.byte() as usize);
            let empty_lines = from_there.take_while(|&byte| byte == b'\n').count();
            Some(Row::new(
                position.line() as usize + empty_lines,
                record.iter(),
            ))
        })
        .collect()
}
