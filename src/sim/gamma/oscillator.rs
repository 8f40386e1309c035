//! The two clocks that can refresh the outputs, and the limits on the external one.

use std::format;

use crate::sim::Rule;
use crate::sim::engine::{Edge, NEVER, NS_PER_SECOND, NetId, Signal, World};

const INTERNAL_KHZ: u64 = 21;
const MIN_PERIOD: u64 = NS_PER_SECOND / 70_000;
pub(super) const MIN_WIDTH: u64 = 5_000;

pub(super) struct Oscillators {
    chip: &'static str,
    pub(super) ext_osc: NetId,
    /// The cycles of each oscillator that have been handed out.
    counted: Cycles,
    /// How long EXT_OSC was last high.
    high: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Cycles {
    pub(super) internal: u64,
    pub(super) external: u64,
}

impl Oscillators {
    pub(super) fn new(world: &mut World, chip: &'static str) -> Self {
        let ext_osc = world.add_net("EXT_OSC", Signal::Low);
        Self {
            chip,
            ext_osc,
            counted: total_cycles(world, ext_osc),
            high: NEVER,
        }
    }

    /// The cycles since the last call.
    pub(super) fn take_cycles(&mut self, world: &World) -> Cycles {
        let total = total_cycles(world, self.ext_osc);
        let before = core::mem::replace(&mut self.counted, total);
        Cycles {
            internal: total.internal - before.internal,
            external: total.external - before.external,
        }
    }

    /// Checks an edge of EXT_OSC while a chip runs from it.
    pub(super) fn check_edge(&mut self, world: &mut World, edge: Edge) {
        if world.age(self.ext_osc) > 0 || matches!(world.nets[self.ext_osc].signal, Signal::Wave(_))
        {
            return self.check_afresh(world);
        }
        world.require(self.chip, Rule::OscillatorWidth, edge.after, MIN_WIDTH);
        if !edge.high {
            self.high = edge.after;
        } else if let Some(period) = self.high.checked_add(edge.after).filter(|&ns| ns != NEVER) {
            self.check_cycle(world, period, self.high);
        }
    }

    /// Forgets earlier edges, and checks a free-running clock once for all its cycles.
    pub(super) fn check_afresh(&mut self, world: &mut World) {
        self.high = NEVER;
        if let Signal::Wave(wave) = world.nets[self.ext_osc].signal {
            let width = wave.high.min(wave.period - wave.high);
            world.require(self.chip, Rule::OscillatorWidth, width, MIN_WIDTH);
            self.check_cycle(world, wave.period, wave.high);
        }
    }

    fn check_cycle(&self, world: &mut World, period: u64, high: u64) {
        world.require(self.chip, Rule::OscillatorPeriod, period, MIN_PERIOD);
        let least_high = (u128::from(period) * 3 / 10) as u64 + 1;
        world.judge(self.chip, Rule::OscillatorDuty, [high, least_high], || {
            format!("high for {high} of {period} ns, required more than 30 %")
        });
    }
}

fn total_cycles(world: &World, ext_osc: NetId) -> Cycles {
    Cycles {
        internal: world.now * INTERNAL_KHZ / 1_000_000,
        external: world.nets[ext_osc].falls(world.now),
    }
}
