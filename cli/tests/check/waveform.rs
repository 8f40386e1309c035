//! A capture in memory, to be edited and written as analysers write it.

use std::collections::BTreeMap;
use std::fmt::Write;

use vcd::{Command, IdCode, Parser, Value};

#[derive(Clone)]
pub struct Waveform {
    pub names: Vec<String>,
    /// The levels from each time on. The last row marks the end.
    pub rows: BTreeMap<u64, Vec<bool>>,
}

impl Waveform {
    /// What an analyser sees of a simulator's VCD: a floating line keeps its level.
    pub fn parse(vcd: &str) -> Self {
        let (mut names, mut codes, mut levels) = (Vec::new(), Vec::new(), Vec::new());
        let (mut rows, mut now) = (BTreeMap::new(), 0);
        for command in Parser::new(vcd.as_bytes()) {
            match command.unwrap() {
                Command::VarDef(_, _, code, name, _) => {
                    names.push(name);
                    codes.push(code);
                    levels.push(false);
                    continue;
                }
                Command::Timestamp(time) => now = time,
                Command::ChangeScalar(code, value @ (Value::V0 | Value::V1)) => {
                    levels[codes.iter().position(|&known| known == code).unwrap()] =
                        value == Value::V1;
                }
                _ => continue,
            }
            rows.insert(now, levels.clone());
        }
        Self { names, rows }
    }

    /// Each edge moves to the next sample. The samples are at `phase_ns`, and every `period_ns` on.
    pub fn sampled(&self, period_ns: u64, phase_ns: u64) -> Self {
        self.retimed(|time| time.saturating_sub(phase_ns).next_multiple_of(period_ns))
    }

    /// Of the rows that get the same time, the last stays.
    pub fn retimed(&self, new_time: impl Fn(u64) -> u64) -> Self {
        let mut rows = BTreeMap::new();
        rows.extend(
            self.rows
                .iter()
                .map(|(&time, levels)| (new_time(time), levels.clone())),
        );
        Self {
            names: self.names.clone(),
            rows,
        }
    }

    pub fn cut(&self, from: u64, to: u64) -> Self {
        let rows = self
            .rows
            .range(from..=to)
            .map(|(&time, levels)| (time, levels.clone()));
        let mut cut = Self {
            names: self.names.clone(),
            rows: rows.collect(),
        };
        for time in [from, to] {
            cut.rows.insert(
                time,
                self.rows.range(..=time).next_back().unwrap().1.clone(),
            );
        }
        cut
    }

    /// Ends the last pulse of `pin` at `level` after `width_ns`.
    pub fn shortened(&self, pin: &str, level: bool, width_ns: u64) -> Self {
        let pin = self.names.iter().position(|name| name == pin).unwrap();
        let pairs = self.rows.iter().zip(self.rows.iter().skip(1));
        let starts =
            pairs.filter(|(before, after)| before.1[pin] != level && after.1[pin] == level);
        let end = starts
            .map(|(_, (start, _))| start + width_ns)
            .next_back()
            .unwrap();
        let mut shortened = self.clone();
        shortened
            .rows
            .insert(end, self.rows.range(..=end).next_back().unwrap().1.clone());
        shortened
            .rows
            .range_mut(end..)
            .for_each(|(_, levels)| levels[pin] = !level);
        shortened
    }

    /// As sigrok, PulseView and DSView write it, with the rate in a comment.
    pub fn to_sigrok(&self, period_ns: u64) -> String {
        let (count, mhz) = (self.names.len(), 1e3 / period_ns as f64);
        self.to_vcd(&format!(
            "$date Mon Jan  5 10:00:00 2026 $end\n$version libsigrok 0.5.2 $end\n\
             $comment\n  Acquisition with {count}/16 channels at {mhz} MHz\n$end"
        ))
    }

    pub fn to_vcd(&self, preamble: &str) -> String {
        let mut text = format!("{preamble}\n$timescale 1 ns $end\n$scope module libsigrok $end\n");
        for (index, name) in (0u32..).zip(&self.names) {
            writeln!(text, "$var wire 1 {} {name} $end", IdCode::from(index)).unwrap();
        }
        text += "$upscope $end\n$enddefinitions $end\n";
        let mut before: &[bool] = &[];
        for (time, levels) in &self.rows {
            write!(text, "#{time}").unwrap();
            for (index, level) in levels.iter().enumerate() {
                if before.get(index) != Some(level) {
                    write!(text, " {}{}", u8::from(*level), IdCode::from(index as u32)).unwrap();
                }
            }
            text += "\n";
            before = levels;
        }
        text
    }

    /// As Saleae's Logic 2 writes it.
    pub fn to_saleae(&self) -> String {
        self.to_csv("Time [s]", ",", |ns| format!("{:.9}", ns as f64 / 1e9))
    }

    pub fn to_csv(&self, heading: &str, separator: &str, time: impl Fn(u64) -> String) -> String {
        let mut text = format!("{heading}{separator}{}\n", self.names.join(separator));
        for (&ns, levels) in &self.rows {
            text += &time(ns);
            for &level in levels {
                write!(text, "{separator}{}", u8::from(level)).unwrap();
            }
            text += "\n";
        }
        text
    }
}
