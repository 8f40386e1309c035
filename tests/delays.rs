//! `CycleDelay` against exact arithmetic.

use display_chips::{CycleDelay, Frequency};
use embedded_hal::delay::DelayNs;

#[test]
fn it_is_never_short_and_at_most_a_little_long() {
    for hz in [1_000_000, 16_000_000, 125_000_000, 480_000_000, u32::MAX] {
        for ns in [0, 1, 15, 50, 8_191, 8_192, 8_193, 220_000, 100_000_000] {
            let mut cycles = 0_u64;
            CycleDelay::new(Frequency::from_hz(hz), |n| cycles += u64::from(n)).delay_ns(ns);
            let needed = (u64::from(ns) * u64::from(hz)).div_ceil(1_000_000_000);
            assert!(
                (needed..=needed + needed / 10 + 1).contains(&cycles),
                "{ns} ns at {hz} Hz took {cycles} cycles, and needs {needed}"
            );
        }
    }
}

#[cfg(feature = "async")]
#[test]
fn the_async_wait_spins_too() {
    let mut cycles = 0;
    let mut delay = CycleDelay::new(Frequency::from_mhz(125), |n| cycles += n);
    embassy_futures::block_on(embedded_hal_async::delay::DelayNs::delay_ns(&mut delay, 50));
    assert_eq!(cycles, 7);
}
