//! From text to rows of cells.

use std::fmt;

use super::colour;
use super::number::{Number, Unit, is_nan};

/// A space stands for any run of white space. The comma is last, since it is a decimal mark too.
pub const SEPARATORS: [u8; 5] = *b"\t;| ,";

/// Where a row is in its file, counted from 1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Line(usize),
    /// In a file that lies on its side.
    Column(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(number) => write!(f, "line {number}"),
            Self::Column(number) => write!(f, "column {number}"),
        }
    }
}

pub struct Row {
    pub place: Place,
    pub cells: Vec<String>,
    /// The indices of the cells that hold a number, `nan` or a colour.
    pub numeric: Vec<usize>,
}

impl Row {
    pub fn new<'a>(place: Place, cells: impl Iterator<Item = &'a str>) -> Self {
        let trim = |cell: &str| cell.trim().trim_matches('"').trim().to_owned();
        let mut cells: Vec<String> = cells.map(trim).collect();
        while cells.last().is_some_and(String::is_empty) {
            cells.pop();
        }
        let is_numeric = |cell: &str| {
            Number::parse(cell).is_some() || is_nan(cell) || colour::parse(cell).is_some()
        };
        let numeric = (0..cells.len())
            .filter(|&index| is_numeric(&cells[index]))
            .collect();
        Self {
            place,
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
    pub fn is_units(&self) -> bool {
        let is_unit =
            |cell: &String| Unit::named(cell.trim_matches(['[', ']', '(', ')'])).is_some();
        self.numeric.is_empty() && self.filled().any(is_unit)
    }

    /// A spreadsheet's `#N/A` or `#DIV/0!` is no comment, and nor is the colour `#808080`.
    pub fn is_comment(&self) -> bool {
        let first = self.cell(0);
        let is_error = !first.contains(' ') && first.ends_with(['!', '?']);
        let is_value = is_error || ["#N/A", "#NV"].contains(&first) || self.numeric.contains(&0);
        first.starts_with('#') && !is_value
    }

    pub fn could_be_headings(&self) -> bool {
        self.numeric.is_empty() && self.filled().count() >= 2
    }
}

/// The rows that are not empty.
pub fn split(text: &str, separator: u8) -> Vec<Row> {
    let mut rows = if separator == b' ' {
        let row = |(line, text): (usize, &str)| {
            Row::new(
                Place::Line(line),
                split_spaces(text).iter().map(String::as_str),
            )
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
            // The csv crate gives a record the position of the first empty line before it.
            let position = record.position()?;
            let from_there = text.bytes().skip(position.byte() as usize);
            let empty_lines = from_there.take_while(|&byte| byte == b'\n').count();
            Some(Row::new(
                Place::Line(position.line() as usize + empty_lines),
                record.iter(),
            ))
        })
        .collect()
}
