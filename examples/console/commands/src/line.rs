//! Collects typed bytes into a line, with the echo and the editing that a terminal expects.

use core::fmt::Write;
use core::mem;

use crate::reply::Outcome;

/// Room for `load` and a record of 112 digits.
const LONGEST_LINE: usize = 160;

/// After this much silence, an unfinished line is taken to come from a sender that has gone.
const EXPIRY_MS: u32 = 30_000;

const CTRL_C: u8 = 0x03;
const BACKSPACE: u8 = 0x08;
const CTRL_U: u8 = 0x15;
const DELETE: u8 = 0x7F;

type Text = heapless::String<LONGEST_LINE>;

#[derive(Default)]
pub struct Line {
    /// In lower case.
    text: Text,
    /// How many more characters were typed than `text` holds.
    excess: usize,
    after_cr: bool,
    silent_since_ms: Option<u32>,
    /// The terminal still shows a line that was dropped.
    has_expired: bool,
}

impl Line {
    /// Gives the line if `byte` ends it.
    pub fn take(&mut self, byte: u8, echo: &mut dyn Write) -> Option<Outcome<Text>> {
        self.silent_since_ms = None;
        let after_cr = mem::replace(&mut self.after_cr, byte == b'\r');
        if mem::take(&mut self.has_expired) {
            let _ = echo.write_str(" (dropped)\r\n");
            if matches!(byte, b'\r' | b'\n') {
                return Some(Err("the line waited too long. Type it again".into()));
            }
        }
        let _ = match byte {
            b'\n' if after_cr => Ok(()),
            b'\r' | b'\n' => {
                let _ = echo.write_str("\r\n");
                let text = mem::take(&mut self.text);
                let fits = mem::take(&mut self.excess) == 0;
                return Some(fits.then_some(text).ok_or("the line is too long".into()));
            }
            CTRL_C | CTRL_U => {
                *self = Self::default();
                echo.write_str("\r\n")
            }
            BACKSPACE | DELETE => echo.write_str(if self.erase() { "\x08 \x08" } else { "" }),
            b'\t' => echo.write_char(self.append(' ')),
            b' '..=b'~' => echo.write_char(self.append(byte.into())),
            // No command has a question mark, so noise or an arrow key spoils the line visibly.
            _ => echo.write_char(self.append('?')),
        };
        None
    }

    pub fn expire(&mut self, now_ms: u32) {
        let silence_ms = now_ms.wrapping_sub(*self.silent_since_ms.get_or_insert(now_ms));
        if silence_ms >= EXPIRY_MS && !self.text.is_empty() {
            *self = Self::default();
            self.has_expired = true;
        }
    }

    fn append(&mut self, character: char) -> char {
        if self.text.push(character.to_ascii_lowercase()).is_err() {
            self.excess = self.excess.saturating_add(1);
        }
        character
    }

    /// Returns whether there was a character to erase.
    fn erase(&mut self) -> bool {
        match self.excess.checked_sub(1) {
            Some(excess) => self.excess = excess,
            None => return self.text.pop().is_some(),
        }
        true
    }
}
