//! Waits that are never too short.

use embedded_hal::delay::DelayNs;

use crate::{Frequency, math::div_up};

/// Waits at least `ns`, even on a delay that counts from the last tick of a timer.
///
/// Such a delay, like embassy-time's, can end nearly a tick early. The wait of 1 ns ends on a later
/// tick, and the real wait counts from that one or a still later one.
#[inline]
pub(crate) fn at_least(delay: &mut impl DelayNs, ns: u32) {
    delay.delay_ns(1);
    delay.delay_ns(ns);
}

/// As [`at_least`].
#[cfg(feature = "async")]
pub(crate) async fn at_least_async(delay: &mut impl embedded_hal_async::delay::DelayNs, ns: u32) {
    delay.delay_ns(1).await;
    delay.delay_ns(ns).await;
}

/// A delay that counts processor cycles, for waits much shorter than a timer's tick.
///
/// A palette or an LED frame needs waits of nanoseconds. A timer rounds each one up to a whole
/// tick, which is 31 µs at 32,768 Hz. Give those calls this delay instead.
///
/// ```
/// use display_chips::{CycleDelay, Frequency};
/// use embedded_hal::delay::DelayNs;
/// # mod cortex_m { pub mod asm { pub fn delay(cycles: u32) { assert_eq!(cycles, 7) } } }
///
/// let mut delay = CycleDelay::new(Frequency::from_mhz(125), cortex_m::asm::delay);
/// delay.delay_ns(50); // 7 cycles
/// ```
///
/// It serves the async drivers too, but it never lets another task run. Keep the timer for waits of
/// milliseconds, such as those of the EL920x.
#[derive(Clone, Copy)]
pub struct CycleDelay<F> {
    spin: F,
    /// Rounded up.
    cycles_per_65536_ns: u32,
}

impl<F: FnMut(u32)> CycleDelay<F> {
    /// The longest wait whose cycles can be calculated in 32 bits, at any clock.
    const LONGEST_NS: u32 = 8_192;

    /// `spin` must take at least as many cycles as it is given, as `cortex_m::asm::delay` and
    /// `riscv::asm::delay` do. If the processor's clock changes, state the highest.
    pub const fn new(cpu_clock: Frequency, spin: F) -> Self {
        Self {
            spin,
            cycles_per_65536_ns: div_up(cpu_clock.hz(), 1_000_000_000 / 65_536),
        }
    }

    #[inline]
    fn spin_ns(&mut self, ns: u32) {
        (self.spin)((ns * self.cycles_per_65536_ns + 0xFFFF) >> 16);
    }
}

impl<F: FnMut(u32)> DelayNs for CycleDelay<F> {
    #[inline]
    fn delay_ns(&mut self, mut ns: u32) {
        while ns > Self::LONGEST_NS {
            self.spin_ns(Self::LONGEST_NS);
            ns -= Self::LONGEST_NS;
        }
        self.spin_ns(ns);
    }
}

#[cfg(feature = "async")]
impl<F: FnMut(u32)> embedded_hal_async::delay::DelayNs for CycleDelay<F> {
    async fn delay_ns(&mut self, ns: u32) {
        DelayNs::delay_ns(self, ns);
    }
}

// By hand, because a function item is not `Debug`.
impl<F> core::fmt::Debug for CycleDelay<F> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("CycleDelay").finish_non_exhaustive()
    }
}
