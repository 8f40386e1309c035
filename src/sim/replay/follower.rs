//! What each chip adds to a replay.

use std::{string::String, vec::Vec};

use super::log::Log;
use crate::sim::Board;
use crate::sim::engine::{NetId, Signal};

/// What a pin does, which decides how a capture of it is used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::sim) enum Role {
    /// An input whose edges move data. It is at its idle level where the capture has none.
    Strobe,
    /// An input whose level matters. It too is idle where the capture has no level.
    Control,
    /// An input that carries bits, which may be undefined.
    Data,
    /// The chip's own output, which is compared and not replayed.
    Output,
}

#[derive(Clone, Copy)]
pub(in crate::sim) struct PinSpec {
    pub(in crate::sim) name: &'static str,
    pub(in crate::sim) role: Role,
    pub(in crate::sim) required: bool,
    /// The rank of its fall, and of its rise. A capture does not show the order of the edges in one
    /// sample, so they are played from the lowest rank up, in the order that the datasheet asks for.
    pub(in crate::sim) ranks: [u8; 2],
}

impl PinSpec {
    pub(in crate::sim) const fn required(name: &'static str, role: Role, ranks: [u8; 2]) -> Self {
        Self {
            name,
            role,
            required: true,
            ranks,
        }
    }

    pub(in crate::sim) const fn optional(name: &'static str, role: Role, ranks: [u8; 2]) -> Self {
        Self {
            name,
            role,
            required: false,
            ranks,
        }
    }
}

/// One pin's change. Pins are numbered by their place in the chip's list of [`PinSpec`]s.
pub(in crate::sim) struct Change<'a> {
    pub(in crate::sim) pin: usize,
    pub(super) net: NetId,
    /// Every pin's level in the sample before the change, and in the sample that shows it.
    pub(in crate::sim) before: &'a [Option<bool>],
    pub(in crate::sim) after: &'a [Option<bool>],
}

impl Change<'_> {
    pub(in crate::sim) fn is_rise(&self) -> bool {
        self.after[self.pin] == Some(true)
    }

    /// Whether `pin` changes in the same sample.
    pub(in crate::sim) fn comes_with(&self, pin: usize) -> bool {
        self.before[pin] != self.after[pin]
    }

    /// Shows the change to the chip.
    pub(in crate::sim) fn apply(&self, board: &Board) {
        board
            .world()
            .stick(self.net, Some(Signal::from(self.after[self.pin])));
    }
}

/// Watches one simulator through a capture, or through the part of one between two gaps.
pub(in crate::sim) trait Follower {
    /// Is called once the pins have their first levels. It makes the chip's state unknown, because
    /// the chip may have been running already. `connected` says which pins the capture has.
    fn begin(&mut self, connected: &[bool], log: &Log);

    /// Applies `change`, and logs what it does.
    fn change(&mut self, change: &Change<'_>, log: &mut Log);

    /// The capture ends. Reranks lines that describe the chip's state.
    fn end(&mut self, log: &mut Log) -> Vec<String>;
}
