//! The declarations at the top of a Value Change Dump.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use vcd::TimescaleUnit;

use super::words::Words;
use crate::check::capture::stream::{Channel, Header, LONGEST_ITEM, Timing};
use crate::check::text::{printable, quoted};
use crate::check::units::Hertz;

const KEYWORDS: [&[u8]; 6] = [
    b"$date",
    b"$version",
    b"$comment",
    b"$timescale",
    b"$scope",
    b"$var",
];
/// The limits on a scope's path and on a bus keep the list of channels small.
const LONGEST_PATH: usize = 256;
const WIDEST_BUS: u32 = 64;
const MOST_CHANNELS: usize = 65_536;
pub const FS_PER_NS: u64 = 1_000_000;

/// Where the VCD begins in the start of a file. sigrok-cli can put a line of its own above it.
pub fn find_start(start: &[u8]) -> Option<usize> {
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
    /// A number for the code of every variable, whether or not it is a logic channel.
    pub variables: BTreeMap<Vec<u8>, usize>,
    scopes: Vec<String>,
}

impl Declarations {
    pub fn read(text: &mut Words, rate: Option<Hertz>) -> Result<Self> {
        let mut this = Self {
            header: Header {
                channels: Vec::new(),
                timing: rate.map_or(Timing::Unstated, Timing::Sampled),
                has_distinct_times: false,
                overruled_rate: None,
            },
            tick_fs: 0,
            variables: BTreeMap::new(),
            scopes: Vec::new(),
        };
        loop {
            let (keyword, line) = (word(text)?, text.line);
            ensure!(
                keyword.starts_with('$'),
                "line {line}: expected a declaration such as $var, found {}",
                quoted(&keyword)
            );
            let words = std::iter::repeat_with(|| word(text));
            let words = words.take_while(|word| !word.as_ref().is_ok_and(|word| word == "$end"));
            let words = words.collect::<Result<Vec<_>>>()?;
            if keyword == "$enddefinitions" {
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

    /// The number of a channel's variable, and the channel's bit in that variable, from the right.
    pub fn variable_and_bit(&self, channel: usize) -> (usize, usize) {
        let wire = self.header.channels[channel].wire;
        (wire / WIDEST_BUS as usize, wire % WIDEST_BUS as usize)
    }

    fn declare(&mut self, keyword: &str, words: &[String]) -> Result<()> {
        match keyword {
            "$timescale" => {
                self.tick_fs =
                    timescale(&words.concat()).context("expected a $timescale from 1 fs to 1 s")?;
            }
            "$version" if words.first().is_some_and(|tool| tool == "display-chips") => {
                self.header.timing = Timing::Exact;
            }
            "$comment" if words.first().is_some_and(|word| word == "Acquisition") => {
                let rate = words
                    .join(" ")
                    .split_once(" at ")
                    .and_then(|(_, rate)| rate.parse().ok());
                self.header.timing = rate.map_or(self.header.timing, Timing::Sampled);
            }
            "$scope" => {
                let path = self.path(&words.get(1..).unwrap_or_default().join(" "));
                ensure!(
                    path.len() <= LONGEST_PATH,
                    "the scopes' names are over {LONGEST_PATH} bytes long"
                );
                self.scopes.push(path);
            }
            "$upscope" => drop(self.scopes.pop()),
            "$var" => self.variable(words)?,
            _ => {}
        }
        Ok(())
    }

    fn variable(&mut self, words: &[String]) -> Result<()> {
        let [kind, width, code, name @ ..] = words else {
            bail!("expected a type, a width, a code and a name after $var");
        };
        let width: u32 = width.parse().context("the width of a $var")?;
        let count = self.variables.len();
        let variable = *self.variables.entry(code.clone().into()).or_insert(count);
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
                wire: variable * WIDEST_BUS as usize + bit as usize,
            });
        }
        ensure!(
            self.header.channels.len() <= MOST_CHANNELS,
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

fn word(text: &mut Words) -> Result<String> {
    text.next()?;
    ensure!(
        !text.last().is_empty() && text.bytes <= LONGEST_ITEM,
        "no $enddefinitions: the file is cut short, or its header is over 1 MiB"
    );
    Ok(printable(text.last()))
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
