//! The clocked input and the shift register that the gamma chips and the LED drivers both have.

use std::{format, vec, vec::Vec};

use super::Rule;
use super::engine::{Edge, NEVER, NetId, Signal, World};

/// The clock periods within one byte, which even a bus that pauses between bytes runs at full speed.
const BURST: usize = 7;

/// The three lines of a chain, named from the chips' side.
#[derive(Clone, Copy)]
pub(super) struct SerialNets {
    pub(super) clock: NetId,
    pub(super) input: NetId,
    pub(super) output: NetId,
}

impl SerialNets {
    pub(super) fn new(world: &mut World, names: [&str; 3], output: Signal) -> Self {
        Self {
            clock: world.add_net(names[0], Signal::Low),
            input: world.add_net(names[1], Signal::Low),
            output: world.add_net(names[2], output),
        }
    }
}

/// Minimum times, in nanoseconds.
#[derive(Clone, Copy)]
pub(super) struct SerialTiming {
    pub(super) period: u64,
    pub(super) width: u64,
    pub(super) setup: u64,
    pub(super) hold: u64,
}

/// The shift registers of a whole chain, which take a bit on each rising clock edge.
pub(super) struct SerialPort {
    pub(super) chip: &'static str,
    pub(super) nets: SerialNets,
    pub(super) timing: SerialTiming,
    pub(super) clock_count: u64,
    last_rise: Option<u64>,
    /// The times of the last rises, as a ring that `clock_count` indexes.
    rises: [Option<u64>; BURST],
    /// A ring, so that a shift costs the same in a chain of any length.
    bits: Vec<Option<bool>>,
    oldest: usize,
}

impl SerialPort {
    pub(super) fn new(
        chip: &'static str,
        nets: SerialNets,
        timing: SerialTiming,
        bits: usize,
    ) -> Self {
        assert!(bits > 0, "a chain needs at least one chip");
        Self {
            chip,
            nets,
            timing,
            clock_count: 0,
            last_rise: None,
            rises: [None; BURST],
            bits: vec![None; bits],
            oldest: 0,
        }
    }

    /// Follows an edge of the clock or the input.
    pub(super) fn on_edge(&mut self, world: &mut World, edge: Edge) {
        let since_rise = self.since_rise(world);
        if edge.net == self.nets.input {
            return world.require(self.chip, Rule::DataHold, since_rise, self.timing.hold);
        }
        world.require(self.chip, Rule::ClockWidth, edge.after, self.timing.width);
        if edge.high {
            self.check_period(world, since_rise);
            world.require(
                self.chip,
                Rule::DataSetup,
                world.age(self.nets.input),
                self.timing.setup,
            );
            self.bits[self.oldest] = world.level(self.nets.input);
            self.oldest = (self.oldest + 1) % self.bits.len();
            self.last_rise = Some(world.now);
            self.clock_count += 1;
        }
    }

    /// Where a capture is too coarse for one period, several together can still prove it short.
    fn check_period(&mut self, world: &mut World, period: u64) {
        let least = self.timing.period;
        let earlier = self.rises[(self.clock_count % BURST as u64) as usize].replace(world.now);
        let burst = earlier.map_or(NEVER, |rise| world.now - rise);
        let too_fast = world.reaches(burst, BURST as u64 * least) == Some(false);
        if too_fast && world.reaches(period, least).is_none() {
            let mean = burst / BURST as u64;
            let detail = format!(
                "measured {mean} ns on average over {BURST} clocks, required at least {least} ns"
            );
            world.report(self.chip, Rule::ClockPeriod, detail);
        } else {
            world.require(self.chip, Rule::ClockPeriod, period, least);
        }
    }

    pub(super) fn since_rise(&self, world: &World) -> u64 {
        match self.last_rise {
            Some(rise) => world.now - rise,
            None => NEVER,
        }
    }

    pub(super) fn require_flushed(&self, world: &mut World) {
        if world.nets[self.nets.clock].busy {
            world.report(
                self.chip,
                Rule::BusNotFlushed,
                "bits are still queued, required a flush first",
            );
        }
    }

    /// The bit at the far end of the chain.
    pub(super) fn last_bit(&self) -> Option<bool> {
        self.bits[self.oldest]
    }

    /// Position 0 is the bit that came in last.
    pub(super) fn bit(&mut self, position: usize) -> &mut Option<bool> {
        let len = self.bits.len();
        &mut self.bits[(self.oldest + len - 1 - position) % len]
    }

    /// The `index`th group of `width` bits from the input, if all are defined.
    pub(super) fn word(&mut self, index: usize, width: usize) -> Option<u16> {
        let mut word = 0;
        for bit in 0..width {
            word |= u16::from((*self.bit(index * width + bit))?) << bit;
        }
        Some(word)
    }

    pub(super) fn fill(&mut self, bit: Option<bool>) {
        self.bits.fill(bit);
    }
}
