//! Turns queued bytes into edges as the clock advances.

use std::{collections::VecDeque, vec::Vec};

use embedded_hal::spi::{MODE_0, Mode, Phase, Polarity};

use super::miso::{self, Member};
use crate::sim::engine::{Device, DeviceId, NEVER, Signal, World};

const FIRST_PERIOD: u64 = 1_000;

pub(super) struct Controller {
    id: DeviceId,
    pub(super) members: Vec<Member>,
    pub(super) is_shared: bool,
    pub(super) mode: Mode,
    pub(super) period: u64,
    /// The bytes behind the one on the wire.
    fifo: VecDeque<u8>,
    /// Shifts out at the top and in at the bottom.
    shifter: u8,
    /// Clock edges left of the byte on the wire.
    edges_left: u8,
    /// When the last queued byte will be out.
    pub(super) idle_at: u64,
    /// The bytes received since the bus was last idle.
    pub(super) received: Vec<u8>,
    pub(super) bits_until_flip: Option<u64>,
    #[cfg(feature = "async")]
    pub(super) yields_mid_transfer: bool,
}

impl Controller {
    pub(super) fn new(id: DeviceId, members: Vec<Member>) -> Self {
        Self {
            id,
            members,
            is_shared: false,
            mode: MODE_0,
            period: FIRST_PERIOD,
            fifo: VecDeque::new(),
            shifter: 0,
            edges_left: 0,
            idle_at: 0,
            received: Vec::new(),
            bits_until_flip: None,
            #[cfg(feature = "async")]
            yields_mid_transfer: true,
        }
    }

    pub(super) fn is_as_made(&self) -> bool {
        (self.mode, self.period, self.bits_until_flip) == (MODE_0, FIRST_PERIOD, None)
    }

    pub(super) fn queue(&mut self, world: &mut World, bytes: &[u8]) {
        self.fifo.extend(bytes);
        self.idle_at = self.idle_at.max(world.now) + 8 * self.period * bytes.len() as u64;
        if self.edges_left == 0 && !bytes.is_empty() {
            self.received.clear();
            self.set_clock(world, false);
            self.start_byte(world);
        }
    }

    /// When the last queued bit will have been sampled, which can be before the last edge.
    pub(super) fn received_at(&self) -> u64 {
        self.idle_at
            - if self.samples_on_leading_edge() {
                self.period / 2
            } else {
                0
            }
    }

    pub(super) fn set_clock(&self, world: &mut World, active: bool) {
        let idles_high = matches!(self.mode.polarity, Polarity::IdleHigh);
        for member in &self.members {
            world.drive(member.nets.clock, Some(Signal::from(active != idles_high)));
        }
    }

    fn set_busy(&self, world: &mut World, busy: bool) {
        for member in &self.members {
            world.nets[member.nets.clock].busy = busy;
        }
    }

    fn samples_on_leading_edge(&self) -> bool {
        matches!(self.mode.phase, Phase::CaptureOnFirstTransition)
    }

    fn start_byte(&mut self, world: &mut World) {
        let next = self.fifo.pop_front();
        self.set_busy(world, next.is_some());
        if let Some(byte) = next {
            (self.shifter, self.edges_left) = (byte, 16);
            self.await_next_edge(world);
        }
    }

    fn await_next_edge(&self, world: &mut World) {
        let leading = self.edges_left % 2 == 0;
        if leading == self.samples_on_leading_edge() {
            for member in &self.members {
                world.drive(member.nets.input, Some(Signal::from(self.shifter >= 0x80)));
            }
        }
        let wait = if leading {
            self.period - self.period / 2
        } else {
            self.period / 2
        };
        world.set_alarm(self.id, world.now + wait);
    }

    fn sample(&mut self, world: &mut World) {
        let mut bit = miso::sample(world, &self.members);
        if let Some(bits) = self.bits_until_flip {
            bit ^= bits == 0;
            self.bits_until_flip = bits.checked_sub(1);
        }
        self.shifter = (self.shifter << 1) | u8::from(bit);
        if self.edges_left <= 2 {
            self.received.push(self.shifter);
        }
    }
}

impl Device for Controller {
    fn on_alarm(&mut self, world: &mut World) {
        let leading = self.edges_left % 2 == 0;
        if leading == self.samples_on_leading_edge() {
            self.sample(world);
        }
        self.set_clock(world, leading);
        self.edges_left -= 1;
        if self.edges_left == 0 {
            self.start_byte(world);
        } else {
            self.await_next_edge(world);
        }
    }

    fn on_restart(&mut self, world: &mut World) {
        self.fifo.clear();
        (self.edges_left, self.idle_at) = (0, world.now);
        self.set_busy(world, false);
        world.set_alarm(self.id, NEVER);
    }
}
