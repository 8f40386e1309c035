//! A capture's pulses on the pins, ahead of the filter, and what its coarseness does to them.

use super::chip::Chip;
use super::filter::Zone;
use super::memory::SETTINGS;
use super::pulse::{ACCEPTED_FROM, Pulse};
use crate::sim::engine::World;
use crate::sim::replay::{Change, Log};

const NOT_ENABLED: &str = "CTL is pulsed while CE is low, so the chip ignores the pulse. Unless it is \
    meant for another chip, raise CE first.";

#[derive(Default)]
pub(super) struct Sent {
    filter_ns: f64,
    /// The pulse that is on the pins, if the capture shows its start.
    present: Option<Pulse>,
    /// A pulse that has ended and may have been long enough, but that the chip has not taken.
    unsure: Option<Pulse>,
    /// The kind of the last pulse, and its end.
    last_end: Option<(Zone, u64)>,
    /// When CTL left its middle level, if CE has been low ever since.
    disabled_pulse_start: Option<u64>,
}

impl Sent {
    pub(super) fn new(filter_ns: u32) -> Self {
        Self {
            filter_ns: filter_ns.into(),
            ..Self::default()
        }
    }

    pub(super) fn note_taken(&mut self) {
        self.present = self.present.map(|pulse| Pulse {
            accepted: true,
            ..pulse
        });
        self.unsure = None;
    }

    /// Call it before each change is applied.
    pub(super) fn follow(
        &mut self,
        change: &Change<'_>,
        chip: &mut Chip,
        world: &mut World,
        log: &mut Log,
    ) {
        self.follow_disabled_pulse(change, world.now, log);
        let (before, after, now) = (zone(change.before), zone(change.after), world.now);
        let has_just_begun = self
            .present
            .is_some_and(|pulse| (pulse.zone, pulse.start) == (after, now));
        if before == after || has_just_begun {
            return;
        }
        if before != Zone::Rest {
            self.last_end = Some((before, now));
        }
        if let Some(pulse) = self.present.take() {
            self.end_pulse(pulse, chip, world, log);
        }
        if after != Zone::Rest {
            self.present = Some(Pulse {
                zone: after,
                start: now,
                accepted: false,
            });
            self.unsure = None;
            let rest = self.last_end.filter(|&(zone, _)| zone == after);
            let error = rest.map_or(0, |(_, end)| {
                self.error_behind_filter(now - end, log.sample_ns)
            });
            world.sampling.error_ns = error.max(log.sample_ns);
        }
    }

    /// Warns of a full-length pulse that begins and ends while CE is low.
    fn follow_disabled_pulse(&mut self, change: &Change<'_>, now: u64, log: &mut Log) {
        let is_pulse = |levels: &[Option<bool>]| levels[1] == levels[2];
        if change.after[0] == Some(true) {
            self.disabled_pulse_start = None;
        } else if !is_pulse(change.after) {
            let start = self.disabled_pulse_start.take();
            if let Some(start) = start.filter(|start| now - start >= ACCEPTED_FROM) {
                log.suspect(start, NOT_ENABLED);
            }
        } else if !is_pulse(change.before) {
            self.disabled_pulse_start = Some(now);
        }
    }

    fn end_pulse(&mut self, pulse: Pulse, chip: &mut Chip, world: &World, log: &mut Log) {
        let width = world.now - pulse.start;
        if world.reaches(width, ACCEPTED_FROM) == Some(false) {
            return;
        }
        // At a known rate, a pulse of one sample can be mere noise.
        log.has_whole_transfer |= width > log.sample_ns || world.sampling.period_ns.is_none();
        self.unsure = Some(pulse).filter(|pulse| !pulse.accepted);
        if pulse.zone == Zone::Program && self.unsure.take().is_some() {
            // Either the pulse is too short, or it starts a write. So an interruption is a fault
            // either way, but what the EEPROM holds is not known.
            let counter = core::mem::replace(&mut chip.memory.counter, SETTINGS);
            chip.memory
                .start_write(world.now.min(pulse.start + ACCEPTED_FROM));
            chip.memory.counter = counter;
        }
    }

    /// The capture ends, perhaps before the filter has ended the last pulse.
    pub(super) fn end(&self, chip: &mut Chip) {
        if let Some(pulse) = self.unsure.filter(|pulse| pulse.zone == chip.filter.zone) {
            chip.memory.count_perhaps(pulse.step());
        }
    }

    /// A longer rest also lets CTL get further from the threshold. So behind the filter, a sample
    /// more of it adds more than a sample.
    fn error_behind_filter(&self, rest_ns: u64, sample_ns: u64) -> u64 {
        // The threshold is 0.4 of the way from a pulse's level to rest. So CTL takes ln(1 / 0.6)
        // time constants to get there, and ln(risen / 0.4) to get back.
        let behind = |ns: u64| {
            let risen = 1.0 - (-(ns as f64) / self.filter_ns).exp();
            (ns as f64 + self.filter_ns * (risen * 0.6 / 0.4).ln()).max(0.0)
        };
        (behind(rest_ns + sample_ns) - behind(rest_ns)).round() as u64
    }
}

/// What CE, CTL_A, CTL_B and PROGRAM ask of the chip.
fn zone(levels: &[Option<bool>]) -> Zone {
    match [0, 1, 2, 3].map(|pin| levels[pin] == Some(true)) {
        [.., true] => Zone::Program,
        [true, false, false, _] => Zone::Low,
        [true, true, true, _] => Zone::High,
        _ => Zone::Rest,
    }
}
