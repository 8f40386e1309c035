//! A text file as plain characters, whatever its encoding, letter case and line ends.

/// Stands for every character beyond ASCII. Those belong only in names and comments.
pub(super) const NON_ASCII: u8 = 0x80;
/// Stands for every control character that text does not have.
pub(super) const CONTROL: u8 = 0;
/// Follows the last character.
pub(super) const END: u8 = 0xFF;

const BYTE_ORDER_MARK: u32 = 0xFEFF;

#[derive(Clone, Copy)]
enum Encoding {
    /// UTF-8, or any code page that extends ASCII.
    Bytes,
    Utf16Le,
    Utf16Be,
    Utf32Le,
    Utf32Be,
}

impl Encoding {
    /// Every format begins with an ASCII character, whose zero bytes serve where there is no mark.
    const fn of(file: &[u8]) -> Self {
        match file {
            [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => Self::Utf32Le,
            [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => Self::Utf32Be,
            [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Self::Utf16Le,
            [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Self::Utf16Be,
            _ => Self::Bytes,
        }
    }

    /// Splits off a code unit. Of UTF-8, only the spaces and line ends need decoding.
    const fn split(self, bytes: &[u8]) -> Option<(u32, &[u8])> {
        Some(match (self, bytes) {
            (_, []) => return None,
            (Self::Bytes, [0xEF, 0xBB, 0xBF, rest @ ..]) => (BYTE_ORDER_MARK, rest),
            (Self::Bytes, [0xC2, 0xA0, rest @ ..]) => (0xA0, rest),
            (Self::Bytes, [0xE2, 0x80, 0xA8 | 0xA9, rest @ ..]) => (0x2028, rest),
            (Self::Bytes, [byte @ ..0x80, rest @ ..]) => (*byte as u32, rest),
            (Self::Utf16Le, [low, high, rest @ ..]) | (Self::Utf16Be, [high, low, rest @ ..]) => {
                ((*high as u32) << 8 | *low as u32, rest)
            }
            (Self::Utf32Le, [d, c, b, a, rest @ ..]) | (Self::Utf32Be, [a, b, c, d, rest @ ..]) => {
                (u32::from_be_bytes([*a, *b, *c, *d]), rest)
            }
            (_, [_, rest @ ..]) => (char::REPLACEMENT_CHARACTER as u32, rest),
        })
    }
}

/// A place in a text. Copy it to look ahead.
#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    /// The character here: ASCII in lower case, with `' '` for any space and `'\n'` for any line
    /// end, or one of the constants above.
    pub(super) current: u8,
    pub(super) line: u16,
    rest: &'a [u8],
    encoding: Encoding,
    /// How many zero bytes the file ends with. They may be padding.
    padding: usize,
}

impl<'a> Text<'a> {
    pub(super) const fn new(file: &'a [u8]) -> Self {
        let mut unpadded = file;
        while let [before @ .., 0] = unpadded {
            unpadded = before;
        }
        let mut text = Self {
            current: END,
            line: 1,
            rest: file,
            encoding: Encoding::of(file),
            padding: file.len() - unpadded.len(),
        };
        text.advance();
        text
    }

    /// At the end: whether zeros follow the last character.
    pub(super) const fn is_padded(&self) -> bool {
        !self.rest.is_empty()
    }

    pub(super) const fn advance(&mut self) {
        if self.current == b'\n' {
            self.line += 1;
        }
        let (unit, rest) = match self.encoding.split(self.rest) {
            Some(split) if self.rest.len() > self.padding => split,
            _ => {
                self.current = END;
                return;
            }
        };
        self.rest = rest;
        if unit == 0x0D {
            if let Some((0x0A, rest)) = self.encoding.split(rest) {
                self.rest = rest;
            }
        }
        self.current = match unit {
            0x0A | 0x0D | 0x85 | 0x2028 | 0x2029 => b'\n',
            // DOS ends a file with 0x1A.
            0x09 | 0x0B | 0x0C | 0x1A | 0xA0 | BYTE_ORDER_MARK => b' ',
            // ISO 2022 switches between alphabets with an escape.
            0x1B | 0x7F.. => NON_ASCII,
            ..0x20 => CONTROL,
            0x41..=0x5A => unit as u8 + (b'a' - b'A'),
            _ => unit as u8,
        };
    }

    /// Moves past `expected` and any spaces after it, if it is here.
    pub(super) const fn eat(&mut self, mut expected: &[u8]) -> bool {
        let mut ahead = *self;
        while let [character, rest @ ..] = expected {
            if ahead.current != *character {
                return false;
            }
            ahead.advance();
            expected = rest;
        }
        ahead.skip_spaces();
        *self = ahead;
        true
    }

    pub(super) const fn skip_spaces(&mut self) {
        while self.current == b' ' {
            self.advance();
        }
    }

    pub(super) const fn skip_blank_lines(&mut self) {
        while matches!(self.current, b' ' | b'\n') {
            self.advance();
        }
    }

    pub(super) const fn skip_to_line_end(&mut self) {
        while !matches!(self.current, b'\n' | END) {
            self.advance();
        }
    }
}
