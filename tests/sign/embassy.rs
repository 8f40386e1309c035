//! The manual's async task, on embassy-time's own timer at 32,768 Hz.

use std::task::Waker;

use display_chips::max6978::sign::{Modulator, Timing};
use display_chips::max6978::{ExclusiveBus, Max6978Async};
use display_chips::sim::{self, Board};
use display_chips::{CycleDelay, Duration, Frequency};
use embassy_time::{Instant, TICK_HZ, Timer};

use crate::common::assert_near;
use crate::modulator::ramp;

const SECOND: u64 = 1_000_000_000;

thread_local!(static BOARD: Board = Board::new());

struct BoardClock;

impl embassy_time_driver::Driver for BoardClock {
    fn now(&self) -> u64 {
        BOARD.with(Board::now_ns) * TICK_HZ / SECOND
    }

    fn schedule_wake(&self, at: u64, waker: &Waker) {
        BOARD.with(|board| board.advance_to_ns((at * SECOND).div_ceil(TICK_HZ)));
        waker.wake_by_ref();
    }
}

embassy_time_driver::time_driver_impl!(static CLOCK: BoardClock = BoardClock);

#[test]
fn a_task_that_awaits_each_deadline_gives_exact_levels() {
    let board = BOARD.with(Board::clone);
    let chips = sim::Max6978::new(&board, 32);
    chips.tie_oe_low();
    chips.spi_bus().set_clock_hz(16_000_000);
    let mut leds = Max6978Async::new(ExclusiveBus::new(chips.spi_bus()), chips.le());
    let spin = |cycles| board.advance_ns(8 * u64::from(cycles));
    let mut delay = CycleDelay::new(Frequency::from_mhz(125), spin);
    let mut modulator = Modulator::<32>::new(Timing {
        refresh: Frequency::from_hz(120),
        bits: 8,
        timer: Frequency::from_hz(TICK_HZ as u32),
        spi_clock: Frequency::from_mhz(16),
        overhead: Duration::from_micros(10),
    })
    .unwrap();
    modulator.show(&ramp());

    let mut totals = Vec::new();
    embassy_futures::block_on(async {
        leds.shift(modulator.next_frame()).await.unwrap();
        let mut deadline = Instant::now();
        for _ in 0..24 {
            leds.latch(&mut delay).await.unwrap();
            totals.push(chips.light_ns().concat());
            let step = modulator.step(deadline.elapsed().as_ticks() as u32);
            assert!(!step.too_late);
            deadline += embassy_time::Duration::from_ticks(step.ticks.into());
            leds.shift(modulator.next_frame()).await.unwrap();
            Timer::at(deadline).await;
        }
    });
    for (level, (after, before)) in (0..).zip(totals[23].iter().zip(&totals[15])) {
        let ticks = ((after - before) * TICK_HZ) as f64 / 1e9;
        assert_near(ticks, f64::from(level), 0.001);
    }
    board.assert_no_violations();
}
