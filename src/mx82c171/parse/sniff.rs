//! Tells text from bytes. Raw palettes have no signature, and any 768 bytes could be one.

use super::binary::is_ambiguous_table;
use super::lines::Format;
use super::text::{CONTROL, END, NON_ASCII, Text};

pub(super) enum Content {
    Text,
    Riff,
    Bytes,
    /// Has the signature of another kind of file in which palettes are passed around.
    Foreign,
}

pub(super) const fn content(file: &[u8]) -> Content {
    match file {
        [b'R', b'I', b'F', b'F', ..] => Content::Riff,
        [0x89, b'P', b'N', b'G', ..]
        | [b'G', b'I', b'F', b'8', ..]
        | [b'A', b'S', b'E', b'F', ..] => Content::Foreign,
        _ if is_text(file) => Content::Text,
        _ => Content::Bytes,
    }
}

/// In doubt it says text: that ends in an error, and text read as bytes in a wrong palette.
const fn is_text(file: &[u8]) -> bool {
    let format = Format::detect(&mut Text::new(file));
    if matches!(format, Some(format) if format.has_header()) {
        return true;
    }
    let census = Census::of(Text::new(file));
    let Census { len, line_ends, .. } = census;
    // A line end is needed because the greys 0x33 and 0x66 spell the hex colour "333fff".
    if format.is_some() && line_ends > 0 && census.controls <= len / 32 {
        return true;
    }
    let is_mostly_ascii = census.non_ascii <= len / 8;
    // A palette that begins with black passes for UTF-16 or UTF-32 in some other alphabet.
    if matches!(file, [0, ..] | [_, 0, ..]) && !is_mostly_ascii && line_ends < 4 {
        return false;
    }
    if census.controls > 0 || census.is_padded {
        // Most palettes have dark levels or unused entries, so this takes more evidence.
        return len >= 48 && line_ends >= 2 && census.controls <= len / 128 && is_mostly_ascii;
    }
    // One line of digits and punctuation alone is likelier to be 6-bit levels.
    line_ends > 0
        || (!is_ambiguous_table(file)
            && (is_mostly_ascii || census.spaces > len / 16 || is_utf8(file)))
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
struct Census {
    len: usize,
    line_ends: usize,
    spaces: usize,
    controls: usize,
    non_ascii: usize,
    is_padded: bool,
}

impl Census {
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
