//! Tick delays, interrupts, restarts, a bus that keeps its charge, and the summary.

use std::panic::{AssertUnwindSafe, catch_unwind};

use display_chips::mx82c171::DataPin;
use display_chips::sim::{Board, Delay, El5525, HalDelay, Max6978, Mx82c171, Pin, Restart, Rule};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin, PinState};
use embedded_hal::pwm::SetDutyCycle;
use embedded_hal::spi::{SpiBus, SpiDevice};

fn wait(board: &Board, delay: &mut Delay, ns: u32) -> u64 {
    let start = board.now_ns();
    delay.delay_ns(ns);
    board.now_ns() - start
}

#[test]
fn a_grain_rounds_up_from_wherever_the_wait_starts() {
    let board = Board::new();
    board.advance_ns(999);
    let mut delay = board.delay().with_grain_ns(1_000);
    let waited = [0, 1, 1_000, 1_001].map(|ns| wait(&board, &mut delay, ns));
    assert_eq!(waited, [0, 1_000, 1_000, 2_000]);
}

#[test]
fn ticks_count_from_the_last_one_and_do_not_drift() {
    let board = Board::new();
    let mut delay = board.delay().with_tick_hz(32_768);
    board.advance_ns(30_000);
    assert_eq!(wait(&board, &mut delay, 0), 0);
    // A tick is 30,517.6 ns.
    assert_eq!(wait(&board, &mut delay, 30_000), 518);
    (1..32_768).for_each(|_| delay.delay_ns(1));
    assert_eq!(board.now_ns(), 1_000_000_000);
}

#[test]
fn each_hal_waits_as_its_source_says() {
    const WRAP: u64 = 4_294_967_296_000;
    // Each wait starts 400 ns after a tick of 1 MHz. The last is `delay_us(3)`.
    for (hal, expected) in [
        (HalDelay::NrfTimer, [WRAP, WRAP, 1_000, 3_000]),
        (HalDelay::NrfSysTick, [0, 0, 1_985, 3_000]),
        (HalDelay::Stm32Timer, [0, 15_000, 1_999_000, 3_000]),
        (HalDelay::RticMonotonic, [0, 1_600, 2_600, 3_600]),
    ] {
        let time = |call: &dyn Fn(&mut Delay)| {
            let board = Board::new();
            board.advance_ns(400);
            call(&mut board.delay().like(hal).with_tick_hz(1_000_000));
            board.now_ns() - 400
        };
        let [none, short, long] = [0, 15, 1_999].map(|ns| time(&|delay| delay.delay_ns(ns)));
        let micros = time(&|delay| delay.delay_us(3));
        assert_eq!([none, short, long, micros], expected, "{hal:?}");
    }
}

#[cfg(feature = "async")]
#[test]
fn async_waits_are_as_real_as_blocking_ones() {
    use embedded_hal_async::{delay::DelayNs, digital::Wait};

    let board = Board::new();
    let mut vblank = Mx82c171::new(&board, 25_000_000)
        .start_video(16_000_000, 1_000_000)
        .with_lateness_ns(1_500_000..=1_500_000);
    let mut delay = board.delay().with_tick_hz(1_000).with_lateness_ns(7..=7);
    board.advance_ns(900_000);
    embassy_futures::block_on(DelayNs::delay_ns(&mut delay, 1_200_000));
    assert_eq!(board.now_ns(), 2_000_007);
    embassy_futures::block_on(vblank.wait_for_rising_edge()).unwrap();
    assert_eq!(board.now_ns(), 16_500_000);
}

#[test]
fn lateness_covers_its_range_and_follows_the_seed() {
    let run = |seed| {
        let board = Board::new();
        board.set_seed(seed);
        let mut delay = board.delay().with_lateness_ns(10..=13);
        [100; 64].map(|ns| wait(&board, &mut delay, ns))
    };
    assert_eq!(run(1), run(1));
    assert_ne!(run(1), run(2));
    let mut seen = run(1).to_vec();
    seen.sort_unstable();
    seen.dedup();
    assert_eq!(seen, [110, 111, 112, 113]);
}

#[test]
fn interrupts_hold_up_their_share_of_calls_and_waits() {
    let board = Board::new();
    board.set_interrupts(10, 1_000..=1_000);
    let mut pin = board.spare_pin("P", PinState::Low);
    // Each count is binomial, with a mean of 1,000 and a deviation of 30.
    (0..10_000).for_each(|_| pin.set_high().unwrap());
    let in_calls = board.now_ns() / 1_000;
    (0..10_000).for_each(|_| board.delay().delay_ns(0));
    for count in [in_calls, board.now_ns() / 1_000 - in_calls] {
        assert!((900..1_100).contains(&count), "{count}");
    }
}

struct LatchOnDrop(Pin, Delay);

impl Drop for LatchOnDrop {
    fn drop(&mut self) {
        self.0.set_high().unwrap();
        self.1.delay_us(1);
    }
}

#[test]
fn after_a_restart_no_drop_reaches_a_pin_and_the_chips_keep_their_state() {
    let board = Board::new();
    let leds = Max6978::new(&board, 1);
    let finished = board.run_until_restart(Restart::AtCall(6), || {
        let _guard = LatchOnDrop(leds.le(), board.delay());
        leds.oe().set_low().unwrap();
        leds.spi_bus().write(&[0x81]).unwrap();
        leds.spi_bus().flush().unwrap();
        leds.le().set_high().unwrap();
        board.delay().delay_ns(20);
        leds.le().set_low().unwrap();
        leds.spi_bus().write(&[0xFF]).unwrap();
        leds.spi_bus().flush().unwrap();
    });
    assert_eq!(
        (finished, board.now_ns(), board.call_count()),
        (None, 8_020, 6)
    );
    board.advance_ns(100_000);
    assert_eq!((leds.latch_count(), leds.byte_count()), (1, 1));
    assert_eq!((leds.latched(), leds.lit()), (vec![0x81], vec![0]));

    leds.spi_bus().write(&[0x01]).unwrap();
    leds.spi_bus().flush().unwrap();
    assert_eq!(leds.byte_count(), 2);
}

#[test]
fn a_restart_inside_a_transfer_tears_the_frame() {
    let board = Board::new();
    let chip = El5525::new(&board, 1);
    let write = || chip.spi_device().write(&[0x02, 0x00]).unwrap();
    assert_eq!(
        board.run_until_restart(Restart::AfterNs(9_000), write),
        None
    );
    assert_eq!(chip.ena().level(), Some(PinState::High));
    assert_eq!(board.summary().count(Rule::ShortFrame), 1);

    board.clear_violations();
    board.advance_ns(1_000);
    assert_eq!(board.run_until_restart(Restart::AtCall(1), write), Some(()));
    write();
    assert_eq!(chip.codes(0)[0], Some(512));
    board.assert_no_violations();
}

#[test]
fn a_restart_stops_the_pwm_but_not_the_video() {
    let board = Board::new();
    let leds = Max6978::new(&board, 1);
    let mut vblank = Mx82c171::new(&board, 25_000_000).start_video(10_000, 1_000);
    leds.oe_pwm(1_000, 100).set_duty_cycle(0).unwrap();
    board.restart();
    board.advance_ns(5_000);
    assert_eq!((leds.brightness(), vblank.is_high()), (0.0, Ok(false)));
}

#[test]
fn the_firmwares_own_panic_is_no_restart() {
    let board = Board::new();
    let pin = board.spare_pin("P", PinState::Low);
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        board.run_until_restart(Restart::AtCall(0), || {
            let _guard = LatchOnDrop(pin.clone(), board.delay());
            panic!("its own")
        })
    }));
    assert_eq!(outcome.unwrap_err().downcast_ref(), Some(&"its own"));
}

#[test]
fn with_no_dac_fitted_a_read_returns_the_last_byte_driven() {
    let board = Board::new();
    let dac = Mx82c171::new(&board, 25_000_000);
    dac.set_fitted(false);
    for byte in [0x55_u8, 0xAA, 0x0F] {
        for (bit, mut line) in dac.data().into_iter().enumerate() {
            line.drive((byte >> bit & 1 == 1).into()).unwrap();
            line.float().unwrap();
        }
        dac.not_rd().set_low().unwrap();
        let bits = dac.data().map(|mut line| line.is_high().unwrap());
        assert_eq!(bits, std::array::from_fn(|bit| byte >> bit & 1 == 1));
        dac.not_rd().set_high().unwrap();
    }
    assert_eq!(dac.read_count(), 0);
    board.assert_no_violations();
}

#[test]
fn the_summary_has_one_line_for_each_rule() {
    let board = Board::new();
    assert_eq!(board.summary().to_string(), "no violations");
    let leds = Max6978::new(&board, 1);
    for _ in 0..3 {
        board.advance_ns(100);
        leds.le().set_high().unwrap();
        board.advance_ns(5);
        leds.le().set_low().unwrap();
    }
    leds.clk().set_high().unwrap();
    board.advance_ns(1);
    leds.clk().set_low().unwrap();

    let text = "MAX6978 LeWidth, 3 times, first at 105 ns: measured 5 ns, required at least 20 ns\n\
        MAX6978 ClockWidth, once, at 316 ns: measured 1 ns, required at least 24 ns";
    assert_eq!(format!("{:?}", board.summary()), text);
    let failure = catch_unwind(AssertUnwindSafe(|| board.assert_no_violations()));
    assert_eq!(failure.unwrap_err().downcast_ref::<String>().unwrap(), text);
}
