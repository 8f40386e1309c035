//! A delay that counts processor cycles.

use cortex_m::peripheral::{SYST, syst::SystClkSource};
use embedded_hal::delay::DelayNs;
use rp2040_hal::fugit::HertzU32;

/// SysTick counts down through 24 bits.
const COUNTER_MASK: u32 = 0x00FF_FFFF;

/// Waits on SysTick.
///
/// The HAL's `Timer` counts ticks of 1 µs, and the first can come at once. A wait of 120 ns on it
/// may be cut short, or take eight times as long.
pub struct CycleDelay {
    _systick: SYST,
    /// Rounded down, so that no wait is too short.
    nanos_per_cycle: u32,
}

impl CycleDelay {
    pub fn new(mut systick: SYST, system_clock: HertzU32) -> Self {
        systick.set_clock_source(SystClkSource::Core);
        systick.set_reload(COUNTER_MASK);
        systick.clear_current();
        systick.enable_counter();
        Self {
            _systick: systick,
            nanos_per_cycle: 1_000_000_000 / system_clock.to_Hz(),
        }
    }
}

impl DelayNs for CycleDelay {
    #[inline]
    fn delay_ns(&mut self, mut ns: u32) {
        let mut before = SYST::get_current();
        while ns > 0 {
            let now = SYST::get_current();
            let cycles = before.wrapping_sub(now) & COUNTER_MASK;
            ns = ns.saturating_sub(cycles * self.nanos_per_cycle);
            before = now;
        }
    }
}
