//! The numbers in a line of text.

use super::text::{END, Text};

/// The characters up to a space, a `;` or the end of the line.
#[derive(Clone, Copy)]
pub(super) struct Word {
    pub(super) len: usize,
    decimal_digits: usize,
    hex_digits: usize,
    has_other_letters: bool,
    /// The digits as a decimal number, or `u16::MAX` if that is above 9,999.
    decimal: u16,
    hex: u32,
}

impl Word {
    /// Moves past the word and the spaces after it.
    pub(super) const fn read(text: &mut Text) -> Self {
        Self::read_until(text, b';')
    }

    const fn read_until(text: &mut Text, separator: u8) -> Self {
        let mut word = Self {
            len: 0,
            decimal_digits: 0,
            hex_digits: 0,
            has_other_letters: false,
            decimal: 0,
            hex: 0,
        };
        loop {
            match text.current {
                b' ' | b';' | b'\n' | END => break,
                other if other == separator => break,
                digit @ b'0'..=b'9' => word.push_digit(digit - b'0'),
                digit @ b'a'..=b'f' => word.push_digit(digit - b'a' + 10),
                b'g'..=b'z' => word.has_other_letters = true,
                _ => {}
            }
            word.len += 1;
            text.advance();
        }
        text.skip_spaces();
        word
    }

    /// As [`read`](Self::read), after any `#`, `$` or `0x`. A comma ends the word too.
    pub(super) const fn read_hex(text: &mut Text) -> Self {
        if matches!(text.current, b'#' | b'$') {
            text.advance();
        } else {
            text.eat(b"0x");
        }
        Self::read_until(text, b',')
    }

    const fn push_digit(&mut self, digit: u8) {
        self.hex_digits += 1;
        self.hex = self.hex << 4 | digit as u32;
        if digit < 10 {
            self.decimal_digits += 1;
            self.decimal = match self.decimal {
                ..1_000 => self.decimal * 10 + digit as u16,
                _ => u16::MAX,
            };
        }
    }

    pub(super) const fn decimal(self) -> Option<u16> {
        if self.len > 0 && self.decimal_digits == self.len {
            Some(self.decimal)
        } else {
            None
        }
    }

    /// The bytes of `AARRGGBB`, or of `RRGGBB` after a zero.
    pub(super) const fn hex_color(self) -> Option<[u8; 4]> {
        if matches!(self.len, 6 | 8) && self.hex_digits == self.len {
            Some(self.hex.to_be_bytes())
        } else {
            None
        }
    }

    /// Whether this has no letter or digit, as `#` and `#----` have none.
    pub(super) const fn is_only_signs(self) -> bool {
        self.hex_digits == 0 && !self.has_other_letters
    }

    /// Whether this was meant as a hex colour, even if it is mistyped or cut short.
    pub(super) const fn resembles_hex_color(self) -> bool {
        let other_characters = self.len - self.hex_digits;
        match self.len {
            ..3 => false,
            3..6 => other_characters == 0,
            _ => {
                other_characters <= 1
                    || (self.decimal_digits > 0 && other_characters <= self.hex_digits)
            }
        }
    }
}
