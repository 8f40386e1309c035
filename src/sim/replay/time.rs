//! Converts between a capture's times and those of the simulated board.

use std::{format, string::String};

use crate::sim::engine::NS_PER_SECOND;

/// The simulated board runs this long at the capture's first levels before the capture starts. So a
/// pulse or a wait that began before the capture never measures too short.
const LEAD_IN: u64 = 1_000 * NS_PER_SECOND;

#[derive(Clone, Copy, Default)]
pub(super) struct Timeline {
    /// The capture's own time at its start. It is negative if a trigger is at 0.
    pub(super) origin_ns: i64,
}

impl Timeline {
    pub(super) fn board_time(self, capture_ns: i64) -> u64 {
        LEAD_IN + capture_ns.abs_diff(self.origin_ns)
    }

    /// A board's time, as the analyser's own software shows it.
    pub(super) fn show(self, board_time: u64) -> String {
        let ns = self
            .origin_ns
            .saturating_add_unsigned(board_time.saturating_sub(LEAD_IN));
        let (sign, ns) = (if ns < 0 { "-" } else { "" }, ns.unsigned_abs());
        format!("{sign}{}.{:09} s", ns / NS_PER_SECOND, ns % NS_PER_SECOND)
    }
}
