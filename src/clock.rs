//! The caller's clock, for the polled operations, and the length of a wait.

use crate::Duration;

/// A reading of a free-running clock, for [`El920x::poll`](crate::el920x::El920x::poll) and
/// [`Max6978::keep_alive`](crate::max6978::Max6978::keep_alive).
///
/// Only differences between readings matter, and the clock may wrap: pass the low 32 bits of a
/// wider counter. A counter of fewer than 32 bits must be extended first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Instant {
    micros: u32,
}

impl Instant {
    /// From a counter of microseconds.
    #[must_use]
    pub const fn from_micros(micros: u32) -> Self {
        Self { micros }
    }

    /// From a counter of milliseconds.
    #[must_use]
    pub const fn from_millis(millis: u32) -> Self {
        Self::from_micros(millis.wrapping_mul(1_000))
    }

    pub(crate) const fn micros_since(self, earlier: Self) -> u32 {
        self.micros.wrapping_sub(earlier.micros)
    }
}

/// A wait in whole microseconds. Every HAL's `delay_us` is right, and not every `delay_ns` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Micros(pub(crate) u32);

impl Micros {
    /// Rounds up. It divides, so call it once and keep the result.
    pub(crate) const fn covering(time: Duration) -> Self {
        Self(time.nanos().div_ceil(1_000))
    }
}
