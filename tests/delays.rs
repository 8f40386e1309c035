//! `CycleDelay` against exact arithmetic, and the waits on the delays that HALs really have.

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

#[cfg(feature = "sim")]
mod on_real_hals {
    use display_chips::el920x::{El920x, Setting};
    use display_chips::gamma::RefreshClock;
    use display_chips::sim::{self, Board, HalDelay};
    use display_chips::{Duration, Voltage, el5625, max6978, mx82c171};

    use super::*;

    /// Returns what the EEPROM then holds.
    fn store_40(board: &Board, delay: &mut impl DelayNs) -> Option<u8> {
        let chip = sim::El920x::new(board, 64);
        let mut vcom =
            El920x::new(chip.ctl(), chip.ce()).with_program_switch(chip.program_switch());
        vcom.enable(delay).unwrap();
        vcom.set(Setting::new(40).unwrap(), delay).unwrap();
        vcom.store(delay).unwrap();
        board.advance_ns(200_000_000);
        chip.stored_setting()
    }

    /// Runs `call` on each HAL whose `delay_ns` has a trap. Its waits add up to `micros`, and each
    /// may take 3 µs more.
    fn takes(micros: u64, waits: u64, call: impl Fn(&Board, &mut sim::Delay)) {
        for hal in [
            HalDelay::NrfTimer,
            HalDelay::NrfSysTick,
            HalDelay::Stm32Timer,
        ] {
            let board = Board::new();
            call(&board, &mut board.delay().like(hal).with_tick_hz(1_000_000));
            let took = board.now_ns() / 1_000;
            assert!(
                (micros..=micros + 3 * waits).contains(&took),
                "{hal:?}: {took} µs"
            );
            board.assert_no_violations();
        }
    }

    #[test]
    fn the_el920x_takes_its_normal_time() {
        let (enable, pulses, store) = (101_015 + 22 + 1_000, 128 + 39, 1_015 + 101_015);
        let micros = enable + pulses * (215 + 22) + store + 200_000;
        takes(micros, 5 + 2 * pulses, |board, delay| {
            assert_eq!(store_40(board, delay), Some(40));
        });
    }

    #[test]
    fn so_does_every_other_wait_of_microseconds() {
        takes(2_000, 2, |board, delay| {
            let chip = sim::El5625::new(board, 1);
            let mut gamma = el5625::El5625::new(chip.spi_device());
            gamma.reset(&mut chip.reset(), delay).unwrap();
        });
        // 19 cycles of 21 kHz, and none for no step.
        for (volts, micros) in [(2, 905), (0, 0)] {
            takes(micros, 1, |_, delay| {
                RefreshClock::INTERNAL.wait_settled(Voltage::from_volts(volts), delay);
            });
        }
        takes(20, 1, |_, delay| {
            let clock = mx82c171::PixelClock::from_hz(25_175_000).unwrap();
            mx82c171::Mx82c171::new((), clock).set_pixel_clock(clock, delay);
        });
    }

    #[test]
    fn a_pwms_period_is_not_taken_for_a_thousand() {
        let board = Board::new();
        let chips = sim::Max6978::new(&board, 1);
        let pwm = chips.oe_pwm(5_000_000, 255);
        let mut leds = max6978::Max6978::<_, _, 1>::new(chips.spi_bus(), chips.le())
            .with_oe_pwm(pwm, Duration::from_millis(5));
        leds.init(&mut board.delay().like(HalDelay::Stm32Timer))
            .unwrap();
        // One period with the LEDs dark, and one with them lit.
        assert_eq!(board.now_ns() / 5_000_000, 2);
    }

    #[test]
    fn an_old_asm_delay_on_a_cortex_m7_needs_its_cycles_doubled() {
        for (factor, stored) in [(1, 64), (2, 40)] {
            let (board, clock) = (Board::new(), Frequency::from_mhz(480));
            let asm_delay = board.asm_delay(clock.hz());
            let mut delay = CycleDelay::new(clock, |cycles| asm_delay(factor * cycles));
            assert_eq!(store_40(&board, &mut delay), Some(stored));
            assert_eq!(board.violations().is_empty(), factor == 2);
        }
    }
}
