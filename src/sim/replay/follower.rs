//! What each chip adds to a replay.

use core::fmt;
use std::{format, string::String, vec::Vec};

use super::time::Clock;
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
    /// The turn of its fall, and of its rise, among the edges of one sample. The capture does not
    /// say which came first, so they get the order that the datasheet asks for.
    pub(in crate::sim) turns: [u8; 2],
}

impl PinSpec {
    pub(in crate::sim) const fn required(name: &'static str, role: Role, turns: [u8; 2]) -> Self {
        Self {
            name,
            role,
            required: true,
            turns,
        }
    }

    pub(in crate::sim) const fn optional(name: &'static str, role: Role, turns: [u8; 2]) -> Self {
        Self {
            name,
            role,
            required: false,
            turns,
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

    /// Shows the change to the chip.
    pub(in crate::sim) fn apply(&self, board: &Board) {
        board
            .world()
            .stick(self.net, Some(Signal::from(self.after[self.pin])));
    }
}

/// Watches one simulator through a capture.
pub(in crate::sim) trait Follower {
    /// The pins have their first levels. Forgets whatever a chip that was already running would not
    /// be known to hold. `connected` says which pins the capture has.
    fn begin(&mut self, connected: &[bool]);

    /// Applies `change`, and logs what it does.
    fn change(&mut self, change: &Change<'_>, log: &mut Log);

    /// The capture ends. Returns lines that describe the chip's state.
    fn end(&mut self, log: &mut Log) -> Vec<String>;
}

/// What a [`Follower`] has seen.
#[derive(Default)]
pub(in crate::sim) struct Log {
    pub(super) clock: Clock,
    /// The traffic that has yet to be handed out, or `None` if nobody reads it.
    pub(super) lines: Option<Vec<String>>,
    /// How many frames, pulses or accesses the chip has taken.
    pub(in crate::sim) transfers: u64,
    pub(in crate::sim) warnings: Vec<String>,
    /// Each kind of legal but suspect traffic, with the time of its first case, and its count.
    pub(super) suspects: Vec<(&'static str, u64, u64)>,
    /// Why the traffic cannot be trusted, if it cannot.
    pub(super) unreadable: Option<String>,
    pub(super) compared: u64,
    /// Output that was sampled too near its change to be compared.
    pub(in crate::sim) unsettled: u64,
    pub(super) differences: u64,
    pub(super) first_difference: Option<(u64, String)>,
}

impl Log {
    /// Adds a line of traffic.
    pub(in crate::sim) fn say(&mut self, time: u64, text: impl FnOnce() -> String) {
        if let Some(lines) = &mut self.lines {
            lines.push(format!("{:>14}  {}", self.clock.show(time), text()));
        }
    }

    /// Counts traffic that breaks no rule, but is seldom meant.
    pub(in crate::sim) fn suspect(&mut self, time: u64, what: &'static str) {
        match self.suspects.iter_mut().find(|(known, ..)| *known == what) {
            Some((.., count)) => *count += 1,
            None => self.suspects.push((what, time, 1)),
        }
    }

    /// Counts a comparison of the real chip's output with the simulator's.
    pub(in crate::sim) fn compare(
        &mut self,
        time: u64,
        same: bool,
        detail: impl FnOnce() -> String,
    ) {
        self.compared += 1;
        if !same {
            self.differences += 1;
            self.first_difference
                .get_or_insert_with(|| (time, detail()));
        }
    }

    /// Whether the real chip's output has agreed so far.
    pub(in crate::sim) fn fits(&self) -> bool {
        self.differences == 0
    }

    /// Compares one bit of a serial output.
    pub(in crate::sim) fn compare_bit(
        &mut self,
        time: u64,
        captured: Option<bool>,
        expected: bool,
    ) {
        self.compare(time, captured == Some(expected), || {
            format!(
                "captured {}, expected {}",
                or_unknown(captured.map(u8::from)),
                u8::from(expected)
            )
        });
    }
}

/// A value, or `?` for one that is not known.
pub(in crate::sim) fn or_unknown(value: Option<impl fmt::Display>) -> String {
    value.map_or("?".into(), |value| format!("{value}"))
}

/// "1 clock", or "2 clocks".
pub(in crate::sim) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
