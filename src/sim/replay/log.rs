//! What a replay has seen so far.

use std::{format, string::String, vec::Vec};

use super::guess::Guess;
use super::phrases::{counted, or_unknown};
use super::time::Timeline;
use crate::sim::Rule;

#[derive(Default)]
pub(in crate::sim) struct Log {
    pub(super) timeline: Timeline,
    /// The lines of traffic that `Replay::step` has yet to return. Only the first lane has any.
    pub(super) lines: Option<Vec<String>>,
    /// How many frames, pulses or accesses the chip has taken.
    pub(in crate::sim) transfers: u64,
    /// Whether the capture shows any transfer from its first bit to its last.
    pub(in crate::sim) has_whole_transfer: bool,
    /// The sample period. A simulator may allow for a larger error, as behind the EL920x's filter.
    pub(in crate::sim) sample_ns: u64,
    pub(in crate::sim) is_after_gap: bool,
    /// What ended the latest part of the capture: "the capture ends", or "a gap begins".
    pub(super) ending: &'static str,
    /// Each warning, and whether it still holds.
    pub(super) warnings: Vec<(String, bool)>,
    /// Each guess that the replay has had to make, and the time of its first case.
    pub(super) guesses: Vec<(Guess, u64)>,
    /// Whether the present change is itself a guess, so that its violations prove nothing.
    pub(in crate::sim) change_is_guess: bool,
    /// Each kind of legal but suspect traffic, with the time of its first case, and its count.
    pub(super) suspects: Vec<(&'static str, u64, u64)>,
    /// Why the traffic cannot be trusted, if it cannot.
    pub(super) unreadable: Option<String>,
    /// How many values of the chip's own output were compared with the simulator's.
    pub(super) compared: u64,
    /// How many values were sampled too soon after a change to be compared.
    pub(in crate::sim) unsettled: u64,
    pub(super) differences: u64,
    pub(super) first_difference: Option<(u64, String)>,
}

impl Log {
    /// Adds a line of traffic.
    pub(in crate::sim) fn say(&mut self, time: u64, text: impl FnOnce() -> String) {
        if let Some(lines) = &mut self.lines {
            lines.push(format!("{:>14}  {}", self.timeline.show(time), text()));
        }
    }

    /// Adds the line for a frame that the end of the capture, or a gap, cuts short.
    pub(in crate::sim) fn say_frame_is_cut(&mut self, time: u64, clocks: u64) {
        let ending = self.ending;
        self.say(time, || {
            format!(
                "{ending} inside a frame, after {}",
                counted(clocks, "clock")
            )
        });
    }

    /// The words for when a frame or an access began, if the capture does not show its start.
    pub(in crate::sim) fn unseen_start(&self) -> &'static str {
        if self.is_after_gap {
            "before the end of a gap"
        } else {
            "before the capture"
        }
    }

    /// Counts a case of traffic that breaks no rule but is probably a mistake. `what` is its warning.
    pub(in crate::sim) fn suspect(&mut self, time: u64, what: &'static str) {
        match self.suspects.iter_mut().find(|(known, ..)| *known == what) {
            Some((.., count)) => *count += 1,
            None => self.suspects.push((what, time, 1)),
        }
    }

    pub(in crate::sim) fn warn(&mut self, text: String) {
        self.warn_if_always(text, true);
    }

    /// Gaps divide a capture into parts, and each part calls this. The report has the warning only if
    /// `holds` was true for every part.
    pub(in crate::sim) fn warn_if_always(&mut self, text: String, holds: bool) {
        match self.warnings.iter_mut().find(|(known, _)| *known == text) {
            Some((_, held)) => *held &= holds,
            None => self.warnings.push((text, holds)),
        }
    }

    /// Notes that the replay had to guess, so the simulator may hold other bits than the real chip.
    /// A capture with exact times needs no guess.
    pub(in crate::sim) fn guess(&mut self, time: u64, guess: Guess) {
        if self.sample_ns > 0 && self.guesses.iter().all(|&(known, _)| known != guess) {
            self.guesses.push((guess, time));
        }
    }

    /// Whether a violation of `rule` could come from a guess, and not from the board.
    pub(super) fn guess_could_explain(&self, rule: Rule) -> bool {
        self.guesses.iter().any(|(guess, _)| guess.can_break(rule))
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
    pub(in crate::sim) fn output_agrees(&self) -> bool {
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
