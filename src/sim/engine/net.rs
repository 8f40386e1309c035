//! One wire, and everything that drives it.

use std::string::String;

use super::{DeviceId, NEVER, Signal};

pub(in crate::sim) type NetId = usize;

pub(in crate::sim) struct Net {
    pub(super) name: String,
    pub(super) owner: Option<DeviceId>,
    pub(super) stuck: Option<Signal>,
    pub(in crate::sim) host: Option<Signal>,
    /// Whether `host` is another source than the microcontroller, such as an oscillator.
    pub(super) external: bool,
    pub(super) chip: Option<Signal>,
    idle: Signal,
    /// What the strongest of the four sources above puts on the wire.
    pub(in crate::sim) signal: Signal,
    /// While the line floats, the level that it had before.
    pub(super) charge: Option<bool>,
    /// Whether an SPI controller has more edges to send on this clock line.
    pub(in crate::sim) busy: bool,
    signal_start: u64,
    /// The last edge, and the number of falls, up to `signal_start`.
    last_edge: Option<u64>,
    falls: u64,
}

impl Net {
    pub(super) fn new(name: &str, idle: Signal) -> Self {
        Self {
            name: name.into(),
            owner: None,
            stuck: None,
            host: None,
            external: false,
            chip: None,
            idle,
            signal: idle,
            charge: None,
            busy: false,
            signal_start: 0,
            last_edge: None,
            falls: 0,
        }
    }

    /// How long the level has lasted.
    pub(super) fn age(&self, now: u64) -> u64 {
        match (&self.signal, self.last_edge) {
            (Signal::Wave(wave), _) if wave.since_edge(now) < now - self.signal_start => {
                wave.since_edge(now)
            }
            (_, Some(edge)) => now - edge,
            (_, None) => NEVER,
        }
    }

    pub(in crate::sim) fn falls(&self, now: u64) -> u64 {
        match &self.signal {
            Signal::Wave(wave) => self.falls + wave.falls_between(self.signal_start, now),
            _ => self.falls,
        }
    }

    /// Follows a change of the sources. If the signal changes, returns the old level's age.
    pub(super) fn resolve(&mut self, now: u64) -> Option<u64> {
        let signal = match (&self.stuck, &self.host, &self.chip) {
            (Some(signal), _, _) | (_, Some(signal), _) | (_, _, Some(signal)) => *signal,
            _ => self.idle,
        };
        if signal == self.signal {
            return None;
        }
        let age = self.age(now);
        self.falls = self.falls(now);
        self.last_edge = match (self.signal.level(now), signal.level(now)) {
            (Some(true), Some(true)) | (Some(false), Some(false)) => now.checked_sub(age),
            (Some(true), Some(false)) => {
                self.falls += 1;
                Some(now)
            }
            _ => Some(now),
        };
        self.charge = self
            .signal
            .level(now)
            .filter(|_| signal == Signal::Floating);
        (self.signal, self.signal_start) = (signal, now);
        Some(age)
    }
}
