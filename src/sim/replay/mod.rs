//! Replaying a capture of a real board into a simulator.

mod follower;
mod lane;
mod output;
mod phase;
mod report;
mod time;
mod wire;

use core::fmt;
use std::{string::String, vec, vec::Vec};

pub(super) use follower::{Change, Follower, Log, PinSpec, Role, counted, or_unknown};
pub(super) use phase::Phase;
pub use report::{Report, Verdict};

use super::engine::{NS_PER_SECOND, Signal};
use super::{Board, Reading};
use lane::Lane;
use time::{Clock, LEAD_IN};
use wire::Wire;

/// Checks a logic analyser's capture of a real board against the datasheet. This is the logic of
/// the `display-chips check` command, for captures that come from elsewhere than a file.
///
/// Pick the chip, [`connect`](Self::connect) the pins that were captured, give their levels to
/// [`step`](Self::step) at each change, and [`finish`](Self::finish). Memory does not grow with the
/// length of the capture.
///
/// ```
/// use display_chips::sim::{Replay, Verdict};
///
/// let mut replay = Replay::el5525(1);
/// replay.set_sample_ns(10); // 100 MHz
/// for pin in ["ENA", "SCLK", "SDI"] {
///     replay.connect(pin);
/// }
/// let (low, high) = (Some(false), Some(true));
/// replay.step(0, &[high, low, low]);
/// for clock in 1..=16 {
///     let bit = Some((0x0A01 >> (16 - clock)) & 1 == 1);
///     replay.step(clock * 1_000, &[low, low, bit]);
///     replay.step(clock * 1_000 + 500, &[low, high, bit]);
/// }
/// let traffic = replay.step(17_000, &[high, low, low]);
/// assert_eq!(traffic, [" 0.000017000 s  1 word: 0A01 -> C=513"]);
///
/// let (_, report) = replay.finish();
/// assert_eq!(report.verdict(), Verdict::Clean);
/// ```
///
/// The chip is taken to have been running before the capture began. So its registers start unknown,
/// and a frame or pulse that the start or the end cuts through breaks no rule. The capture is played
/// under every combination of the chip's [`Reading`]s.
pub struct Replay {
    pins: &'static [PinSpec],
    lanes: Vec<Lane>,
    wires: Vec<Wire>,
    sample_ns: u64,
    clock: Clock,
    last_step_ns: Option<i64>,
    /// Each pin's level before and after the latest step.
    before: Vec<Option<bool>>,
    after: Vec<Option<bool>>,
    /// The turn and the wire of each change in a step. It is a field to spare an allocation.
    changes: Vec<(u8, usize)>,
}

impl Replay {
    /// How far from 0 a capture's times may be: a million seconds, or 11 days.
    pub const MAX_TIME_NS: i64 = 1_000_000_000_000_000;

    pub(super) fn new<F: Follower + 'static>(
        pins: &'static [PinSpec],
        readings: &[Reading],
        build: impl Fn(&Board) -> F,
    ) -> Self {
        Self {
            pins,
            lanes: Lane::all(readings, build),
            wires: Vec::new(),
            sample_ns: 0,
            clock: Clock::default(),
            last_step_ns: None,
            before: vec![None; pins.len()],
            after: vec![None; pins.len()],
            changes: Vec::new(),
        }
    }

    /// The name of each pin that can be connected, and whether it must be. An input that is left
    /// out stays at the idle level that the chip's simulator gives it.
    pub fn pins(&self) -> impl Iterator<Item = (&'static str, bool)> + use<> {
        self.pins.iter().map(|pin| (pin.name, pin.required))
    }

    /// Adds a pin to the levels that each [`step`](Self::step) takes.
    ///
    /// # Panics
    ///
    /// If `name` is not among the [`pins`](Self::pins) or is already connected, or after a step.
    pub fn connect(&mut self, name: &str) {
        assert!(self.last_step_ns.is_none(), "the capture has begun");
        let Some(pin) = self.pins.iter().position(|pin| pin.name == name) else {
            panic!("this chip has no pin {name}");
        };
        assert!(!self.is_connected(pin), "{name} is already connected");
        let wire = Wire::new(&self.lanes[0].board.world(), pin, self.pins[pin]);
        self.wires.push(wire);
    }

    /// Sets the analyser's sample period, for the steps that follow. A time that is within one
    /// sample of its limit is too coarse to judge, and is no violation. The default, 0, takes every
    /// time as exact.
    ///
    /// # Panics
    ///
    /// If `ns` is more than 10 s.
    pub fn set_sample_ns(&mut self, ns: u64) {
        assert!(ns <= 10 * NS_PER_SECOND, "a sample of {ns} ns");
        self.sample_ns = ns;
        for lane in &self.lanes {
            lane.board.world().sampling.error_ns = ns;
        }
    }

    /// Gives the levels of the connected pins at a time, in the order of their connection. `true` is
    /// high, and `None` is floating or undefined. The first step gives the levels at the start.
    ///
    /// Returns a line of text for each frame, run of pulses or access that is complete. The wording
    /// is for people, and may change.
    ///
    /// # Panics
    ///
    /// If a required pin is not connected, if there is not one level for each connected pin, or if
    /// the time goes backwards or is beyond [`MAX_TIME_NS`](Self::MAX_TIME_NS).
    pub fn step(&mut self, time_ns: i64, levels: &[Option<bool>]) -> Vec<String> {
        assert_eq!(
            levels.len(),
            self.wires.len(),
            "one level for each connected pin"
        );
        let range = self.last_step_ns.unwrap_or(-Self::MAX_TIME_NS)..=Self::MAX_TIME_NS;
        assert!(range.contains(&time_ns), "{time_ns} ns is not in {range:?}");
        self.before.copy_from_slice(&self.after);
        for (wire, &level) in self.wires.iter_mut().zip(levels) {
            self.after[wire.pin] = wire.resolve(level);
        }
        match self.last_step_ns.replace(time_ns) {
            None => self.begin(time_ns),
            Some(_) => self.play(self.clock.board_time(time_ns)),
        }
        self.take_traffic()
    }

    /// Ends the capture at the time of the last step. Returns the last lines of traffic, and the
    /// report.
    #[must_use]
    pub fn finish(mut self) -> (Vec<String>, Report) {
        if self.last_step_ns.is_none() {
            self.begin(0);
        }
        let end = |lane: &mut Lane| lane.follower.end(&mut lane.log);
        let states: Vec<_> = self.lanes.iter_mut().map(end).collect();
        (self.take_traffic(), Report::new(&self, &states))
    }

    fn is_connected(&self, pin: usize) -> bool {
        self.wires.iter().any(|wire| wire.pin == pin)
    }

    fn begin(&mut self, origin_ns: i64) {
        self.clock = Clock { origin_ns };
        let connected: Vec<_> = (0..self.pins.len())
            .map(|pin| self.is_connected(pin))
            .collect();
        for (pin, &connected) in self.pins.iter().zip(&connected) {
            assert!(connected || !pin.required, "{} is not connected", pin.name);
        }
        for lane in &mut self.lanes {
            let mut world = lane.board.world();
            for wire in self
                .wires
                .iter()
                .filter(|wire| wire.spec.role != Role::Output)
            {
                world.stick(wire.net, Some(Signal::from(self.after[wire.pin])));
            }
            world.advance_to(LEAD_IN);
            // These edges were not the board's.
            world.violations.clear();
            world.sampling.doubts.groups.clear();
            drop(world);
            lane.log.clock = self.clock;
            lane.follower.begin(&connected);
        }
    }

    fn play(&mut self, time: u64) {
        self.changes.clear();
        for (index, wire) in self.wires.iter_mut().enumerate() {
            let level = self.after[wire.pin];
            if level != self.before[wire.pin] {
                wire.note_edge(time);
                if wire.spec.role != Role::Output {
                    let turn = wire.spec.turns[usize::from(level == Some(true))];
                    self.changes.push((turn, index));
                }
            }
        }
        self.changes.sort_unstable();
        for lane in &mut self.lanes {
            lane.advance_to(time);
            for &(_, wire) in &self.changes {
                lane.change(&Change {
                    pin: self.wires[wire].pin,
                    net: self.wires[wire].net,
                    before: &self.before,
                    after: &self.after,
                });
            }
        }
    }

    fn take_traffic(&mut self) -> Vec<String> {
        let lines = self.lanes[0].log.lines.as_mut();
        lines.map(core::mem::take).unwrap_or_default()
    }
}

impl fmt::Debug for Replay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Replay")
            .field("last_step_ns", &self.last_step_ns)
            .finish_non_exhaustive()
    }
}
