//! The chip at its pins: strobes become register accesses.

use std::format;

use super::NAME;
use super::registers::{Direction, Register, Registers};
use super::video::{Inputs, Video};
use crate::sim::engine::{Device, Edge, NEVER, NetId, Signal, World};
use crate::sim::{Reading, Rule};

const STROBE_WIDTH: u64 = 50;
const SETUP: u64 = 15;
const HOLD: u64 = 15;
/// Inferred: the data must be there by the end of the shortest strobe.
pub(super) const ACCESS_TIME: u64 = STROBE_WIDTH;
const OUTPUT_HOLD: u64 = 5;

pub(super) struct Chip {
    pub(super) data: [NetId; 8],
    pub(super) select: [NetId; 2],
    pub(super) not_wr: NetId,
    pub(super) not_rd: NetId,
    pub(super) not_blank: NetId,
    pub(super) vertical_blank: NetId,
    pub(super) fitted: bool,
    pub(super) registers: Registers,
    pub(super) video: Video,
    pub(super) write_count: u64,
    pub(super) read_count: u64,
    pub(super) snow_count: u64,
    /// The register that the last falling strobe selected, and when.
    pub(super) selected: Option<(Register, u64)>,
    recovery: Option<Recovery>,
}

/// When the last access ended, and how long the bus must then rest.
#[derive(Clone, Copy)]
struct Recovery {
    since: u64,
    before_write: u64,
    before_read: u64,
}

impl Chip {
    pub(super) fn new(world: &mut World, pixel_clock_hz: u32) -> Self {
        Self {
            data: core::array::from_fn(|bit| world.add_net(&format!("D{bit}"), Signal::Floating)),
            select: ["RS0", "RS1"].map(|name| world.add_net(name, Signal::Low)),
            not_wr: world.add_net("notWR", Signal::High),
            not_rd: world.add_net("notRD", Signal::High),
            not_blank: world.add_net("notBLANK", Signal::High),
            // Until there is a video timing, no access can disturb a picture.
            vertical_blank: world.add_net("VBLANK", Signal::High),
            fitted: true,
            registers: Registers::UNDEFINED,
            video: Video::new(world, pixel_clock_hz),
            write_count: 0,
            read_count: 0,
            snow_count: 0,
            selected: None,
            recovery: None,
        }
    }

    pub(super) fn power_cycle(&mut self, world: &mut World) {
        (self.registers, self.selected, self.recovery) = (Registers::UNDEFINED, None, None);
        self.video.restart_clock(world);
        self.release_bus(world);
    }

    fn begin_access(&mut self, world: &mut World, direction: Direction) {
        if !world.is_high(self.not_wr) && !world.is_high(self.not_rd) {
            world.report(
                NAME,
                Rule::StrobeOverlap,
                "notWR and notRD are low, required one at most",
            );
        }
        self.video.require_stable_clock(world);
        if let Some(recovery) = self.recovery {
            let rest = match direction {
                Direction::Write => recovery.before_write,
                Direction::Read => recovery.before_read,
            };
            world.require(NAME, Rule::AccessInterval, world.now - recovery.since, rest);
        }
        world.require(
            NAME,
            Rule::SelectSetup,
            youngest(world, &self.select),
            SETUP,
        );
        let register = Register::selected_by(self.select.map(|net| world.is_high(net)));
        self.selected = Some((register, world.now));
        if direction == Direction::Read {
            self.drive_bus(world, register);
        }
    }

    fn end_access(&mut self, world: &mut World, direction: Direction, width: u64) {
        world.require(NAME, Rule::StrobeWidth, width, STROBE_WIDTH);
        let Some((register, _)) = self.selected else {
            return;
        };
        let (used_table, slow) = match direction {
            Direction::Write => {
                self.write_count += 1;
                let value = self.take_data(world, register);
                (
                    self.registers.write(world, register, value),
                    register == Register::ReadAddress,
                )
            }
            Direction::Read => {
                self.read_count += 1;
                self.release_bus(world);
                let slow =
                    register == Register::Color || world.plays(Reading::SixClocksAfterEveryRead);
                (self.registers.read(world, register), slow)
            }
        };
        let slow_for_read = (direction, register) == (Direction::Write, Register::Color)
            && world.plays(Reading::SixClocksFromColorWriteToRead);
        let rest = |slow| self.video.clocks_ns(if slow { 6 } else { 3 });
        self.recovery = Some(Recovery {
            since: world.now,
            before_write: rest(slow),
            before_read: rest(slow || slow_for_read),
        });
        let visible = !world.is_high(self.vertical_blank) && world.is_high(self.not_blank);
        self.snow_count += u64::from(used_table && visible);
    }

    fn take_data(&self, world: &mut World, register: Register) -> Option<u8> {
        let lines = &self.data[..register.bits()];
        world.require(NAME, Rule::DataSetup, youngest(world, lines), SETUP);
        let value = lines.iter().rev().try_fold(0, |value, &net| {
            Some((value << 1) | u8::from(world.level(net)?))
        });
        if value.is_none() {
            world.report(
                NAME,
                Rule::FloatingBus,
                "a data line floats as notWR rises, required driven",
            );
        }
        value
    }

    fn drive_bus(&self, world: &mut World, register: Register) {
        if self.data.iter().any(|&net| world.nets[net].host.is_some()) {
            report_contention(world);
        }
        let value = self.registers.value(world, register);
        for (bit, &net) in self.data.iter().enumerate() {
            let level = if bit < register.bits() {
                value.map(|value| (value >> bit) & 1 == 1)
            } else {
                Some(false)
            };
            world.output(net, Some(level.into()), 0);
        }
    }

    fn release_bus(&self, world: &mut World) {
        for net in self.data {
            world.output(net, None, OUTPUT_HOLD);
        }
    }
}

impl Device for Chip {
    fn on_edge(&mut self, world: &mut World, edge: Edge) {
        if !self.fitted {
            return;
        }
        let net = edge.net;
        if net == self.not_wr || net == self.not_rd {
            let direction = if net == self.not_wr {
                Direction::Write
            } else {
                Direction::Read
            };
            if edge.high {
                self.end_access(world, direction, edge.after);
            } else {
                self.begin_access(world, direction);
            }
        } else if net == self.not_blank {
            self.video.set_inputs(
                world,
                Inputs {
                    blanked: !edge.high,
                    ..self.video.inputs
                },
            );
        } else if self.select.contains(&net) {
            let held = self.selected.map_or(NEVER, |(_, start)| world.now - start);
            world.require(NAME, Rule::SelectHold, held, HOLD);
        } else if net != self.vertical_blank && world.is_high(self.not_wr) {
            world.require(NAME, Rule::DataHold, world.age(self.not_wr), HOLD);
        }
    }

    fn on_drive(&mut self, world: &mut World, net: NetId) {
        if !self.fitted || !self.data.contains(&net) {
            return;
        }
        if world.is_high(self.not_rd) {
            world.require(
                NAME,
                Rule::BusContention,
                world.age(self.not_rd),
                OUTPUT_HOLD,
            );
        } else {
            report_contention(world);
        }
    }

    fn on_sample(&mut self, world: &mut World, net: NetId) -> Option<bool> {
        if !self.fitted {
            return world.level(net);
        }
        if world.nets[net].signal == Signal::Floating {
            world.report(
                NAME,
                Rule::FloatingBus,
                "a floating data line is sampled, required notRD low",
            );
        } else if self.data.contains(&net) && !world.is_high(self.not_rd) {
            let waited = world.age(self.not_rd);
            world.require(NAME, Rule::AccessTime, waited, ACCESS_TIME);
            return world.level(net).filter(|_| waited >= ACCESS_TIME);
        }
        world.level(net)
    }
}

/// The time since any of the nets changed.
fn youngest(world: &World, nets: &[NetId]) -> u64 {
    nets.iter()
        .map(|&net| world.age(net))
        .min()
        .unwrap_or(NEVER)
}

fn report_contention(world: &mut World) {
    world.report(
        NAME,
        Rule::BusContention,
        "the host drives data while notRD is low, required floating",
    );
}
