//! Replaying a capture of a real board into a simulator.
//!
//! Each captured pin is a `Wire`. Each combination of a datasheet's interpretations has a `Lane`,
//! with a simulator of its own. In each lane, the chip's `Follower` applies every change to the
//! simulator, and writes what it sees into a `Log`. The `Report` merges the lanes.

mod clean_parts;
mod follower;
mod guess;
mod lane;
mod log;
mod lost_pulses;
mod merge;
mod output;
mod phrases;
mod report;
mod spi_mode;
mod time;
mod wire;

use core::fmt;
use std::{boxed::Box, string::String, vec, vec::Vec};

pub(super) use follower::{Change, Follower, PinSpec, Role};
pub(super) use guess::Guess;
pub(super) use log::Log;
pub(super) use lost_pulses::LostPulseDetector;
pub(super) use phrases::{counted, or_unknown};
pub use report::{Report, Verdict};
pub(super) use spi_mode::SpiModeDetector;

use super::engine::NS_PER_SECOND;
use super::{Board, Reading};
use clean_parts::CleanParts;
use lane::{Build, Lane};
use time::Timeline;
use wire::Wire;

const GAP: &str = "The capture has a gap. What the chip was told there is not checked.";

/// Checks a logic analyser's capture of a real board against the datasheet.
///
/// The `display-chips check` command gets its verdict from a `Replay`. Before that, the command reads
/// the file, works out its sample period, and applies `--from`, `--to` and `--ignore-under`. If you use
/// a `Replay` directly, those steps are yours.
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
    build: Box<Build>,
    lanes: Vec<Lane>,
    wires: Vec<Wire>,
    clean_parts: CleanParts,
    timeline: Timeline,
    last_step_ns: Option<i64>,
    in_gap: bool,
    /// Each pin's level before and after the latest step.
    before: Vec<Option<bool>>,
    after: Vec<Option<bool>>,
    /// The rank and the wire of each change in a step. It is a field to save an allocation.
    changes: Vec<(u8, usize)>,
}

impl Replay {
    /// How far from 0 a capture's times may be: a million seconds, or 11 days.
    pub const MAX_TIME_NS: i64 = 1_000_000_000_000_000;

    pub(super) fn new<F: Follower + 'static>(
        pins: &'static [PinSpec],
        readings: &[Reading],
        build: impl Fn(&Board) -> F + 'static,
    ) -> Self {
        let build: Box<Build> = Box::new(move |board| Box::new(build(board)));
        Self {
            pins,
            lanes: Lane::all(readings, &build),
            build,
            wires: Vec::new(),
            clean_parts: CleanParts::default(),
            timeline: Timeline::default(),
            last_step_ns: None,
            in_gap: false,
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
        for lane in &mut self.lanes {
            lane.log.sample_ns = ns;
            lane.board.world().sampling.error_ns = ns;
        }
    }

    /// Gives the exact rate of samples whose times were rounded to 1 ns, as at 24 MHz.
    /// [`set_sample_ns`](Self::set_sample_ns) must allow for that rounding, which leaves more times
    /// unjudged. With the rate, a time that is a whole number of samples is judged by that number.
    pub fn set_sample_rate_hz(&mut self, hz: f64) {
        for lane in &self.lanes {
            lane.board.world().sampling.period_ns = Some(NS_PER_SECOND as f64 / hz);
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
            None => {
                self.timeline = Timeline { origin_ns: time_ns };
                self.begin(time_ns);
            }
            Some(last_ns) if self.in_gap => self.resume(last_ns, time_ns),
            Some(_) => self.play(self.timeline.board_time(time_ns)),
        }
        self.take_traffic()
    }

    /// Says that the capture has no data from the last step to the next. The last step is then like
    /// the end of a capture, and the next like the start of one. Returns the last lines of traffic.
    pub fn gap(&mut self) -> Vec<String> {
        self.end_part("a gap begins")
    }

    /// Ends the capture at the time of the last step. Returns the last lines of traffic, and the
    /// report.
    #[must_use]
    pub fn finish(mut self) -> (Vec<String>, Report) {
        let is_empty = self.last_step_ns.is_none();
        if is_empty {
            self.last_step_ns = Some(0);
            self.begin(0);
        }
        let mut traffic = self.end_part("the capture ends");
        traffic.retain(|_| !is_empty);
        self.lanes.iter_mut().for_each(Lane::set_aside_unproven);
        (
            traffic,
            Report::new(&self.lanes, &self.wires, &self.clean_parts),
        )
    }

    /// Ends the part of the capture since its start or its last gap. `ending` says what ends it.
    fn end_part(&mut self, ending: &'static str) -> Vec<String> {
        if self.last_step_ns.is_some() && !core::mem::replace(&mut self.in_gap, true) {
            self.lanes.iter_mut().for_each(|lane| lane.end(ending));
        }
        self.take_traffic()
    }

    fn is_connected(&self, pin: usize) -> bool {
        self.wires.iter().any(|wire| wire.pin == pin)
    }

    fn resume(&mut self, gap_ns: i64, time_ns: i64) {
        self.in_gap = false;
        self.wires.iter_mut().for_each(Wire::forget_last_edge);
        for lane in &mut self.lanes {
            lane.log.suspect(self.timeline.board_time(gap_ns), GAP);
            lane.restart(&self.build);
        }
        self.begin(time_ns);
    }

    fn begin(&mut self, time_ns: i64) {
        let connected: Vec<_> = (0..self.pins.len())
            .map(|pin| self.is_connected(pin))
            .collect();
        for (pin, &connected) in self.pins.iter().zip(&connected) {
            assert!(connected || !pin.required, "{} is not connected", pin.name);
        }
        let inputs = self
            .wires
            .iter()
            .filter(|wire| wire.spec.role != Role::Output);
        let levels: Vec<_> = inputs
            .map(|wire| (wire.net, self.after[wire.pin]))
            .collect();
        for lane in &mut self.lanes {
            lane.log.timeline = self.timeline;
            lane.begin(self.timeline.board_time(time_ns), &levels, &connected);
        }
    }

    fn play(&mut self, time: u64) {
        self.changes.clear();
        let (sample_ns, mut strobe_undefined) = (self.lanes[0].log.sample_ns, false);
        for (index, wire) in self.wires.iter_mut().enumerate() {
            let (before, after) = (self.before[wire.pin], self.after[wire.pin]);
            strobe_undefined |= wire.strobe_becomes_undefined();
            if after != before {
                wire.note_edge(time, before == Some(true), sample_ns);
                if wire.spec.role != Role::Output {
                    let rank = wire.spec.ranks[usize::from(after == Some(true))];
                    self.changes.push((rank, index));
                }
            }
        }
        if !self.changes.is_empty() {
            let brief_pulses = self.wires.iter().map(Wire::brief_pulses).sum();
            self.clean_parts
                .note_change(time, brief_pulses, &self.lanes[0].log);
        }
        self.changes.sort_unstable();
        for lane in &mut self.lanes {
            lane.advance_to(time);
            if strobe_undefined {
                lane.log.guess(time, Guess::UndefinedIsIdle);
            }
            for &(_, wire) in &self.changes {
                let wire = &self.wires[wire];
                if wire.pulse_is_guess() {
                    lane.log.guess(time, Guess::UndefinedIsIdle);
                    lane.log.change_is_guess = true;
                }
                lane.change(&Change {
                    pin: wire.pin,
                    net: wire.net,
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
