//! A pulse on CTL, as the chip sees it.

use super::filter::Zone;

/// Counting and programming both need more than 200 µs.
pub(super) const ACCEPTED_FROM: u64 = 200_001;
pub(super) const MIN_REST: u64 = 10_000;

/// A stay of CTL in a zone that means something.
#[derive(Clone, Copy)]
pub(super) struct Pulse {
    pub(super) zone: Zone,
    pub(super) start: u64,
    pub(super) accepted: bool,
}

impl Pulse {
    pub(super) fn step(self) -> i8 {
        if self.zone == Zone::Low { 1 } else { -1 }
    }
}

/// A pulse that the chip has acted on, and the least and the most that the counter can be after it.
pub(super) struct Taken {
    pub(super) zone: Zone,
    pub(super) start: u64,
    pub(super) counter: [u8; 2],
}
