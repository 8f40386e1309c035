//! Passes a capture from its reader, through the window and the spike filter, to the replay.

use std::collections::VecDeque;

use anyhow::Result;
use display_chips::sim::Replay;

use super::capture::stream::{Capture, Levels, Moment, NO_DATA};
use super::pins::Wiring;
use super::resolution::Resolution;
use super::spikes::Spikes;
use super::window::Window;

/// How many changes are read before the first is judged, so that the file has shown how finely it
/// was sampled and how many digits its times keep.
const LOOKAHEAD: usize = 4_096;

pub struct Player<'a> {
    pub window: Window,
    pub resolution: Resolution,
    pub spikes: Spikes,
    pub wiring: &'a Wiring,
    pub replay: Replay,
    /// The levels that were played last.
    pub played: Levels,
}

impl Player<'_> {
    /// Plays the capture, unless it turns out that its times have lost digits.
    pub fn play(
        &mut self,
        capture: &mut dyn Capture,
        print: &mut impl FnMut(Vec<String>) -> Result<()>,
    ) -> Result<()> {
        if let Some(rate) = self.resolution.stated_rate() {
            self.replay.set_sample_rate_hz(rate.0);
        }
        let mut waiting = VecDeque::new();
        capture.read(&mut |moment, precision| {
            self.window.push(moment, &mut |moment| {
                self.resolution.observe(&moment, precision);
                self.spikes
                    .push(moment, &mut |moment| waiting.push_back(moment));
            });
            self.resolution.confirm_given_rate()?;
            let ready = waiting.len().saturating_sub(LOOKAHEAD);
            for moment in waiting.drain(..ready) {
                print(self.step(moment))?;
            }
            Ok(!self.window.has_ended && self.resolution.lost_digits_at.is_none())
        })?;
        if self.resolution.lost_digits_at.is_some() {
            return Ok(());
        }
        if let Some(last) = self.window.last() {
            self.spikes
                .flush(last, &mut |moment| waiting.push_back(moment));
        }
        waiting
            .into_iter()
            .try_for_each(|moment| print(self.step(moment)))
    }

    fn step(&mut self, Moment { time_ns, levels }: Moment) -> Vec<String> {
        let before = std::mem::replace(&mut self.played, levels);
        // A moment with no change only marks the capture's end, so its rounding does not matter.
        if let Some(ns) = (before != levels)
            .then(|| self.resolution.changed_error_ns(time_ns))
            .flatten()
        {
            self.replay.set_sample_ns(ns);
        }
        let mut step = |levels| {
            self.replay
                .step(time_ns, &self.wiring.with_ties(levels)[..self.wiring.len()])
        };
        match (before == NO_DATA, levels == NO_DATA) {
            (_, false) => step(levels),
            // The last levels hold until the data stops.
            (false, true) => [step(before), self.replay.gap()].concat(),
            (true, true) => Vec::new(),
        }
    }
}
