//! Where a capture can be cut, to leave out garbage at its end or its start.

use std::{format, string::String, vec::Vec};

use super::log::Log;

/// A rest is a stretch of this many samples in which no input changes. Garbage seldom has one.
const REST_SAMPLES: u64 = 4;

/// A brief pulse is a pulse of one sample on a strobe, and garbage is full of them. This finds the
/// traffic before the first brief pulse, and the traffic after the last. A capture that is sampled too
/// slowly has brief pulses throughout, so it has neither part.
#[derive(Default)]
pub(super) struct CleanParts {
    last_change: u64,
    brief_pulses: u64,
    /// The end of the last rest before the first brief pulse, if a whole transfer came before it.
    first_part_end: Option<u64>,
    /// The end of the first rest after the last brief pulse, and the count of transfers by then.
    last_part_start: Option<(u64, u64)>,
}

impl CleanParts {
    /// Call it before each step with a change is played. `brief_pulses` is their count so far.
    pub(super) fn note_change(&mut self, time: u64, brief_pulses: u64, log: &Log) {
        let rest_ns = time - core::mem::replace(&mut self.last_change, time);
        if core::mem::replace(&mut self.brief_pulses, brief_pulses) < brief_pulses {
            self.last_part_start = None;
        } else if rest_ns >= REST_SAMPLES * log.sample_ns {
            let cut = time - log.sample_ns;
            if brief_pulses > 0 {
                self.last_part_start.get_or_insert((cut, log.transfers));
            } else if log.has_whole_transfer {
                self.first_part_end = Some(cut);
            }
        }
    }

    /// The sentences that tell the user what to do about the brief pulses.
    pub(super) fn advice(&self, log: &Log) -> String {
        let option = |name, time| format!("{name} {}", log.timeline.show(time).replace(' ', ""));
        let to = self.first_part_end.map(|time| option("--to", time));
        let from = (self.last_part_start)
            .filter(|&(_, transfers)| log.transfers > transfers)
            .map(|(time, _)| option("--from", time));
        let options: Vec<_> = to.into_iter().chain(from).collect();
        if options.is_empty() {
            return "Sample faster.".into();
        }
        format!(
            "Only a part of the capture has them. If that part is garbage, as an analyser's last \
             samples can be, leave it out with {}. If it is traffic, it needs a higher sample rate.",
            options.join(" or ")
        )
    }
}
