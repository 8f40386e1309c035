//! What a run of a probe gives.

use anyhow::{Result, ensure};

use super::flash::Flash;
use super::numbers::{number, ratio};

#[derive(Clone)]
pub struct Measurement {
    pub name: String,
    /// Of flash: code and constants.
    pub bytes: u32,
    /// Of the slowest call.
    pub cycles: u32,
    /// In bytes, of the call that used most.
    pub stack: u32,
    pub flash: Flash,
    pub calls: Vec<Call>,
    /// What the probe gave to `host::output`.
    pub outputs: Vec<u32>,
    /// What it gave to `host::label`.
    pub labels: Vec<String>,
}

/// One call of the measured function, from its first instruction to its return.
#[derive(Clone, Default)]
pub struct Call {
    pub cycles: u32,
    pub stack: u32,
    pub start_ns: u64,
    pub end_ns: u64,
    pub wire: Vec<WireEvent>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum WireEvent {
    Byte(u8),
    /// The levels of all pins after a change, with GPn in bit n.
    Levels(u32),
}

impl Measurement {
    pub fn cost(&self) -> String {
        format!("{} B, {} cycles", number(self.bytes), number(self.cycles))
    }

    pub fn ratios(&self, other: &Self) -> String {
        format!(
            "{}, {}",
            ratio(self.bytes, other.bytes),
            ratio(self.cycles, other.cycles)
        )
    }

    pub fn ratios_in_words(&self, other: &Self) -> String {
        format!(
            "{} the bytes, {} the cycles",
            ratio(self.bytes, other.bytes),
            ratio(self.cycles, other.cycles)
        )
    }

    /// Whether both bytes and cycles are at most `factor` times the other's.
    pub fn within(&self, factor: f64, other: &Self) -> bool {
        let within = |ours, other| f64::from(ours) <= factor * f64::from(other);
        within(self.bytes, other.bytes) && within(self.cycles, other.cycles)
    }

    /// Of the slowest call.
    pub fn micros(&self) -> f64 {
        self.calls.iter().map(Call::micros).fold(0.0, f64::max)
    }

    /// The highest `count` of any call.
    pub fn most(&self, count: impl Fn(&Call) -> u32) -> u32 {
        self.calls.iter().map(count).max().unwrap_or(0)
    }

    /// Figures compare only if the work is the same.
    pub fn expect_same_wire(&self, other: &Self) -> Result<()> {
        let [sent, expected] = [self, other].map(|probe| probe.calls.iter().map(|call| &call.wire));
        ensure!(
            sent.clone().any(|wire| !wire.is_empty()),
            "{} sends nothing",
            self.name
        );
        ensure!(
            sent.eq(expected),
            "{} and {} differ on the wire",
            self.name,
            other.name
        );
        Ok(())
    }
}

impl Call {
    pub fn micros(&self) -> f64 {
        (self.end_ns - self.start_ns) as f64 / 1000.0
    }

    /// What it sent over SPI.
    pub fn bytes(&self) -> Vec<u8> {
        let byte = |event: &WireEvent| match *event {
            WireEvent::Byte(byte) => Some(byte),
            WireEvent::Levels(_) => None,
        };
        self.wire.iter().filter_map(byte).collect()
    }

    pub fn byte_count(&self) -> u32 {
        self.bytes().len() as u32
    }

    /// How often GP0 rose, which is ENA or LE.
    pub fn frames(&self) -> u32 {
        let rises =
            |event: &&WireEvent| matches!(event, WireEvent::Levels(levels) if levels & 1 == 1);
        self.wire.iter().filter(rises).count() as u32
    }
}
