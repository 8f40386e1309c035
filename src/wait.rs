//! Waits that are never too short.

use embedded_hal::delay::DelayNs;

pub(crate) use crate::clock::Micros;
use crate::{Frequency, math::div_up};

/// Waits at least `time`, even on a delay that counts from the last tick of a timer.
///
/// Such a delay, like embassy-time's, can end nearly a tick early. The wait of 1 µs ends on a later
/// tick, and the real wait counts from that one or a still later one.
///
/// `time` must not be 0, for which nrf-hal's `Timer` waits until it wraps.
#[inline]
pub(crate) fn at_least(delay: &mut impl DelayNs, time: Micros) {
    delay.delay_us(1);
    delay.delay_us(time.0);
}

/// As [`at_least`].
#[cfg(feature = "async")]
pub(crate) async fn at_least_async(
    delay: &mut impl embedded_hal_async::delay::DelayNs,
    time: Micros,
) {
    delay.delay_us(1).await;
    delay.delay_us(time.0).await;
}

/// A delay that counts processor cycles, for waits much shorter than a timer's tick.
///
/// Give it to the MX82C171 and the MAX6978, whose waits are nanoseconds. A timer rounds each of those
/// up to a whole tick, and nrf-hal's stalls on them. [Choosing a delay](crate::manual::delays) has
/// a line to copy for each HAL.
///
/// ```
/// use display_chips::{CycleDelay, Frequency};
/// use embedded_hal::delay::DelayNs;
/// # mod cortex_m { pub mod asm { pub fn delay(cycles: u32) { assert_eq!(cycles, 7) } } }
///
/// // With cortex-m 0.7.8 or later. For other versions, see `new`.
/// let mut delay = CycleDelay::new(Frequency::from_mhz(125), cortex_m::asm::delay);
/// delay.delay_ns(50); // 7 cycles
///
/// // In a struct or an RTIC resource, the type is plain `CycleDelay`.
/// struct Local {
///     delay: CycleDelay,
/// }
/// let local = Local { delay: CycleDelay::new(Frequency::from_mhz(125), cortex_m::asm::delay) };
/// ```
///
/// It serves the async drivers too, but it never lets another task run. So pass a timer for waits of
/// milliseconds: those of the EL920x, and those of a MAX6978 with OE on a PWM output.
#[derive(Clone, Copy)]
pub struct CycleDelay<F = fn(u32)> {
    spin: F,
    /// Rounded up.
    cycles_per_65536_ns: u32,
}

impl<F: FnMut(u32)> CycleDelay<F> {
    /// The longest wait whose cycles can be calculated in 32 bits, at any clock.
    const LONGEST_NS: u32 = 8_192;

    /// `spin` must take at least as many cycles as it is given, or the chips miss pulses with no
    /// error. If the processor's clock changes, state the highest.
    ///
    /// Some `asm::delay` functions loop once for every two cycles. A core that runs two instructions
    /// at once, such as the Cortex-M7, then waits **half** the time. These are safe on every core:
    ///
    /// | crate | `spin` |
    /// |---|---|
    /// | cortex-m 0.7.8 or later | `cortex_m::asm::delay` |
    /// | cortex-m 0.7.2 to 0.7.7 | `\|cycles\| cortex_m::asm::delay(2 * cycles)` |
    /// | riscv 0.16 | `\|cycles\| riscv::asm::delay(2 * cycles)` |
    ///
    /// Do not use cortex-m 0.7.1, whose loop count underflows for a wait of one cycle.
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
