//! A device of the user's own, whose answers come from a closure.

use std::{boxed::Box, vec::Vec};

use embedded_hal::spi::{MODE_0, MODE_3, Mode};

use crate::sim::engine::{Device, Edge, NetId, Signal, World};
use crate::sim::serial::SerialNets;

pub(super) const NAME: &str = "stand-in";

type Answer = Box<dyn FnMut(&[u8]) -> u8>;

pub(super) struct StandIn {
    pub(super) nets: SerialNets,
    pub(super) select: NetId,
    samples_on_rise: bool,
    answer: Answer,
    /// The whole bytes since the chip select fell.
    received: Vec<u8>,
    /// Shifts out at the top and in at the bottom.
    shifter: u8,
    bits_shifted: u8,
}

impl StandIn {
    pub(super) fn new(world: &mut World, mode: Mode, answer: Answer) -> Self {
        Self {
            nets: SerialNets::new(world, ["SCK", "MOSI", "MISO"], Signal::Floating),
            select: world.add_net("CS", Signal::High),
            samples_on_rise: mode == MODE_0 || mode == MODE_3,
            answer,
            received: Vec::new(),
            shifter: 0,
            bits_shifted: 0,
        }
    }

    fn start_byte(&mut self) {
        (self.shifter, self.bits_shifted) = ((self.answer)(&self.received), 0);
    }

    fn take_bit(&mut self, world: &World) {
        self.shifter = (self.shifter << 1) | u8::from(world.is_high(self.nets.input));
        self.bits_shifted += 1;
        if self.bits_shifted == 8 {
            self.received.push(self.shifter);
            self.start_byte();
        }
    }

    fn show_bit(&self, world: &mut World) {
        world.output(self.nets.output, Some((self.shifter >= 0x80).into()), 0);
    }
}

impl Device for StandIn {
    fn on_edge(&mut self, world: &mut World, edge: Edge) {
        if world.is_high(self.select) {
            world.output(self.nets.output, None, 0);
        } else if edge.net == self.select {
            self.received.clear();
            self.start_byte();
            self.show_bit(world);
        } else if edge.net == self.nets.clock {
            if edge.high == self.samples_on_rise {
                self.take_bit(world);
            } else {
                self.show_bit(world);
            }
        }
    }
}
