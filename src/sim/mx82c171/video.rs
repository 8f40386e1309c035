//! The pixel clock, and the pipeline from the pixel inputs to the DACs.

use std::{collections::VecDeque, format};

use super::NAME;
use super::registers::Registers;
use crate::sim::Rule;
use crate::sim::engine::{NS_PER_SECOND, World};

const SETTLING: u64 = 20_000;
/// An input is sampled on the next edge, and shows after three more.
const EDGES_TO_OUTPUT: u64 = 4;

#[derive(Clone, Copy)]
pub(super) struct Inputs {
    pub(super) pixel: u8,
    pub(super) blanked: bool,
}

pub(super) struct Video {
    hz: u32,
    stable_since: u64,
    edges_before: u64,
    pub(super) volts_per_level: f64,
    pub(super) inputs: Inputs,
    /// Earlier inputs that may still show, each with the edge count at which it stops showing.
    pipeline: VecDeque<(u64, Inputs)>,
}

impl Video {
    pub(super) fn new(world: &mut World, hz: u32) -> Self {
        check_range(world, hz);
        Self {
            hz,
            stable_since: world.now,
            edges_before: 0,
            volts_per_level: 0.0,
            inputs: Inputs {
                pixel: 0,
                blanked: false,
            },
            pipeline: VecDeque::new(),
        }
    }

    pub(super) fn set_clock(&mut self, world: &mut World, hz: u32) {
        if hz != self.hz {
            check_range(world, hz);
            self.restart_clock(world);
            self.hz = hz;
        }
    }

    pub(super) fn restart_clock(&mut self, world: &World) {
        (self.edges_before, self.stable_since) = (self.edges(world), world.now);
    }

    pub(super) fn require_stable_clock(&self, world: &mut World) {
        world.require(
            NAME,
            Rule::PixelClockSettling,
            world.now - self.stable_since,
            SETTLING,
        );
    }

    pub(super) fn clocks_ns(&self, clocks: u64) -> u64 {
        (clocks * NS_PER_SECOND).div_ceil(self.hz.into())
    }

    pub(super) fn set_inputs(&mut self, world: &World, inputs: Inputs) {
        let edges = self.edges(world);
        self.pipeline.retain(|&(until, _)| until > edges);
        self.pipeline
            .push_back((edges + EDGES_TO_OUTPUT, self.inputs));
        self.inputs = inputs;
    }

    /// The inputs that have reached the DACs.
    pub(super) fn shown(&self, world: &World) -> Inputs {
        let edges = self.edges(world);
        self.pipeline
            .iter()
            .find(|&&(until, _)| until > edges)
            .map_or(self.inputs, |&(_, inputs)| inputs)
    }

    pub(super) fn volts(&self, registers: &Registers, inputs: Inputs) -> Option<[f64; 3]> {
        if inputs.blanked {
            return Some([0.0; 3]);
        }
        let color = registers.palette[usize::from(inputs.pixel & registers.mask?)]?;
        Some(color.map(|level| f64::from(level) * self.volts_per_level))
    }

    fn edges(&self, world: &World) -> u64 {
        let edges = u128::from(world.now - self.stable_since) * u128::from(self.hz)
            / u128::from(NS_PER_SECOND);
        self.edges_before + edges as u64
    }
}

fn check_range(world: &mut World, hz: u32) {
    assert!(hz > 0, "a pixel clock of 0 Hz");
    if !(100_000..=35_000_000).contains(&hz) {
        world.report(
            NAME,
            Rule::PixelClockRange,
            format!("measured {hz} Hz, required 100 kHz to 35 MHz"),
        );
    }
}
