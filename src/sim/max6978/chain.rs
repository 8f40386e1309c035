//! A chain at its pins: shifting, latching, the fault status and the watchdog.

use std::{vec, vec::Vec};

use super::latches::Latches;
use super::light::Light;
use super::part::Features;
use super::timing::{AT_3V3, DOUT_HOLD, LE_WIDTH, Timing, WATCHDOG};
use crate::sim::engine::{Device, Edge, NetId, Signal, World};
use crate::sim::serial::{SerialNets, SerialPort};
use crate::sim::{Reading, Rule};

pub(super) struct Chain {
    /// Each chip, nearest first.
    pub(super) parts: Vec<Features>,
    /// The part that each byte of the chain is in.
    byte_parts: Vec<Features>,
    pub(super) port: SerialPort,
    pub(super) le: NetId,
    pub(super) oe: NetId,
    /// The open LEDs, laid out as the latches are.
    pub(super) open: Vec<u8>,
    pub(super) latch_count: u64,
    pub(super) light: Light,
    pub(super) watchdog_blanks: u64,
    /// The timeout that was last counted as a blank.
    last_blank: Option<u64>,
    pub(super) timing: Timing,
    latches: Latches,
    previous_dout: Option<bool>,
    /// When CLK, DIN and LE last moved.
    activity: [u64; 3],
    watches_each_input: bool,
}

impl Chain {
    pub(super) fn new(world: &mut World, name: &'static str, parts: Vec<Features>) -> Self {
        let nets = SerialNets::new(world, ["CLK", "DIN", "DOUT"], Signal::Low);
        let each_byte = |&part: &Features| vec![part; part.outputs / 8];
        let byte_parts: Vec<Features> = parts.iter().flat_map(each_byte).collect();
        let bytes = byte_parts.len();
        let mut chain = Self {
            parts,
            byte_parts,
            port: SerialPort::new(name, nets, AT_3V3.serial, bytes * 8),
            le: world.add_net("LE", Signal::Low),
            oe: world.add_net("OE", Signal::High),
            open: vec![0; bytes],
            latch_count: 0,
            light: Light::new(bytes, Signal::High),
            watchdog_blanks: 0,
            last_blank: None,
            timing: AT_3V3,
            latches: Latches::new(bytes),
            previous_dout: None,
            activity: [0; 3],
            watches_each_input: world.plays(Reading::WatchdogOnEachInput),
        };
        chain.power_cycle(world);
        chain
    }

    pub(super) fn set_timing(&mut self, timing: Timing) {
        (self.timing, self.port.timing) = (timing, timing.serial);
    }

    pub(super) fn power_cycle(&mut self, world: &mut World) {
        self.latches(world).clear(world.now);
        self.port.fill(Some(false));
        self.activity = [world.now; 3];
        self.update_dout(world);
    }

    /// The latches, with the watchdog and the light brought up to now.
    pub(super) fn latches(&mut self, world: &World) -> &mut Latches {
        let timeout = self.timeout();
        if timeout <= world.now {
            self.count_light(timeout);
            let pattern = self.watchdog_blank(self.latches.pattern().to_vec());
            self.latches.load(timeout, pattern);
        }
        self.count_light(world.now);
        &mut self.latches
    }

    /// Sorts a value for each output into a list for each chip.
    pub(super) fn by_chip(&self, outputs: &[u64]) -> Vec<Vec<u64>> {
        let mut outputs = outputs.iter().copied();
        let of_chip = |part: &Features| outputs.by_ref().take(part.outputs).collect();
        self.parts.iter().map(of_chip).collect()
    }

    fn count_light(&mut self, until: u64) {
        self.light
            .count_until(until, self.latches.pattern(), &self.open);
    }

    /// What the present timeout leaves of `pattern`. It is counted, once, if it darkens an output.
    fn watchdog_blank(&mut self, pattern: Vec<u8>) -> Vec<u8> {
        let bytes = pattern.iter().zip(&self.byte_parts);
        let left: Vec<u8> = bytes
            .map(|(&byte, part)| if part.watchdog { 0 } else { byte })
            .collect();
        let timeout = Some(self.timeout());
        if left != pattern && self.last_blank != timeout {
            self.last_blank = timeout;
            self.watchdog_blanks += 1;
        }
        left
    }

    pub(super) fn timeout(&self) -> u64 {
        let [clk, din, le] = self.activity;
        if self.watches_each_input {
            clk.min(din).min(le) + WATCHDOG
        } else {
            clk.max(din).max(le) + WATCHDOG
        }
    }

    fn note_activity(&mut self, world: &World, input: usize) {
        // A timeout is only forgotten when a silent input moves, so it is enough to look then.
        if world.now - self.activity[input] >= WATCHDOG {
            self.latches(world);
        }
        self.activity[input] = world.now;
    }

    fn on_le_rise(&mut self, world: &mut World) {
        self.latch_count += 1;
        self.port.require_flushed(world);
        world.require(
            self.port.chip,
            Rule::LeSetup,
            self.port.since_rise(world),
            self.timing.le_setup,
        );
        let settled_by = world.now.saturating_sub(self.timing.turn_on);
        let already_on = self.latches(world).set_since(settled_by);
        self.load_latches(world);
        if world.plays(Reading::StatusOfNewPattern) {
            let pattern = self.latches.pattern().to_vec();
            self.load_status(world, &pattern);
        } else {
            self.load_status(world, &already_on);
        }
    }

    fn load_latches(&mut self, world: &mut World) {
        let mut undefined = false;
        let pattern = (0..self.open.len()).map(|index| match self.port.word(index, 8) {
            Some(byte) => byte as u8,
            None => {
                undefined = true;
                (0..8).fold(0, |byte, _| (byte << 1) | u8::from(world.noise()))
            }
        });
        let mut pattern: Vec<u8> = pattern.collect();
        if undefined {
            let detail = "the last status is latched, required a whole new frame";
            world.report(self.port.chip, Rule::UndefinedWord, detail);
        }
        // An input that is still silent keeps the latches cleared.
        if world.now >= self.timeout() {
            pattern = self.watchdog_blank(pattern);
        }
        self.latches(world).load(world.now, pattern);
    }

    fn load_status(&mut self, world: &mut World, checked: &[u8]) {
        let enabled = !world.is_high(self.oe) && world.age(self.oe) >= self.timing.turn_on;
        let last_bit = self.port.last_bit();
        for (byte, part) in self.byte_parts.iter().enumerate() {
            let is_open = enabled && checked[byte] & self.open[byte] != 0;
            let (bits, value) = match (part.fault_detection, part.outputs) {
                (false, _) => continue,
                (true, 8) => (5..7, Some(is_open)),
                // The status goes into bits that this datasheet does not name.
                (true, _) => (0..8, None),
            };
            bits.for_each(|bit| *self.port.bit(byte * 8 + bit) = value);
        }
        if self.port.last_bit() != last_bit {
            self.update_dout(world);
        }
    }

    fn update_dout(&mut self, world: &mut World) {
        self.previous_dout = world.level(self.port.nets.output);
        world.output(
            self.port.nets.output,
            Some(self.port.last_bit().into()),
            DOUT_HOLD,
        );
    }
}

impl Device for Chain {
    fn on_edge(&mut self, world: &mut World, edge: Edge) {
        if edge.net == self.port.nets.clock {
            self.note_activity(world, 0);
            self.port.on_edge(world, edge);
            if edge.high {
                self.update_dout(world);
                if world.is_high(self.le) {
                    self.load_latches(world);
                }
            }
        } else if edge.net == self.port.nets.input {
            self.note_activity(world, 1);
            self.port.on_edge(world, edge);
        } else if edge.net == self.le {
            self.note_activity(world, 2);
            if edge.high {
                self.on_le_rise(world);
            } else {
                world.require(self.port.chip, Rule::LeWidth, edge.after, LE_WIDTH);
            }
        } else if edge.net == self.oe {
            self.latches(world);
            self.light.oe = world.nets[self.oe].signal;
        }
    }

    fn on_sample(&mut self, world: &mut World, net: NetId) -> Option<bool> {
        let since_rise = self.port.since_rise(world);
        if net != self.port.nets.output || since_rise >= self.timing.dout_valid {
            return world.level(net);
        }
        if since_rise < DOUT_HOLD {
            return self.previous_dout;
        }
        world.require(
            self.port.chip,
            Rule::AccessTime,
            since_rise,
            self.timing.dout_valid,
        );
        None
    }
}
