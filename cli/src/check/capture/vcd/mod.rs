//! The changes in a Value Change Dump.

mod header;
mod instant;
mod words;

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::comments::Comments;
use super::stream::{Capture, Header, LONGEST_ITEM, Moment, Precision, Sink, Text, next_time};
use crate::check::text::{printable, quoted, shortened};
pub use header::find_start;
use header::{Declarations, FS_PER_NS};
use instant::Instant;
use words::Words;

pub struct Vcd {
    declarations: Declarations,
    words: Words,
    /// For each variable, the bits of it that are selected, and their slots.
    slots: Vec<Vec<(usize, usize)>>,
    time_ns: Option<i64>,
    instant: Instant,
    /// The value of the change that is being read, with the highest bit first.
    value: Vec<Option<bool>>,
}

impl Vcd {
    /// `above` is the text above the first declaration.
    pub fn new(text: Text, above: &[u8]) -> Result<Self> {
        let comments = Comments::read(above);
        let mut words = Words::new(text, comments.lines);
        let declarations = Declarations::read(&mut words, comments.rate)?;
        Ok(Self {
            slots: vec![Vec::new(); declarations.variables.len()],
            declarations,
            words,
            time_ns: None,
            instant: Instant::default(),
            value: Vec::new(),
        })
    }

    /// Reads a timestamp, a change or a keyword. Returns false at the end of the file.
    fn read_command(&mut self) -> Result<bool> {
        self.value.clear();
        let code = match self.words.next()? {
            [] => return Ok(false),
            [b'#', digits @ ..] => {
                let ticks = number(digits).ok_or_else(|| invalid(digits))?;
                self.time_ns = Some(next_time(self.nanoseconds(ticks), self.time_ns)?);
                return Ok(true);
            }
            b"$dumpvars" | b"$dumpall" | b"$dumpon" | b"$dumpoff" | b"$end" => return Ok(true),
            b"$comment" => return self.skip_comment().map(|()| true),
            [b'$', ..] => bail!("a declaration comes after $enddefinitions"),
            [b'b' | b'B', letters @ ..] => {
                for &letter in letters {
                    self.value
                        .push(level(letter).ok_or_else(|| invalid(letters))?);
                }
                self.words.next()?
            }
            [b'r' | b'R' | b's' | b'S', ..] => self.words.next()?,
            word @ [letter, code @ ..] => {
                self.value
                    .push(level(*letter).ok_or_else(|| invalid(word))?);
                code
            }
        };
        let variable = (self.declarations.variables.get(code))
            .with_context(|| format!("no $var has the code {}", shortened(&printable(code))))?;
        // A value may leave out leading zeros, or leading undefined bits.
        let padding = self.value.first().and_then(|first| first.and(Some(false)));
        for &(bit, slot) in &self.slots[*variable] {
            self.instant
                .set(slot, *self.value.iter().rev().nth(bit).unwrap_or(&padding));
        }
        Ok(true)
    }

    fn nanoseconds(&self, ticks: u64) -> i128 {
        let (ticks, tick_fs) = (i128::from(ticks), self.declarations.tick_fs);
        match tick_fs % FS_PER_NS {
            // This is the usual case, and spares a slow division.
            0 => ticks * i128::from(tick_fs / FS_PER_NS),
            _ => (ticks * i128::from(tick_fs) + i128::from(FS_PER_NS / 2)) / i128::from(FS_PER_NS),
        }
    }

    fn skip_comment(&mut self) -> Result<()> {
        let limit = self.words.bytes + LONGEST_ITEM;
        while !self.words.next()?.ends_with(b"$end") {
            ensure!(
                !self.words.last().is_empty() && self.words.bytes <= limit,
                "a comment has no $end, or is over 1 MiB long"
            );
        }
        Ok(())
    }
}

impl Capture for Vcd {
    fn header(&self) -> &Header {
        &self.declarations.header
    }

    fn select(&mut self, channel: usize, slot: usize) {
        let (variable, bit) = self.declarations.variable_and_bit(channel);
        self.slots[variable].push((bit, slot));
    }

    fn read(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        let tick_ns = self.declarations.tick_fs.div_ceil(FS_PER_NS);
        let precision = Precision {
            tick_ns,
            digits: None,
        };
        loop {
            // Levels above the first timestamp are those at time 0.
            let time_ns = self.time_ns.unwrap_or(0);
            let goes_on = match self.read_command() {
                Ok(goes_on) => goes_on,
                Err(_) if self.words.is_analog_line().unwrap_or(false) => true,
                Err(error) => return Err(error.context(format!("line {}", self.words.line))),
            };
            if !goes_on || self.time_ns > Some(time_ns) || self.instant.is_full() {
                for levels in self.instant.close() {
                    if !sink(Moment { time_ns, levels }, precision)? {
                        return Ok(());
                    }
                }
            }
            if !goes_on {
                // The last timestamp says how long the capture is.
                let levels = self.instant.levels();
                return sink(Moment { time_ns, levels }, precision).map(drop);
            }
        }
    }
}

fn number(digits: &[u8]) -> Option<u64> {
    digits.first()?;
    digits.iter().try_fold(0_u64, |number, &digit| {
        number
            .checked_mul(10)?
            .checked_add(char::from(digit).to_digit(10)?.into())
    })
}

/// Verilog has 0, 1, x and z. VHDL adds the weak levels L and H, and U, W and `-` for unknown ones.
fn level(letter: u8) -> Option<Option<bool>> {
    match letter.to_ascii_lowercase() {
        b'0' | b'l' => Some(Some(false)),
        b'1' | b'h' => Some(Some(true)),
        b'x' | b'z' | b'u' | b'w' | b'-' => Some(None),
        _ => None,
    }
}

fn invalid(word: &[u8]) -> anyhow::Error {
    anyhow!(
        "this is not valid VCD: expected a time or a level, found {}",
        quoted(word)
    )
}
