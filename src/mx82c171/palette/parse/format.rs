//! The text formats, and what each takes for a comment.

use super::text::Text;
use super::word::Word;

#[derive(Clone, Copy)]
pub(super) enum Format {
    Gimp { has_alpha: bool },
    Jasc,
    Fractint,
    Hex { has_hash: bool },
    PaintNet,
}

impl Format {
    pub(super) const fn has_header(self) -> bool {
        matches!(self, Self::Gimp { .. } | Self::Jasc)
    }
}

/// Moves to the next line that is neither blank nor a comment.
pub(super) const fn next_line(text: &mut Text, format: Format) {
    text.skip_to_line_end();
    skip_comments(text, Some(format));
}

pub(super) const fn skip_comments(text: &mut Text, format: Option<Format>) {
    loop {
        text.skip_blank_lines();
        let mut ahead = *text;
        let is_comment = match (text.current, format) {
            (b';', _) | (b'#', Some(Format::Gimp { .. } | Format::Jasc | Format::Fractint)) => true,
            // To skip a mistyped colour would move every later one to the wrong entry.
            (b'#', Some(Format::Hex { has_hash: true })) => Word::read(&mut ahead).is_only_signs(),
            (b'#', _) => !Word::read_hex(&mut ahead).resembles_hex_color(),
            (b'/', _) => ahead.eat(b"//"),
            _ => false,
        };
        if !is_comment {
            return;
        }
        text.skip_to_line_end();
    }
}
