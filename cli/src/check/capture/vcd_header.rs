//! The declarations at the top of a Value Change Dump.
//!
//! The `vcd` crate's own reader of these refuses a name with a space in it, which sigrok and DSView
//! write for a channel such as "chip select".

use std::io::{BufRead, Read};

use anyhow::{Context, Result, bail, ensure};
use vcd::{IdCode, TimescaleUnit};

use super::{Channel, Header, Text, Timing, printable, quoted};

const KEYWORDS: [&[u8]; 6] = [
    b"$date",
    b"$version",
    b"$comment",
    b"$timescale",
    b"$scope",
    b"$var",
];
const LONGEST_HEADER: u64 = 1 << 20;
/// The limits on a scope's path and on a bus keep the list of channels small.
const LONGEST_PATH: usize = 256;
const WIDEST_BUS: u32 = 64;
const MOST_CHANNELS: usize = 65_536;
pub const FS_PER_NS: u64 = 1_000_000;

/// Where the VCD begins in the start of a file. sigrok-cli can put a line of its own above it.
pub fn find(start: &[u8]) -> Option<usize> {
    let mut offset = 0;
    start
        .split_inclusive(|byte| b"\r\n".contains(byte))
        .find_map(|line| {
            offset += line.len();
            let is_vcd = KEYWORDS
                .iter()
                .any(|keyword| line.trim_ascii_start().starts_with(keyword));
            is_vcd.then_some(offset - line.len())
        })
}

pub struct Declarations {
    pub header: Header,
    pub tick_fs: u64,
    /// Every variable, whether or not it is a logic channel.
    pub codes: Vec<IdCode>,
    /// For each channel, its variable, and its bit in that from the right.
    pub bits: Vec<(IdCode, usize)>,
    /// How many lines have ended.
    pub lines: u64,
    scopes: Vec<String>,
}

impl Declarations {
    pub fn read(text: &mut Text, lines_before: u64) -> Result<Self> {
        let mut this = Self {
            header: Header {
                channels: Vec::new(),
                timing: Timing::Unstated,
                tick_ns: 1,
            },
            tick_fs: 0,
            codes: Vec::new(),
            bits: Vec::new(),
            lines: lines_before,
            scopes: Vec::new(),
        };
        let mut text = text.take(LONGEST_HEADER);
        loop {
            let keyword = this.word(&mut text)?;
            let line = this.lines + 1;
            ensure!(
                keyword.starts_with(b"$"),
                "line {line}: expected a declaration such as $var, found {}",
                quoted(&keyword)
            );
            let words = std::iter::repeat_with(|| this.word(&mut text));
            let words = words.take_while(|word| !word.as_ref().is_ok_and(|word| word == b"$end"));
            let words = words
                .map(|word| Ok(printable(&word?)))
                .collect::<Result<Vec<_>>>()?;
            if keyword == b"$enddefinitions" {
                ensure!(
                    this.tick_fs > 0,
                    "the file has no $timescale, so its times have no unit"
                );
                return Ok(this);
            }
            this.declare(&keyword, &words)
                .with_context(|| format!("line {line}"))?;
        }
    }

    /// Leaves the space after the word unread.
    fn word(&mut self, text: &mut impl BufRead) -> Result<Vec<u8>> {
        let mut word = Vec::new();
        while let Some(&byte) = text.fill_buf()?.first() {
            match byte.is_ascii_whitespace() {
                true if !word.is_empty() => return Ok(word),
                true => self.lines += u64::from(byte == b'\n'),
                false => word.push(byte),
            }
            text.consume(1);
        }
        bail!("no $enddefinitions: the file is cut short, or its header is over 1 MiB")
    }

    fn declare(&mut self, keyword: &[u8], words: &[String]) -> Result<()> {
        match keyword {
            b"$timescale" => {
                self.tick_fs =
                    timescale(&words.concat()).context("expected a $timescale from 1 fs to 1 s")?;
                self.header.tick_ns = self.tick_fs.div_ceil(FS_PER_NS);
            }
            b"$version" if words.first().is_some_and(|tool| tool == "display-chips") => {
                self.header.timing = Timing::Exact;
            }
            b"$comment" if words.first().is_some_and(|word| word == "Acquisition") => {
                let rate = words
                    .join(" ")
                    .split_once(" at ")
                    .and_then(|(_, rate)| rate.parse().ok());
                self.header.timing = rate.map_or(self.header.timing, Timing::Sampled);
            }
            b"$scope" => {
                let path = self.path(&words.get(1..).unwrap_or_default().join(" "));
                ensure!(
                    path.len() <= LONGEST_PATH,
                    "the scopes' names are over {LONGEST_PATH} bytes long"
                );
                self.scopes.push(path);
            }
            b"$upscope" => drop(self.scopes.pop()),
            b"$var" => self.variable(words)?,
            _ => {}
        }
        Ok(())
    }

    fn variable(&mut self, words: &[String]) -> Result<()> {
        let [kind, width, code, name @ ..] = words else {
            bail!("expected a type, a width, a code and a name after $var");
        };
        let width: u32 = width.parse().context("the width of a $var")?;
        let code: IdCode = code.parse().context("the code of a $var")?;
        self.codes.push(code);
        if ["real", "string", "event"].contains(&kind.as_str()) || width > WIDEST_BUS {
            return Ok(());
        }
        let name = name.join(" ");
        ensure!(
            name.len() <= LONGEST_PATH,
            "a name is over {LONGEST_PATH} bytes long"
        );
        for bit in 0..width {
            let name = if width == 1 {
                name.clone()
            } else {
                bus_line(&name, bit)
            };
            self.header.channels.push(Channel {
                path: self.path(&name),
                name,
            });
            self.bits.push((code, bit as usize));
        }
        ensure!(
            self.bits.len() <= MOST_CHANNELS,
            "the file has over {MOST_CHANNELS} channels"
        );
        Ok(())
    }

    fn path(&self, name: &str) -> String {
        self.scopes
            .last()
            .map_or(name.into(), |scope| format!("{scope}.{name}"))
    }
}

fn timescale(text: &str) -> Option<u64> {
    const FS_PER_SECOND: u64 = 1_000_000_000 * FS_PER_NS;
    let (number, unit) = text.split_at(text.find(|letter: char| !letter.is_ascii_digit())?);
    let unit: TimescaleUnit = unit.to_lowercase().replace(['µ', 'μ'], "u").parse().ok()?;
    let fs = number
        .parse::<u64>()
        .ok()?
        .checked_mul(FS_PER_SECOND / unit.divisor())?;
    (1..=FS_PER_SECOND).contains(&fs).then_some(fs)
}

/// The name of a bus's `bit`th line from the right: `D[0]` for bit 0 of `D [7:0]`.
fn bus_line(name: &str, bit: u32) -> String {
    let (base, range) = name.split_once('[').unwrap_or((name, ""));
    let ends = range.trim_end_matches(']').split_once(':');
    let ends = ends
        .and_then(|(left, right)| Some((left.parse::<i32>().ok()?, right.parse::<i32>().ok()?)));
    let index = match ends {
        Some((left, right)) if left < right => i64::from(right) - i64::from(bit),
        Some((_, right)) => i64::from(right) + i64::from(bit),
        None => bit.into(),
    };
    format!("{}[{index}]", base.trim())
}
