//! Finds the header of a CSV file, and reads its cells.

use super::time::Heading;
use crate::check::text::printable;

/// Where the header is, and how the file is punctuated.
pub struct Layout {
    pub offset: usize,
    pub delimiter: u8,
    pub line_end: u8,
}

impl Layout {
    /// Finds the first line that has a time column's heading and another beside it. Failing that,
    /// it finds the first line of names above a row of as many numbers.
    pub fn find(start: &[u8]) -> Option<Self> {
        let line_end = if start.contains(&b'\n') { b'\n' } else { b'\r' };
        let mut end = 0;
        let lines = start
            .split_inclusive(|&byte| byte == line_end)
            .filter_map(|line| {
                end += line.len();
                line.iter()
                    .any(u8::is_ascii_alphanumeric)
                    .then_some((end - line.len(), line))
            });
        let lines: Vec<_> = lines.take(MOST_LINES).collect();
        let search = |is_header: fn(&[String], &[String]) -> bool| {
            lines
                .iter()
                .enumerate()
                .find_map(|(index, &(offset, line))| {
                    let below = lines.get(index + 1).map_or(&[][..], |&(_, line)| line);
                    let delimiter = [b',', b';', b'\t', b'|'].into_iter().find(|&delimiter| {
                        let cells = filled_cells(line, delimiter);
                        cells.len() > 1 && is_header(&cells, &filled_cells(below, delimiter))
                    })?;
                    Some(Self {
                        offset,
                        delimiter,
                        line_end,
                    })
                })
        };
        search(has_time_heading).or_else(|| search(is_names_above_numbers))
    }
}

/// How many lines are searched for the header.
const MOST_LINES: usize = 1_000;

fn has_time_heading(cells: &[String], _below: &[String]) -> bool {
    cells
        .iter()
        .any(|cell| matches!(Heading::of(cell), Some(Heading::Time(_))))
}

fn is_names_above_numbers(cells: &[String], below: &[String]) -> bool {
    let is_number = |cell: &String| cell.replace(',', ".").parse::<f64>().is_ok();
    // Channels can be named 0, 1, 2 and so on.
    let is_name = |cell: &String| level(cell.as_bytes()).is_none();
    let is_row =
        below.len() == cells.len() && below.iter().all(|cell| is_number(cell) || !is_name(cell));
    // A number followed only by 0s and 1s is a row of data, and not a header.
    is_row && (!is_number(&cells[0]) && is_name(&cells[0]) || cells[1..].iter().any(is_name))
}

fn filled_cells(line: &[u8], delimiter: u8) -> Vec<String> {
    let cells = line.split(|&byte| byte == delimiter).map(unquoted);
    cells
        .filter(|cell| !cell.is_empty())
        .map(printable)
        .collect()
}

/// A cell without surrounding spaces or quotes. The CSV reader leaves in quotes that follow a space.
pub fn unquoted(cell: &[u8]) -> &[u8] {
    match cell.trim_ascii() {
        [b'"', inner @ .., b'"'] => inner,
        cell => cell,
    }
}

/// The level in a cell, if it holds one.
pub fn level(cell: &[u8]) -> Option<Option<bool>> {
    match unquoted(cell) {
        b"0" => Some(Some(false)),
        b"1" => Some(Some(true)),
        b"x" | b"X" | b"z" | b"Z" => Some(None),
        // A spreadsheet can add decimals.
        cell => match printable(cell).replace(',', ".").parse() {
            Ok(0.0) => Some(Some(false)),
            Ok(1.0_f64) => Some(Some(true)),
            _ => None,
        },
    }
}
