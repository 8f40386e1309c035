//! The RC filter on CTL, and the comparators behind it.

use crate::sim::engine::NEVER;

pub(super) const VSD: f64 = 3.3;
pub(super) const PROGRAM_THRESHOLD: f64 = 4.9;

/// What the comparators make of CTL, from the lowest voltage up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Zone {
    Low,
    Rest,
    High,
    Program,
}

const ZONES: [Zone; 4] = [Zone::Low, Zone::Rest, Zone::High, Zone::Program];

pub(super) struct Filter {
    pub(super) time_constant_ns: f64,
    /// The voltages between the zones.
    pub(super) thresholds: [f64; 3],
    pub(super) zone: Zone,
    /// CTL was at `start_volts` at `start`, and has been heading for `target` since.
    start: u64,
    start_volts: f64,
    target: f64,
}

impl Filter {
    pub(super) fn new() -> Self {
        Self {
            time_constant_ns: 10_000.0,
            thresholds: [0.2 * VSD, 0.8 * VSD, PROGRAM_THRESHOLD],
            zone: Zone::Rest,
            start: 0,
            start_volts: VSD / 2.0,
            target: VSD / 2.0,
        }
    }

    pub(super) fn volts(&self, now: u64) -> f64 {
        if self.time_constant_ns == 0.0 {
            return self.target;
        }
        let left = (-((now - self.start) as f64) / self.time_constant_ns).exp();
        self.target + (self.start_volts - self.target) * left
    }

    pub(super) fn aim(&mut self, now: u64, target: f64) {
        (self.start, self.start_volts, self.target) = (now, self.volts(now), target);
    }

    /// When CTL will leave its zone, and for which.
    pub(super) fn next_crossing(&self) -> (u64, Zone) {
        let index = self.zone as usize;
        let (threshold, zone) = if index < 3 && self.target > self.thresholds[index] {
            (self.thresholds[index], ZONES[index + 1])
        } else if index > 0 && self.target < self.thresholds[index - 1] {
            (self.thresholds[index - 1], ZONES[index - 1])
        } else {
            return (NEVER, self.zone);
        };
        // Rounding to nanoseconds can leave the start just past the threshold.
        let ratio = ((self.start_volts - self.target) / (threshold - self.target)).max(1.0);
        (
            self.start
                .saturating_add((self.time_constant_ns * ratio.ln()).round() as u64),
            zone,
        )
    }
}
