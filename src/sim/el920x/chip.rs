//! The chip at its pins: what it makes of CE and of each excursion of CTL.

use std::format;

use super::NAME;
use super::filter::{Filter, PROGRAM_THRESHOLD, VSD, Zone};
use super::memory::Memory;
use crate::el920x::CtlLevel;
use crate::sim::engine::{Device, DeviceId, Edge, NEVER, NetId, Signal, World};
use crate::sim::{Reading, Rule};

const REJECTED_BELOW: u64 = 20_000;
/// Counting and programming both need more than 200 µs.
const ACCEPTED_FROM: u64 = 200_001;
const MIN_REST: u64 = 10_000;
const CE_STARTUP: u64 = 1_000_000;
const MAX_PROGRAMMING_VOLTS: f64 = 15.75;

pub(super) struct Chip {
    id: DeviceId,
    pub(super) ctl: [NetId; 2],
    pub(super) ce: NetId,
    pub(super) switch: NetId,
    pub(super) filter: Filter,
    pub(super) memory: Memory,
    pub(super) programming_volts: f64,
    /// VCOM at a setting of 0, and its fall for each step.
    pub(super) vcom_line: (f64, f64),
    pub(super) pulse_count: u64,
    pulse: Option<Pulse>,
    last_pulse_end: Option<u64>,
    enabled_at: u64,
    ignores_next_pulse: bool,
}

/// A stay of CTL in a zone that means something.
#[derive(Clone, Copy)]
struct Pulse {
    zone: Zone,
    start: u64,
    accepted: bool,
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
            memory: Memory::new(stored),
            programming_volts: 12.0,
            vcom_line: (0.0, 0.0),
            pulse_count: 0,
            pulse: None,
            last_pulse_end: None,
            enabled_at: 0,
            ignores_next_pulse: true,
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
        let target = match self.driven_level(world) {
            _ if world.is_high(self.switch) => self.programming_volts,
            CtlLevel::Low => 0.0,
            CtlLevel::Rest => VSD / 2.0,
            CtlLevel::High => VSD,
        };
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
        ) = (world.now, true, None);
        self.begin_pulse(world);
        self.on_alarm(world);
    }

    fn on_ce(&mut self, world: &mut World, high: bool) {
        // Programming does not depend on CE.
        let counts = self.filter.zone != Zone::Program;
        if high {
            self.enabled_at = world.now;
            self.ignores_next_pulse |= world.plays(Reading::PulseIgnoredAfterEachEnable);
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
            self.memory.start_write(world);
        } else {
            self.count(world, pulse, true);
        }
    }

    fn end_pulse(&mut self, world: &mut World) {
        let Some(pulse) = self.pulse.take() else {
            return;
        };
        let width = world.now - pulse.start;
        if pulse.zone == Zone::Program {
            world.require(NAME, Rule::ProgrammingWidth, width, ACCEPTED_FROM);
        } else if width >= REJECTED_BELOW {
            world.require(NAME, Rule::CtlWidth, width, ACCEPTED_FROM);
            if !pulse.accepted {
                self.count(world, pulse, world.plays(Reading::MarginalPulseCounts));
            }
            self.last_pulse_end = Some(world.now);
        }
    }

    fn count(&mut self, world: &mut World, pulse: Pulse, long_enough: bool) {
        self.pulse_count += 1;
        let rest = self.last_pulse_end.map_or(NEVER, |end| pulse.start - end);
        world.require(NAME, Rule::CtlRest, rest, MIN_REST);
        let startup = pulse.start - self.enabled_at;
        world.require(NAME, Rule::CeStartup, startup, CE_STARTUP);
        let ready = self.memory.require_idle(world, "a pulse") && startup >= CE_STARTUP;
        if ready && long_enough && !core::mem::take(&mut self.ignores_next_pulse) {
            self.memory
                .count(if pulse.zone == Zone::Low { 1 } else { -1 });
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
            let acceptance = waiting.map_or(NEVER, |pulse| pulse.start + ACCEPTED_FROM);
            match waiting {
                Some(pulse) if acceptance <= world.now => self.accept_pulse(world, pulse),
                _ if crossing <= world.now => self.cross_into(world, zone),
                _ => return world.set_alarm(self.id, crossing.min(acceptance)),
            }
        }
    }
}
