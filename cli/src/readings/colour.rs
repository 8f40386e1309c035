//! The greys among a file's colour patches.

use super::headings::words;
use super::row::Row;
use super::sheet::Sheet;

/// Red, green and blue, from a cell such as `#808080` or `(128, 128, 128)`.
pub fn parse(cell: &str) -> Option<[f64; 3]> {
    let parts: Option<Vec<f64>> = match cell.strip_prefix('#') {
        Some(hex) => {
            let all = u32::from_str_radix(hex, 16)
                .ok()
                .filter(|_| hex.len() == 6)?;
            Some(all.to_be_bytes()[1..].iter().map(|&b| b.into()).collect())
        }
        None => {
            let inside = cell.trim_start_matches("rgb").strip_prefix(['(', '['])?;
            let parts = inside.strip_suffix([')', ']'])?.split(',');
            parts.map(|part| part.trim().parse().ok()).collect()
        }
    };
    parts?.try_into().ok()
}

/// If the rows are colour patches, keeps those with R = G = B, and gives the column of their level.
pub fn keep_greys(sheet: &mut Sheet) -> Option<usize> {
    let is_colour = |column: &usize| sheet.rows.iter().all(|r| parse(r.cell(*column)).is_some());
    if let Some(column) = sheet.numeric.iter().copied().find(is_colour) {
        forget_row_numbers(sheet);
        sheet.rows.retain_mut(|row| {
            let level = parse(row.cell(column)).filter(|[r, g, b]| r == g && g == b);
            level
                .map(|[r, ..]| row.cells[column] = r.to_string())
                .is_some()
        });
        return Some(column);
    }

    let [red, green, blue] = ["red", "green", "blue"].map(|name| column_of(sheet, name));
    let (red, green, blue) = (red?, green?, blue?);
    let is_grey = |row: &Row| row.cell(red) == row.cell(green) && row.cell(red) == row.cell(blue);
    // A colorimeter's own R, G and B are equal only by chance, or at black and white.
    if sheet.rows.iter().filter(|row| is_grey(row)).count() <= 2 {
        return None;
    }
    forget_row_numbers(sheet);
    sheet
        .numeric
        .retain(|&column| column != green && column != blue);
    sheet.rows.retain(is_grey);
    Some(red)
}

/// The first column whose heading has this colour's name or initial as a word.
fn column_of(sheet: &Sheet, colour: &str) -> Option<usize> {
    let names_it = |&column: &usize| {
        words(sheet.heading(column)).any(|word| word == colour || word == colour[..1])
    };
    sheet.numeric.iter().copied().find(names_it)
}

/// A column that counts the patches cannot be the light.
fn forget_row_numbers(sheet: &mut Sheet) {
    let rows = &sheet.rows;
    let number = |row: &Row, column: usize| row.cell(column).parse::<i64>().ok();
    sheet.numeric.retain(|&column| {
        let counts = |pair: &[Row]| match [&pair[0], &pair[1]].map(|row| number(row, column)) {
            [Some(above), Some(below)] => above.checked_add(1) == Some(below),
            _ => false,
        };
        !rows.windows(2).all(counts)
    });
}
