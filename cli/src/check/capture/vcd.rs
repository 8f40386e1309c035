//! The changes in a Value Change Dump.

use std::collections::{BTreeMap, VecDeque};
use std::io::{self, Read, Take};

use anyhow::{Context, Error, Result, anyhow, bail, ensure};
use vcd::{Command, IdCode, ParseError, Parser, Value};

use super::vcd_header::{Declarations, FS_PER_NS};
use super::{Capture, Header, LONGEST_ITEM, Levels, Moment, Text, next_time};

/// How often a channel can change at one time, before its first change is handed on.
const MOST_LAYERS: usize = 64;

pub struct Vcd {
    declarations: Declarations,
    parser: Parser<Take<Text>>,
    /// For each variable, the bits of it that are selected, and their slots.
    slots: BTreeMap<IdCode, Vec<(usize, usize)>>,
    time_ns: Option<i64>,
    instant: Instant,
    ready: VecDeque<Moment>,
    ended: bool,
}

/// The changes at one time. A simulator can change a wire twice in no time, and lists its changes
/// wire by wire. So the first change of each slot goes into layer 0, its second into layer 1, and
/// so on, and each layer is a moment.
#[derive(Default)]
struct Instant {
    layers: Vec<Levels>,
    changes: [usize; size_of::<Levels>()],
    levels: Levels,
}

impl Instant {
    fn set(&mut self, slot: usize, level: Option<bool>) {
        if self.levels[slot] == level {
            return;
        }
        let layer = self.changes[slot];
        if layer == self.layers.len() {
            self.layers.push(self.levels);
        }
        self.layers[layer..]
            .iter_mut()
            .for_each(|levels| levels[slot] = level);
        self.levels[slot] = level;
        self.changes[slot] += 1;
    }

    fn close(&mut self, time_ns: i64, ready: &mut VecDeque<Moment>) {
        ready.extend(
            self.layers
                .drain(..)
                .map(|levels| Moment { time_ns, levels }),
        );
        self.changes.fill(0);
    }
}

impl Vcd {
    pub fn new(mut text: Text, lines_before: u64) -> Result<Self> {
        let declarations = Declarations::read(&mut text, lines_before)?;
        Ok(Self {
            slots: declarations
                .codes
                .iter()
                .map(|&code| (code, Vec::new()))
                .collect(),
            declarations,
            parser: Parser::new(text.take(0)),
            time_ns: None,
            instant: Instant::default(),
            ready: VecDeque::new(),
            ended: false,
        })
    }

    fn read_command(&mut self) -> Result<()> {
        self.parser.reader().set_limit(LONGEST_ITEM);
        let command = self.parser.next();
        ensure!(
            self.parser.reader().limit() > 0,
            "a command is over 1 MiB long"
        );
        match command.transpose().map_err(without_line)? {
            Some(Command::Timestamp(ticks)) => self.advance(ticks)?,
            Some(Command::ChangeScalar(code, value)) => self.change(code, &[value])?,
            Some(Command::ChangeVector(code, vector)) => self.change(code, &Vec::from(vector))?,
            Some(Command::ChangeReal(code, _) | Command::ChangeString(code, _)) => {
                self.change(code, &[Value::X])?
            }
            Some(Command::Begin(_) | Command::End(_) | Command::Comment(_)) => {}
            Some(_) => bail!("a declaration comes after $enddefinitions"),
            None => {
                let time_ns = self.time_ns.unwrap_or(0);
                self.instant.close(time_ns, &mut self.ready);
                // The last timestamp says how long the capture is.
                self.ready.push_back(Moment {
                    time_ns,
                    levels: self.instant.levels,
                });
                self.ended = true;
            }
        }
        Ok(())
    }

    fn advance(&mut self, ticks: u64) -> Result<()> {
        let fs = u128::from(ticks) * u128::from(self.declarations.tick_fs);
        let ns = (fs + u128::from(FS_PER_NS / 2)) / u128::from(FS_PER_NS);
        let ns = next_time(ns as i128, self.time_ns)?;
        // Levels above the first timestamp are those at time 0.
        let previous = self.time_ns.replace(ns).unwrap_or(0);
        if ns > previous {
            self.instant.close(previous, &mut self.ready);
        }
        Ok(())
    }

    /// `values` has the highest bit first, and may leave out leading zeros.
    fn change(&mut self, code: IdCode, values: &[Value]) -> Result<()> {
        let slots = self
            .slots
            .get(&code)
            .with_context(|| format!("no $var has the code {code}"))?;
        let padding = values
            .first()
            .filter(|&&value| value != Value::V1)
            .unwrap_or(&Value::V0);
        for &(bit, slot) in slots {
            let level = match values.iter().rev().nth(bit).unwrap_or(padding) {
                Value::V0 => Some(false),
                Value::V1 => Some(true),
                Value::X | Value::Z => None,
            };
            self.instant.set(slot, level);
        }
        if self.instant.layers.len() >= MOST_LAYERS {
            self.instant
                .close(self.time_ns.unwrap_or(0), &mut self.ready);
        }
        Ok(())
    }
}

impl Capture for Vcd {
    fn header(&self) -> &Header {
        &self.declarations.header
    }

    fn select(&mut self, channel: usize, slot: usize) {
        let (code, bit) = self.declarations.bits[channel];
        self.slots.entry(code).or_default().push((bit, slot));
    }

    fn next(&mut self) -> Result<Option<Moment>> {
        while self.ready.is_empty() && !self.ended {
            self.read_command().with_context(|| {
                format!("line {}", self.declarations.lines + self.parser.line())
            })?;
        }
        Ok(self.ready.pop_front())
    }
}

/// The parser counts its lines from the end of the header, so its number would mislead.
fn without_line(error: io::Error) -> Error {
    match error
        .get_ref()
        .and_then(|inner| inner.downcast_ref::<ParseError>())
    {
        Some(error) => anyhow!("this is not valid VCD: {}", error.kind()),
        None => error.into(),
    }
}
