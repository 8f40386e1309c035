//! What each chip adds to a replay.

use std::{string::String, vec::Vec};

use super::log::Log;
use crate::sim::Board;
use crate::sim::engine::{NetId, Signal};

/// What a pin does, which decides how a capture of it is used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::sim) enum Role {
    /// An input whose edges move data, such as a clock. Where the capture shows it as undefined, it
    /// is taken to be at its idle level.
    Strobe,
    /// An input whose level matters, such as RESET. It too is taken to be idle where undefined.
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
    /// The rank of the pin's falling edge, and that of its rising edge. A capture does not show the
    /// order of edges that share a sample, so they are played from the lowest rank up. The ranks give
    /// the order that the datasheet asks for.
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

/// The part of a replay that knows one chip. It passes each change to the chip's simulator, and logs
/// the frames, pulses or accesses that result. After a gap in the capture, a new one takes over.
pub(in crate::sim) trait Follower {
    /// Called once the pins have their first levels. It makes the chip's state unknown, because
    /// the chip may have been running already. `connected` says which pins the capture has.
    fn begin(&mut self, connected: &[bool], log: &Log);

    /// Applies `change`, and logs what it does.
    fn change(&mut self, change: &Change<'_>, log: &mut Log);

    /// Called at the end of the capture, or at a gap. Returns lines that describe the chip's state.
    fn end(&mut self, log: &mut Log) -> Vec<String>;
}
