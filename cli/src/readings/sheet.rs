//! From text to headings and rows of cells.

use std::collections::BTreeMap;

use anyhow::{Context, Result};

use super::row::{Place, Row, SEPARATORS, split};

/// A file with fewer numbers in a row is not taken to lie on its side.
const LEAST_SIDEWAYS_COLUMNS: usize = 5;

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
        // Among equals, `max_by_key` takes the last, so the list is reversed.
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
        let is_wide = numeric.len() >= LEAST_SIDEWAYS_COLUMNS.max(data.len());
        if headings.is_empty() && is_wide && data.len() > 1 {
            return Ok(Self::upright(&data, numeric[0]));
        }
        Ok(Self {
            headings,
            numeric,
            rows: data,
        })
    }

    /// For a file whose rows need not hold two numbers: the rows under the first one that
    /// `is_heading`, closing words included. With it comes the text above that row.
    pub fn under_heading(text: &str, is_heading: fn(&Row) -> bool) -> Option<(String, Self)> {
        let has_value = |row: &&Row| row.cells.len() > 1 && !row.numeric.is_empty();
        let layouts = SEPARATORS.iter().rev().filter_map(|&separator| {
            let rows = split(text, separator);
            let first_value = |from: usize| rows[from..].iter().position(|row| has_value(&row));
            // A title can look like a heading too, but the values do not follow it as closely.
            let first = rows.iter().position(is_heading)?;
            let end = first + first_value(first)?;
            let heading = rows[..end].iter().rposition(is_heading)?;
            let below = rows[heading..].iter().filter(has_value);
            let numbers: usize = below.map(|row| row.numeric.len()).sum();
            Some((numbers, heading, rows))
        });
        let (_, heading, mut rows) = layouts.max_by_key(|layout| layout.0)?;

        let mut data = rows.split_off(heading + 1);
        let names = rows[heading].cells.clone();
        data.retain(|row| row.cells != names && !row.is_comment());
        if data.first().is_some_and(Row::is_units) {
            rows.push(data.remove(0));
        }
        let Place::Line(line) = rows[heading].place else {
            return None;
        };
        let has_number = |column: &usize| data.iter().any(|row| row.numeric.contains(column));
        let sheet = Self {
            headings: headings(&rows[heading..]),
            numeric: (0..names.len()).filter(has_number).collect(),
            rows: data,
        };
        let above: Vec<&str> = text.lines().take(line - 1).collect();
        Some((above.join("\n"), sheet))
    }

    /// Turns a file that has a row for each quantity, with names left of `first_column`.
    fn upright(rows: &[Row], first_column: usize) -> Self {
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let cells = |column: usize| rows.iter().map(move |row| row.cell(column));
        let row = |column: usize| Row::new(Place::Column(column + 1), cells(column));
        let name = |row: &Row| row.cells[..first_column.min(row.cells.len())].join(" ");
        Self {
            headings: rows.iter().map(name).collect(),
            numeric: (0..rows.len()).collect(),
            rows: (first_column..width).map(row).collect(),
        }
    }

    pub fn heading(&self, column: usize) -> &str {
        self.headings.get(column).map_or("", String::as_str)
    }

    /// Such as `column 2 ("Light")`.
    pub fn describe(&self, column: usize) -> String {
        let kind = match self.rows.first().map(|row| row.place) {
            Some(Place::Column(_)) => "row",
            _ => "column",
        };
        match self.heading(column) {
            "" => format!("{kind} {}", column + 1),
            heading => format!("{kind} {} ({heading:?})", column + 1),
        }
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
