//! The binary formats.

use super::ParseErrorKind::{
    AmbiguousDepth, BadHeader, CountMismatch, TooManyColors, UnknownFormat,
};
use super::entries::Entries;
use super::{Color, Palette, ParseError};
use crate::input::require;

const TABLE_BYTES: usize = 3 * 256;

/// Red, green and blue for 256 entries. Adobe may add the count in use and a transparent entry.
pub(super) const fn read_table(file: &[u8]) -> Result<Palette, ParseError> {
    require!(!is_ambiguous_table(file), AmbiguousDepth.in_file());
    match file.split_at_checked(TABLE_BYTES) {
        Some((table, [])) => read_entries(table, 3, 256),
        Some((table, &[high, low, _, _])) => {
            read_entries(table, 3, u16::from_be_bytes([high, low]))
        }
        _ => Err(UnknownFormat.in_file()),
    }
}

/// Whether this is a bare table whose levels all fit in six bits.
pub(super) const fn is_ambiguous_table(file: &[u8]) -> bool {
    let mut rest = file;
    while let [0..=Color::MAX_LEVEL, after @ ..] = rest {
        rest = after;
    }
    rest.is_empty() && file.len() == TABLE_BYTES
}

/// "RIFF", a size and "PAL ", then chunks. Each is a name, a size, and a body padded to even length.
pub(super) const fn read_riff(file: &[u8]) -> Result<Palette, ParseError> {
    let Some(([.., b'P', b'A', b'L', b' '], mut chunks)) = file.split_first_chunk::<12>() else {
        return Err(UnknownFormat.in_file());
    };
    while let Some((&[name @ .., s0, s1, s2, s3], rest)) = chunks.split_first_chunk::<8>() {
        let size = u32::from_le_bytes([s0, s1, s2, s3]);
        let (body, after) = match rest.split_at_checked(size as usize) {
            Some(parts) if size <= Palette::MAX_FILE_BYTES as u32 => parts,
            _ => (rest, [].as_slice()),
        };
        if matches!(&name, b"data") {
            return read_riff_data(body);
        }
        chunks = match after {
            [_padding, after @ ..] if size % 2 == 1 => after,
            _ => after,
        };
    }
    Err(BadHeader.in_file())
}

/// A version, a count, and then red, green, blue and flags for each entry.
const fn read_riff_data(body: &[u8]) -> Result<Palette, ParseError> {
    let [_, _, low, high, table @ ..] = body else {
        return Err(BadHeader.in_file());
    };
    let count = u16::from_le_bytes([*low, *high]);
    require!(table.len() / 4 == count as usize, CountMismatch.in_file());
    read_entries(table, 4, count)
}

const fn read_entries(mut table: &[u8], stride: usize, count: u16) -> Result<Palette, ParseError> {
    require!(count <= 256, TooManyColors.in_file());
    let mut entries = Entries::EMPTY;
    while let Some((&[red, green, blue, ..], rest)) = table.split_at_checked(stride) {
        if entries.count == count as usize || entries.push([red, green, blue]).is_err() {
            break;
        }
        table = rest;
    }
    entries.finish()
}
