//! A wait that is measured on the caller's clock.

use crate::Instant;

/// Waits at least a given time, however coarse the clock.
///
/// The reading passed to the poll that made an edge was taken before that edge, and the next one
/// may be nearly a tick old. So the time counts from the first tick that is seen to begin after it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Wait {
    Over,
    EdgeMade { micros: u32 },
    AwaitingTick { micros: u32, seen: Instant },
    Counting { micros: u32, since: Instant },
}

impl Wait {
    pub(super) const fn after_edge(nanos: u32) -> Self {
        Self::EdgeMade {
            micros: nanos.div_ceil(1_000),
        }
    }

    pub(super) fn is_over(&mut self, now: Instant) -> bool {
        *self = match *self {
            Self::EdgeMade { micros } => Self::AwaitingTick { micros, seen: now },
            Self::AwaitingTick { micros, seen } if now != seen => {
                Self::Counting { micros, since: now }
            }
            Self::Counting { micros, since } if now.micros_since(since) >= micros => Self::Over,
            unchanged => unchanged,
        };
        matches!(self, Self::Over)
    }
}
