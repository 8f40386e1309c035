//! Tells text from bytes. Raw palettes have no signature, and any 768 bytes could be one.

use super::binary::is_ambiguous_table;
use super::lines::detect_format;
use super::text::{CONTROL, END, NON_ASCII, Text};

pub(super) enum Content {
    Text,
    Riff,
    Bytes,
    /// Another kind of file in which palettes are passed around.
    Foreign,
}

pub(super) const fn content(file: &[u8]) -> Content {
    match file {
        [b'R', b'I', b'F', b'F', ..] => Content::Riff,
        _ if has_foreign_signature(file) => Content::Foreign,
        _ if is_padded_ascii(file) || is_text(file) => Content::Text,
        _ if has_four_bytes_to_a_color(file) => Content::Foreign,
        _ => Content::Bytes,
    }
}

/// Each signature has at least four bytes, so that no table is likely to begin with one.
#[rustfmt::skip]
const fn has_foreign_signature(file: &[u8]) -> bool {
    matches!(
        file,
        [0x89, b'P', b'N', b'G', ..]
            | [b'G', b'I', b'F', b'8', ..]
            | [0xFF, 0xD8, 0xFF, 0xE0 | 0xE1, ..] // JPEG
            | [b'B', b'M', _, _, _, 0, 0, 0, 0, 0, 1..=0xFF, _, 0, 0, ..]
            | [0x0A, 0x05, 0x01, 1 | 4 | 8, ..] // PCX
            | [b'I', b'I', b'*', 0, ..] | [b'M', b'M', 0, b'*', ..] // TIFF
            | [b'P', b'6', b'\n', b'#' | b'1'..=b'9', ..] // PPM
            | [b'F', b'O', b'R', b'M', ..] // IFF, from Deluxe Paint
            | [b'g', b'i', b'm', b'p', b' ', b'x', b'c', b'f', ..]
            | [_, _, _, 0, 0xE0, 0xA5, _, 0, ..] // Aseprite
            | [0x08, 0x03, 0, 0, 0x23, 0xB1, ..] // Animator Pro
            | [b'8', b'B', b'P', b'S', ..] | [b'8', b'B', b'C', b'B', ..] // Photoshop
            | [b'A', b'S', b'E', b'F', ..] // Adobe .ase
            | [0, 1 | 2, 0 | 1, _, 0, 0, _, _, _, _, _, _, 0, 0, 0, 0, ..] // Adobe .aco
            | [b'P', b'K', 3, 4, ..] // ZIP, as of Krita and Procreate
            | [0x1F, 0x8B, 0x08, 0 | 8, ..] // gzip
    )
}

/// Whether every fourth byte is the same 0 or 255, among enough others to rule out chance.
const fn has_four_bytes_to_a_color(file: &[u8]) -> bool {
    let &[_, _, _, filler @ (0 | 0xFF), ..] = file else {
        return false;
    };
    let (mut rest, mut colors) = (file, 0_u16);
    while let &[red, green, blue, fourth, ref after @ ..] = rest {
        if fourth != filler {
            return false;
        }
        colors += (red != filler && green != filler && blue != filler) as u16;
        rest = after;
    }
    colors >= 8
}

/// Whether this is ASCII text followed by zeros, as in a buffer, or by 0xFF, as in erased flash.
const fn is_padded_ascii(file: &[u8]) -> bool {
    let mut rest = file;
    while let [b' '..=b'~' | b'\t' | b'\r' | b'\n', after @ ..] = rest {
        rest = after;
    }
    let len = file.len() - rest.len();
    while let [0 | 0xFF, after @ ..] = rest {
        rest = after;
    }
    len >= 48 && rest.is_empty() && !is_ambiguous_table(file)
}

/// In doubt it says text. Bytes read as text give an error, but text read as bytes gives a wrong
/// palette.
const fn is_text(file: &[u8]) -> bool {
    let format = detect_format(&mut Text::new(file));
    if matches!(format, Some(format) if format.has_header()) {
        return true;
    }
    let counts = CharacterCounts::of(Text::new(file));
    let CharacterCounts { len, line_ends, .. } = counts;
    // A line end is needed because the greys 0x33 and 0x66 spell the hex colour "333fff".
    if format.is_some() && line_ends > 0 && counts.controls <= len / 32 {
        return true;
    }
    let is_mostly_ascii = counts.non_ascii <= len / 8;
    // A palette that begins with black passes for UTF-16 or UTF-32 in some other alphabet.
    if matches!(file, [0, ..] | [_, 0, ..]) && !is_mostly_ascii && line_ends < 4 {
        return false;
    }
    if counts.controls > 0 || counts.is_padded {
        // Most palettes have dark levels or unused entries, so this takes more evidence.
        return len >= 48 && line_ends >= 2 && counts.controls <= len / 128 && is_mostly_ascii;
    }
    // One line of digits and punctuation alone is likelier to be 6-bit levels.
    line_ends > 0
        || (!is_ambiguous_table(file)
            && (is_mostly_ascii || counts.spaces > len / 16 || is_utf8(file)))
}

/// The last character may be cut short.
const fn is_utf8(file: &[u8]) -> bool {
    match core::str::from_utf8(file) {
        Ok(_) => true,
        Err(error) => error.error_len().is_none(),
    }
}

/// How many characters of each kind a file has, if it is text.
#[derive(Clone, Copy)]
struct CharacterCounts {
    len: usize,
    line_ends: usize,
    spaces: usize,
    controls: usize,
    non_ascii: usize,
    is_padded: bool,
}

impl CharacterCounts {
    const fn of(mut text: Text) -> Self {
        let (mut len, mut line_ends, mut spaces, mut controls, mut non_ascii) = (0, 0, 0, 0, 0);
        while text.current != END {
            match text.current {
                b'\n' => line_ends += 1,
                b' ' => spaces += 1,
                CONTROL => controls += 1,
                NON_ASCII => non_ascii += 1,
                _ => {}
            }
            len += 1;
            text.advance();
        }
        Self {
            len,
            line_ends,
            spaces,
            controls,
            non_ascii,
            is_padded: text.is_padded(),
        }
    }
}
