//! How long the watchdog may have gone unfed, as far as the polls of `keep_alive` can tell.

use super::KEEP_ALIVE_INTERVAL;
use crate::Instant;

const INTERVAL: u32 = KEEP_ALIVE_INTERVAL.nanos() / 1_000;

// Two values of `micros` that are not times. An enum would add a word to every driver.
const LATCHED_SINCE_POLL: u32 = u32::MAX - 1;
const NEVER_POLLED: u32 = u32::MAX;

#[derive(Debug)]
pub(super) struct Silence {
    last_poll: Instant,
    /// The longest that LE can have rested at the last poll, up to `INTERVAL`.
    micros: u32,
}

impl Silence {
    pub(super) const fn new() -> Self {
        Self {
            last_poll: Instant::from_micros(0),
            micros: NEVER_POLLED,
        }
    }

    /// Whether a refresh is due. If so it stays due until one is noted.
    pub(super) fn poll(&mut self, now: Instant, frame_waits: bool) -> bool {
        let since_poll = now.micros_since(self.last_poll);
        self.micros = match self.micros {
            // The latch may have come just after the last poll, so count from there. That is one
            // interval at most, so the next poll is soon enough.
            LATCHED_SINCE_POLL if frame_waits => since_poll.min(INTERVAL - 1),
            NEVER_POLLED if frame_waits => INTERVAL - 1,
            micros => micros.saturating_add(since_poll).min(INTERVAL),
        };
        self.last_poll = now;
        self.micros == INTERVAL
    }

    pub(super) fn note_refresh(&mut self) {
        self.micros = 0;
    }

    #[inline]
    pub(super) fn note_latch(&mut self) {
        self.micros = self.micros.max(LATCHED_SINCE_POLL);
    }

    #[cfg(feature = "async")]
    pub(super) fn make_refresh_due(&mut self) {
        if self.micros != NEVER_POLLED {
            self.micros = INTERVAL;
        }
    }
}
