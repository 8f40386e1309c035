//! The chip at its pins: what it makes of CE and of each excursion of CTL.

use std::{format, vec::Vec};

use super::NAME;
use super::filter::{Filter, PROGRAM_THRESHOLD, VSD, Zone};
use super::memory::Memory;
use super::pulse::{ACCEPTED_FROM, MIN_REST, Pulse, Taken};
use super::swallowed::Swallowed;
use crate::el920x::CtlLevel;
use crate::sim::engine::{Device, DeviceId, Edge, NEVER, NetId, Signal, World};
use crate::sim::{Reading, Rule};

const REJECTED_BELOW: u64 = 20_000;
const CE_STARTUP: u64 = 1_000_000;
const MAX_PROGRAMMING_VOLTS: f64 = 15.75;

pub(super) struct Chip {
    id: DeviceId,
    pub(super) ctl: [NetId; 2],
    pub(super) ce: NetId,
    pub(super) switch: NetId,
    pub(super) filter: Filter,
    pub(super) swallowed: Swallowed,
    pub(super) memory: Memory,
    pub(super) programming_volts: f64,
    /// VCOM at a setting of 0, and its fall for each step.
    pub(super) vcom_line: (f64, f64),
    pub(super) pulse_count: u64,
    /// The pulses that a replay has yet to print. A plain simulation keeps none.
    pub(super) journal: Option<Vec<Taken>>,
    pulse: Option<Pulse>,
    last_pulse_end: Option<u64>,
    enabled_at: u64,
    /// `None` if a capture began too late to tell.
    ignores_next_pulse: Option<bool>,
}

impl Chip {
    pub(super) fn new(world: &mut World, id: DeviceId, stored: u8) -> Self {
        Self {
            id,
            ctl: [
                world.add_net("CTL_A", Signal::High),
                world.add_net("CTL_B", Signal::Low),
            ],
            ce: world.add_net("CE", Signal::Low),
            switch: world.add_net("PROGRAM", Signal::Low),
            filter: Filter::new(),
            swallowed: Swallowed::default(),
            memory: Memory::new(stored),
            programming_volts: 12.0,
            vcom_line: (0.0, 0.0),
            pulse_count: 0,
            journal: None,
            pulse: None,
            last_pulse_end: None,
            enabled_at: 0,
            ignores_next_pulse: Some(true),
        }
    }

    pub(super) fn driven_level(&self, world: &World) -> CtlLevel {
        match self.ctl.map(|net| world.is_high(net)) {
            [false, false] => CtlLevel::Low,
            [true, true] => CtlLevel::High,
            _ => CtlLevel::Rest,
        }
    }

    /// Points the filter at what now drives it.
    pub(super) fn follow_inputs(&mut self, world: &mut World) {
        let (zone, target) = match self.driven_level(world) {
            _ if world.is_high(self.switch) => (None, self.programming_volts),
            CtlLevel::Low => (Some(Zone::Low), 0.0),
            CtlLevel::Rest => (Some(Zone::Rest), VSD / 2.0),
            CtlLevel::High => (Some(Zone::High), VSD),
        };
        let driven = zone.filter(|_| world.is_high(self.ce));
        (self.swallowed).follow(world, driven, self.filter.zone, self.pulse_count);
        self.filter.aim(world.now, target);
        self.on_alarm(world);
    }

    pub(super) fn power_cycle(&mut self, world: &mut World) {
        if world.is_high(self.ce) {
            world.report(
                NAME,
                Rule::PowerDownWhileEnabled,
                "CE is high, required low",
            );
        }
        self.end_pulse(world);
        self.memory.power_cycle(world);
        (
            self.enabled_at,
            self.ignores_next_pulse,
            self.last_pulse_end,
        ) = (world.now, Some(true), None);
        self.begin_pulse(world);
        self.on_alarm(world);
    }

    /// Starts to follow a chip that has been running unseen.
    pub(super) fn join_late(&mut self, setting: Option<u8>) {
        self.memory = Memory::unknown(setting);
        (self.journal, self.ignores_next_pulse) = (Some(Vec::new()), None);
        if let Some(pulse) = self.pulse.filter(|pulse| pulse.zone != Zone::Program) {
            self.memory.count_perhaps(pulse.step());
        }
    }

    fn on_ce(&mut self, world: &mut World, high: bool) {
        // Programming does not depend on CE.
        let counts = self.filter.zone != Zone::Program;
        if high {
            self.enabled_at = world.now;
            if world.plays(Reading::PulseIgnoredAfterEachEnable) {
                self.ignores_next_pulse = Some(true);
            }
            if counts {
                self.begin_pulse(world);
            }
        } else {
            if counts {
                self.end_pulse(world);
            }
            self.memory.require_idle(world, "CE fell");
            if world.plays(Reading::ReloadOnDisable) {
                self.memory.reload(world);
            }
        }
    }

    fn check_programming_volts(&self, world: &mut World) {
        let volts = self.programming_volts;
        if !(PROGRAM_THRESHOLD..=MAX_PROGRAMMING_VOLTS).contains(&volts) {
            let detail = format!(
                "measured {volts} V, required {PROGRAM_THRESHOLD} to {MAX_PROGRAMMING_VOLTS} V"
            );
            world.report(NAME, Rule::ProgrammingVoltage, detail);
        }
    }

    fn begin_pulse(&mut self, world: &mut World) {
        let zone = self.filter.zone;
        match zone {
            Zone::Program => self.memory.erase(world),
            Zone::Low | Zone::High if world.is_high(self.ce) && !world.is_high(self.switch) => {}
            _ => return,
        }
        self.pulse = Some(Pulse {
            zone,
            start: world.now,
            accepted: false,
        });
    }

    fn accept_pulse(&mut self, world: &mut World, pulse: Pulse) {
        self.pulse = Some(Pulse {
            accepted: true,
            ..pulse
        });
        if pulse.zone == Zone::Program {
            self.memory.start_write(pulse.start + ACCEPTED_FROM);
            self.note(pulse);
        } else {
            self.count(world, pulse, Some(true));
        }
    }

    fn end_pulse(&mut self, world: &mut World) {
        let Some(pulse) = self.pulse.take() else {
            return;
        };
        let width = world.now - pulse.start;
        if pulse.zone == Zone::Program {
            world.require(NAME, Rule::ProgrammingWidth, width, ACCEPTED_FROM);
            return;
        }
        let marginal_counts = world.plays(Reading::MarginalPulseCounts);
        let counts = match world.reaches(width, REJECTED_BELOW) {
            Some(false) => return self.swallowed.pulse_rejected(world),
            Some(true) => {
                world.require(NAME, Rule::CtlWidth, width, ACCEPTED_FROM);
                world
                    .reaches(width, ACCEPTED_FROM)
                    .map(|long| long || marginal_counts)
            }
            None => {
                world.doubt(NAME, Rule::CtlWidth, || {
                    format!("measured {width} ns, required under {REJECTED_BELOW} ns or at least {ACCEPTED_FROM} ns")
                });
                return self.memory.count_perhaps(pulse.step());
            }
        };
        if !pulse.accepted {
            self.count(world, pulse, counts);
        }
        self.last_pulse_end = Some(world.now);
    }

    /// Here `None` is a condition that a capture is too coarse, or began too late, to settle.
    fn count(&mut self, world: &mut World, pulse: Pulse, long_enough: Option<bool>) {
        self.pulse_count += 1;
        let rest = self.last_pulse_end.map_or(NEVER, |end| pulse.start - end);
        world.require(NAME, Rule::CtlRest, rest, MIN_REST);
        let startup = pulse.start - self.enabled_at;
        world.require(NAME, Rule::CeStartup, startup, CE_STARTUP);
        let conditions = [
            long_enough,
            world.reaches(startup, CE_STARTUP),
            self.memory.require_idle(world, "a pulse"),
        ];
        if !conditions.contains(&Some(false)) {
            let valid = !conditions.contains(&None);
            match self.ignores_next_pulse {
                Some(true) => {}
                Some(false) if valid => self.memory.count(pulse.step()),
                _ => self.memory.count_perhaps(pulse.step()),
            }
            let spent = valid || self.ignores_next_pulse == Some(false);
            self.ignores_next_pulse = spent.then_some(false);
        }
        self.note(pulse);
    }

    fn note(&mut self, Pulse { zone, start, .. }: Pulse) {
        if let Some(journal) = &mut self.journal {
            let counter = self.memory.counter;
            journal.push(Taken {
                zone,
                start,
                counter,
            });
        }
    }

    fn cross_into(&mut self, world: &mut World, zone: Zone) {
        self.end_pulse(world);
        // The way down from the programming voltage leads through the high zone.
        if core::mem::replace(&mut self.filter.zone, zone) != Zone::Program {
            self.begin_pulse(world);
        }
    }
}

impl Device for Chip {
    fn on_edge(&mut self, world: &mut World, edge: Edge) {
        if edge.net == self.ce {
            self.on_ce(world, edge.high);
        } else if edge.net == self.switch && edge.high {
            self.check_programming_volts(world);
        }
        self.follow_inputs(world);
    }

    fn on_alarm(&mut self, world: &mut World) {
        loop {
            let (crossing, zone) = self.filter.next_crossing();
            let waiting = self.pulse.filter(|pulse| !pulse.accepted);
            let sure_width = ACCEPTED_FROM + world.sampling.error_ns;
            let acceptance = waiting.map_or(NEVER, |pulse| pulse.start + sure_width);
            match waiting {
                Some(pulse) if acceptance <= world.now => self.accept_pulse(world, pulse),
                _ if crossing <= world.now => self.cross_into(world, zone),
                _ => return world.set_alarm(self.id, crossing.min(acceptance)),
            }
        }
    }
}
