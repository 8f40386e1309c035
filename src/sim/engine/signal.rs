//! What a net can carry.

use embedded_hal::digital::PinState;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::sim) enum Signal {
    Low,
    High,
    Floating,
    /// Driven, to a level that the datasheet does not define.
    Undefined,
    Wave(Wave),
}

impl Signal {
    /// A signal that is high for the first `high` ns of each `period`, one of which begins at `start`.
    pub(in crate::sim) fn periodic(start: u64, period: u64, high: u64) -> Self {
        assert!(period > 0, "a period of 0 ns");
        assert!(high <= period, "high for {high} ns of a {period} ns period");
        match high {
            0 => Self::Low,
            _ if high == period => Self::High,
            _ => Self::Wave(Wave {
                period,
                high,
                phase: period - start % period,
            }),
        }
    }

    pub(in crate::sim) fn level(&self, time: u64) -> Option<bool> {
        match self {
            Self::Low => Some(false),
            Self::High => Some(true),
            Self::Floating | Self::Undefined => None,
            Self::Wave(wave) => Some(wave.position(time) < wave.high),
        }
    }

    /// For how long the signal is low between two times.
    pub(in crate::sim) fn low_between(&self, from: u64, to: u64) -> u64 {
        match self {
            Self::Low => to - from,
            Self::Wave(wave) => wave.low_until(to) - wave.low_until(from),
            Self::High | Self::Floating | Self::Undefined => 0,
        }
    }
}

impl From<bool> for Signal {
    fn from(high: bool) -> Self {
        if high { Self::High } else { Self::Low }
    }
}

impl From<Option<bool>> for Signal {
    fn from(level: Option<bool>) -> Self {
        level.map_or(Self::Undefined, Self::from)
    }
}

impl From<PinState> for Signal {
    fn from(state: PinState) -> Self {
        bool::from(state).into()
    }
}

/// A rectangular wave. Its edges are calculated when asked for, so a long run costs nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::sim) struct Wave {
    pub(in crate::sim) period: u64,
    pub(in crate::sim) high: u64,
    phase: u64,
}

impl Wave {
    fn position(&self, time: u64) -> u64 {
        (time + self.phase) % self.period
    }

    fn low_until(&self, time: u64) -> u64 {
        let periods = (time + self.phase) / self.period;
        periods * (self.period - self.high) + self.position(time).saturating_sub(self.high)
    }

    pub(super) fn since_edge(&self, time: u64) -> u64 {
        let position = self.position(time);
        position.checked_sub(self.high).unwrap_or(position)
    }

    pub(in crate::sim) fn next_edge(&self, time: u64) -> u64 {
        let position = self.position(time);
        let edge = if position < self.high {
            self.high
        } else {
            self.period
        };
        time + edge - position
    }

    pub(super) fn falls_between(&self, from: u64, to: u64) -> u64 {
        let falls = |time| (time + self.phase + self.period - self.high) / self.period;
        falls(to) - falls(from)
    }
}
