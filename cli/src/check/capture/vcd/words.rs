//! A Value Change Dump, word by word.
//!
//! The `vcd` crate's own reader refuses what real programs write: a name with a space in it, VHDL's
//! levels, and sigrok's lines of analog values.

use std::io::BufRead;

use anyhow::{Result, ensure};

use crate::check::capture::stream::{LONGEST_ITEM, Text};

/// How much of the current line is kept, so that `is_analog_line` can look back at it.
const KEPT_BYTES: usize = 256;

pub struct Words {
    text: Text,
    /// The line of the last word.
    pub line: u64,
    /// How many bytes the words so far have.
    pub bytes: u64,
    /// The words of that line, each after a space.
    kept: Vec<u8>,
    word_start: usize,
}

impl Words {
    pub fn new(text: Text, lines_before: u64) -> Self {
        Self {
            text,
            line: lines_before + 1,
            bytes: 0,
            kept: Vec::new(),
            word_start: 0,
        }
    }

    /// The next word, which is empty at the end of the file. The space after it stays unread.
    pub fn next(&mut self) -> Result<&[u8]> {
        if self.kept.len() > KEPT_BYTES {
            self.kept.clear();
        }
        while let Some(byte) = self.peek()?.filter(u8::is_ascii_whitespace) {
            self.line += u64::from(byte == b'\n');
            if matches!(byte, b'\r' | b'\n') {
                self.kept.clear();
            }
            self.text.consume(1);
        }
        self.kept.push(b' ');
        self.word_start = self.kept.len();
        self.keep_until(|byte| byte.is_ascii_whitespace())?;
        Ok(self.last())
    }

    pub fn last(&self) -> &[u8] {
        &self.kept[self.word_start..]
    }

    /// Reads the rest of the line, and says whether the line is such as `A0: 1.25 V DC`, which
    /// sigrok-cli prints in the midst of its VCD.
    pub fn is_analog_line(&mut self) -> Result<bool> {
        self.keep_until(|byte| matches!(byte, b'\r' | b'\n'))?;
        let line = String::from_utf8_lossy(&self.kept);
        let value = line
            .rsplit_once(": ")
            .and_then(|(_, rest)| rest.split(' ').next());
        let is_change = line.starts_with(" #");
        Ok(!is_change && value.is_some_and(|value| value.parse::<f64>().is_ok()))
    }

    fn peek(&mut self) -> Result<Option<u8>> {
        Ok(self.text.fill_buf()?.first().copied())
    }

    fn keep_until(&mut self, is_end: impl Fn(u8) -> bool) -> Result<()> {
        loop {
            let buffer = self.text.fill_buf()?;
            let end = buffer.iter().position(|&byte| is_end(byte));
            let length = end.unwrap_or(buffer.len());
            self.kept.extend_from_slice(&buffer[..length]);
            self.text.consume(length);
            self.bytes += length as u64;
            ensure!(
                self.kept.len() as u64 <= LONGEST_ITEM,
                "a word is over 1 MiB long"
            );
            if end.is_some() || length == 0 {
                return Ok(());
            }
        }
    }
}
