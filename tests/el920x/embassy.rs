//! The drivers on embassy-time's own `Delay`, whose timer here is the simulator's clock.

use std::cell::RefCell;
use std::task::Waker;

use display_chips::el920x::El920x;
use display_chips::sim::{Board, El920x as Sim, Rule};
use embassy_time::{Delay, TICK_HZ};
use embedded_hal::delay::DelayNs;
use rand::{RngExt, SeedableRng, rngs::SmallRng};

use crate::setting;

const NS_PER_SECOND: u64 = 1_000_000_000;

thread_local! {
    static RUN: RefCell<(Board, SmallRng)> = RefCell::new((Board::new(), SmallRng::seed_from_u64(0)));
}

struct Timer;

impl embassy_time_driver::Driver for Timer {
    /// Other work takes up to 40 µs before one reading in four, and a busy loop 3 µs otherwise.
    fn now(&self) -> u64 {
        RUN.with_borrow_mut(|(board, random)| {
            let longest = if random.random_ratio(1, 4) {
                40_000
            } else {
                3_000
            };
            board.advance_ns(random.random_range(0..=longest));
            board.now_ns() * TICK_HZ / NS_PER_SECOND
        })
    }

    fn schedule_wake(&self, at: u64, waker: &Waker) {
        RUN.with_borrow(|(board, _)| board.advance_to_ns((at * NS_PER_SECOND).div_ceil(TICK_HZ)));
        waker.wake_by_ref();
    }
}

embassy_time_driver::time_driver_impl!(static TIMER: Timer = Timer);

fn start(seed: u64) -> (Board, Sim) {
    let board = Board::new();
    RUN.set((board.clone(), SmallRng::seed_from_u64(seed)));
    let sim = Sim::new(&board, 100);
    (board, sim)
}

#[test]
fn set_is_exact_at_32_768_hz() {
    assert_eq!(TICK_HZ, 32_768);
    for seed in 0..20 {
        let (board, sim) = start(seed);
        let mut vcom = El920x::new(sim.ctl(), sim.ce());
        vcom.enable(&mut Delay).unwrap();
        vcom.set(setting(60), &mut Delay).unwrap();
        assert_eq!(sim.setting(), Some(60));
        board.assert_no_violations();
    }
}

#[cfg(feature = "async")]
#[test]
fn async_set_and_store_are_exact_at_32_768_hz() {
    for seed in 0..100 {
        let (board, sim) = start(seed);
        let mut vcom = display_chips::el920x::El920xAsync::new(sim.ctl(), sim.ce())
            .with_program_switch(sim.program_switch());
        embassy_futures::block_on(async {
            vcom.enable(&mut Delay).await?;
            vcom.set(setting(60), &mut Delay).await?;
            vcom.store(&mut Delay).await
        })
        .unwrap();
        assert_eq!(sim.stored_setting(), Some(60));
        board.assert_no_violations();
    }
}

/// Shows that the tests above would catch a driver that trusts this delay.
#[test]
fn plain_waits_on_this_delay_cut_pulses_short() {
    use display_chips::el920x::{Ctl, CtlLevel, Timing};
    use embedded_hal::digital::OutputPin;

    let (board, sim) = start(0);
    sim.ce().set_high().unwrap();
    board.advance_ns(1_000_000);
    for _ in 0..1_000 {
        sim.ctl().set_level(CtlLevel::Low).unwrap();
        Delay.delay_ns(Timing::DEFAULT.pulse().nanos());
        sim.ctl().set_level(CtlLevel::Rest).unwrap();
        Delay.delay_ns(Timing::DEFAULT.rest().nanos());
    }
    let mut rules = board.violations().into_iter().map(|broken| broken.rule());
    assert!(rules.any(|rule| matches!(rule, Rule::CtlWidth | Rule::CtlRest)));
}
