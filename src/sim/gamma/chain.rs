//! A daisy chain at its pins: frames in, words to the chips.

use std::{format, vec, vec::Vec};

use super::Part;
use super::chip::Chip;
use super::oscillator::Oscillators;
use crate::sim::engine::{Device, Edge, NetId, Signal, World};
use crate::sim::serial::{SerialNets, SerialPort, SerialTiming};
use crate::sim::{Reading, Rule};

const TIMING: SerialTiming = SerialTiming {
    period: 200,
    width: 100,
    setup: 10,
    hold: 10,
};
const ENA_SETUP: u64 = 10;
const ENA_HOLD: u64 = 10;
pub(super) const SDO_DELAY: u64 = 10;
pub(super) const WORD_BITS: usize = 16;

pub(super) struct Chain {
    pub(super) port: SerialPort,
    pub(super) oscillators: Oscillators,
    pub(super) ena: NetId,
    pub(super) osc_select: Option<NetId>,
    pub(super) reset: Option<NetId>,
    pub(super) rd_wrbar: Option<NetId>,
    pub(super) frame_count: u64,
    pub(super) chips: Vec<Chip>,
    /// For each chip, whether it runs from EXT_OSC.
    pub(super) external: Vec<bool>,
    /// `None` in a frame that was already open when a capture began.
    clocks_before_frame: Option<u64>,
    /// Whether the shift registers held real bits before the first clock that was seen.
    joined_late: bool,
    /// The rule that voids the open frame, and why.
    pub(super) inhibit: Option<(Rule, &'static str)>,
}

impl Chain {
    pub(super) fn new(world: &mut World, part: Part, chips: usize) -> Self {
        let nets = SerialNets::new(world, ["SCLK", "SDI", "SDO"], Signal::Undefined);
        Self {
            port: SerialPort::new(part.name(), nets, TIMING, chips * WORD_BITS),
            ena: world.add_net("ENA", Signal::High),
            oscillators: Oscillators::new(world, part.name()),
            osc_select: (part == Part::El5525).then(|| world.add_net("OSC_SELECT", Signal::Low)),
            reset: (part == Part::El5625).then(|| world.add_net("RESET", Signal::High)),
            rd_wrbar: (part == Part::El5625).then(|| world.add_net("RD_WRBAR", Signal::Low)),
            frame_count: 0,
            chips: vec![Chip::new(part); chips],
            external: vec![false; chips],
            clocks_before_frame: None,
            joined_late: false,
            inhibit: None,
        }
    }

    /// A chip, with its outputs brought up to date.
    pub(super) fn chip(&mut self, world: &World, index: usize) -> &mut Chip {
        let len = self.chips.len();
        assert!(index < len, "there is no chip {index} in a chain of {len}");
        self.refresh(world);
        &mut self.chips[index]
    }

    pub(super) fn forget(&mut self, world: &mut World) {
        self.chips.iter_mut().for_each(Chip::forget);
        self.port.fill(None);
        world.output(self.port.nets.output, None, 0);
        self.select_oscillators(world);
    }

    /// Starts to follow a chain that has been running unseen.
    pub(super) fn join_late(&mut self, world: &mut World) {
        self.forget(world);
        (self.port.clock_count, self.clocks_before_frame) = (0, None);
        self.joined_late = true;
    }

    /// Must come before any change to a code, a reference or the choice of oscillator.
    fn refresh(&mut self, world: &World) {
        let cycles = self.oscillators.take_cycles(world);
        if cycles.internal + cycles.external > 0 {
            let slots = if world.plays(Reading::NineteenRefreshSlots) {
                19
            } else {
                18
            };
            for (chip, &external) in self.chips.iter_mut().zip(&self.external) {
                chip.refresh(
                    if external {
                        cycles.external
                    } else {
                        cycles.internal
                    },
                    slots,
                );
            }
        }
    }

    fn select_oscillators(&mut self, world: &mut World) {
        self.refresh(world);
        let was_in_use = self.external.contains(&true);
        let by_pin = self.osc_select.is_some_and(|net| world.is_high(net));
        for (chip, external) in self.chips.iter().zip(&mut self.external) {
            *external = chip.selects_external_oscillator().unwrap_or(by_pin);
        }
        if !was_in_use && self.external.contains(&true) {
            self.oscillators.check_afresh(world);
        }
    }

    fn note_inhibit(&mut self, world: &World) {
        if self.reset.is_some_and(|net| !world.is_high(net)) {
            self.inhibit = Some((Rule::WriteDuringReset, "RESET was low, required high"));
        } else if self.rd_wrbar.is_some_and(|net| world.is_high(net)) {
            self.inhibit = Some((Rule::WriteInReadMode, "RD_WRBAR was high, required low"));
        }
    }

    fn open_frame(&mut self, world: &mut World) {
        self.port.require_flushed(world);
        if world.is_high(self.port.nets.clock) {
            world.report(
                self.port.chip,
                Rule::SpiMode,
                "SCLK is high as ENA falls, required low",
            );
        } else if world.age(self.port.nets.clock) < world.sampling.error_ns {
            world.doubt(self.port.chip, Rule::SpiMode, || {
                "SCLK and ENA fall in one sample, required SCLK first".into()
            });
        }
        (self.clocks_before_frame, self.inhibit) = (Some(self.port.clock_count), None);
        self.note_inhibit(world);
    }

    fn close_frame(&mut self, world: &mut World) {
        if self.clocks_before_frame.is_none() && self.port.clock_count == 0 {
            // A capture of a board's power-up begins with every line low.
            return;
        }
        let name = self.port.chip;
        self.frame_count += 1;
        self.port.require_flushed(world);
        world.require(name, Rule::EnaHold, self.port.since_rise(world), ENA_HOLD);
        if let Some((rule, detail)) = self.inhibit {
            return world.report(name, rule, detail);
        }
        let clocks = self
            .clocks_before_frame
            .map(|before| self.port.clock_count - before);
        let required = (self.chips.len() * WORD_BITS) as u64;
        if let Some(clocks) = clocks.filter(|&clocks| clocks < required) {
            let detail = format!("measured {clocks} clocks, required at least {required}");
            world.report(name, Rule::ShortFrame, detail);
        }
        self.commit(world);
    }

    fn commit(&mut self, world: &mut World) {
        self.refresh(world);
        for (index, chip) in self.chips.iter_mut().enumerate() {
            let detail = match self.port.word(index, WORD_BITS) {
                Some(word) if chip.take(word) => continue,
                Some(word) => format!("chip {index} took {word:#06X}, required a documented word"),
                None if self.joined_late
                    && self.port.clock_count < ((index + 1) * WORD_BITS) as u64 =>
                {
                    chip.forget();
                    continue;
                }
                None => format!("chip {index} took undefined bits, required a documented word"),
            };
            world.report(self.port.chip, Rule::UndefinedWord, detail);
            chip.forget();
        }
        self.select_oscillators(world);
    }

    fn shift(&mut self, world: &mut World, edge: Edge) {
        self.port.on_edge(world, edge);
        match (edge.net == self.port.nets.clock, edge.high) {
            (true, true) => world.require(
                self.port.chip,
                Rule::EnaSetup,
                world.age(self.ena),
                ENA_SETUP,
            ),
            (true, false) => {
                world.output(
                    self.port.nets.output,
                    Some(self.port.last_bit().into()),
                    SDO_DELAY,
                );
            }
            (false, _) => {}
        }
    }
}

impl Device for Chain {
    fn on_edge(&mut self, world: &mut World, edge: Edge) {
        let net = edge.net;
        if net == self.port.nets.clock || net == self.port.nets.input {
            if !world.is_high(self.ena) {
                self.shift(world, edge);
            }
        } else if net == self.ena {
            if edge.high {
                self.close_frame(world)
            } else {
                self.open_frame(world)
            }
        } else if net == self.oscillators.ext_osc {
            if self.external.contains(&true) {
                self.oscillators.check_edge(world, edge);
            }
        } else if Some(net) == self.osc_select {
            self.select_oscillators(world);
        } else {
            self.note_inhibit(world);
            if Some(net) == self.reset {
                self.forget(world);
            }
        }
    }

    fn on_sample(&mut self, world: &mut World, net: NetId) -> Option<bool> {
        let clock = self.port.nets.clock;
        if net == self.port.nets.output && !world.is_high(clock) && !world.is_high(self.ena) {
            world.require(
                self.port.chip,
                Rule::AccessTime,
                world.age(clock),
                SDO_DELAY,
            );
        }
        world.level(net)
    }
}
