//! The `nb` polls.

use display_chips::Instant;
use display_chips::el920x::{CtlLevel, Error, FirstPulse, TwoPinCtl};
use display_chips::sim::{Board, El920x as Sim, Fail, Pin};
use embedded_hal::digital::PinState;
use rand::{RngExt, SeedableRng, rngs::SmallRng};

use super::Driver;
use super::on_chip::{VcomError, driver};
use crate::common::board::{assert_clean, boards, silently};
use crate::common::upset::{Upset, every_failure};
use crate::{READINGS, setting};

type Clock = fn(&Board) -> Instant;
type Vcom = Driver<TwoPinCtl<Pin>, Pin, Pin>;

/// Both clocks wrap a few milliseconds in.
fn micros(board: &Board) -> Instant {
    Instant::from_micros(((board.now_ns() / 1_000) as u32).wrapping_sub(3_000))
}

fn millis(board: &Board) -> Instant {
    Instant::from_millis(((board.now_ns() / 1_000_000) as u32).wrapping_sub(9))
}

/// A main loop that takes an uneven time, also between reading the clock and polling.
fn finish(vcom: &mut Vcom, board: &Board, clock: Clock, slowest_ns: u64) -> Result<(), VcomError> {
    let mut random = SmallRng::seed_from_u64(board.now_ns());
    nb::block!({
        board.advance_ns(random.random_range(0..slowest_ns));
        let now = clock(board);
        board.advance_ns(random.random_range(0..slowest_ns));
        let before = board.now_ns();
        let polled = vcom.poll(now);
        assert_eq!(board.now_ns(), before, "a poll blocked");
        polled
    })
}

#[test]
fn no_wait_is_short_whatever_the_clock_and_the_loop() {
    let loops: [(Clock, u64); 3] = [(micros, 3_000), (micros, 150_000), (millis, 60_000)];
    for (clock, slowest_ns) in loops {
        for board in boards(&READINGS[..2]) {
            let sim = Sim::new(&board, 20);
            let mut vcom = driver(&sim);
            vcom.start_enable().unwrap();
            finish(&mut vcom, &board, clock, slowest_ns).unwrap();
            vcom.start_set(setting(100)).unwrap();
            finish(&mut vcom, &board, clock, slowest_ns).unwrap();
            vcom.start_step(-3).unwrap();
            finish(&mut vcom, &board, clock, slowest_ns).unwrap();
            assert_eq!(vcom.setting(), Some(setting(97)));

            vcom.start_store().unwrap();
            finish(&mut vcom, &board, clock, slowest_ns).unwrap();
            assert_eq!((sim.stored_setting(), sim.store_count()), (Some(97), 1));
            assert_clean(&board);
        }
    }
}

#[test]
fn a_fast_loop_adds_little_to_the_waits() {
    let board = Board::new();
    let sim = Sim::new(&board, 20);
    let mut vcom = driver(&sim);
    vcom.disable(&mut board.delay()).unwrap();
    let start = board.now_ns();
    vcom.start_enable().unwrap();
    finish(&mut vcom, &board, micros, 500).unwrap();
    assert!((1_022_000..1_030_000).contains(&(board.now_ns() - start)));
    vcom.start_disable().unwrap();
    finish(&mut vcom, &board, micros, 500).unwrap();
    assert_eq!(sim.ce().level(), Some(PinState::Low));
}

#[test]
fn other_calls_are_refused_until_the_operation_ends() {
    let board = Board::new();
    let mut vcom = driver(&Sim::new(&board, 20));
    assert_eq!(vcom.poll(micros(&board)), Ok(()));
    vcom.enable(&mut board.delay()).unwrap();
    silently(&board, || {
        vcom.start_step(1).unwrap();
        assert_eq!(vcom.start_store(), Err(Error::Busy));
        assert_eq!(vcom.disable(&mut board.delay()), Err(Error::Busy));
        assert_eq!(
            vcom.assume(setting(1), FirstPulse::Counts),
            Err(Error::Busy)
        );
    });
}

#[test]
fn cancel_and_release_make_the_pins_safe() {
    let board = Board::new();
    let sim = Sim::new(&board, 20);
    let mut vcom = driver(&sim);
    vcom.enable(&mut board.delay()).unwrap();

    vcom.start_step(1).unwrap();
    assert_eq!(
        (vcom.poll(micros(&board)), sim.ctl_level()),
        (Err(nb::Error::WouldBlock), CtlLevel::Low)
    );
    vcom.cancel().unwrap();
    assert_eq!(
        (vcom.poll(micros(&board)), sim.ctl_level()),
        (Ok(()), CtlLevel::Rest)
    );

    vcom.step(1, &mut board.delay()).unwrap();
    vcom.start_store().unwrap();
    assert_eq!(vcom.poll(micros(&board)), Err(nb::Error::WouldBlock));
    assert_eq!(sim.program_switch().level(), Some(PinState::High));
    let (_, _, switch) = vcom.release();
    assert_eq!(switch.level(), Some(PinState::Low));
}

#[test]
fn a_cancel_whose_switch_fails_still_rests_ctl_and_says_so() {
    let board = Board::new();
    let sim = Sim::new(&board, 20);
    let mut vcom = driver(&sim);
    vcom.enable(&mut board.delay()).unwrap();
    vcom.start_step(1).unwrap();
    assert_eq!(vcom.poll(micros(&board)), Err(nb::Error::WouldBlock));
    let cause = board.fail_call(0, Fail::BeforeEffect);
    assert_eq!(
        (vcom.cancel(), sim.ctl_level()),
        (Err(Error::Switch(cause)), CtlLevel::Rest)
    );
}

#[test]
fn a_cancel_that_failed_is_tried_again() {
    let board = Board::new();
    let sim = Sim::new(&board, 20);
    let mut vcom = driver(&sim);
    vcom.enable(&mut board.delay()).unwrap();
    vcom.start_store().unwrap();
    assert_eq!(vcom.poll(micros(&board)), Err(nb::Error::WouldBlock));
    let cause = board.fail_call(0, Fail::BeforeEffect);
    assert_eq!(vcom.cancel(), Err(Error::Switch(cause)));
    assert_eq!(
        (vcom.cancel(), sim.program_switch().level()),
        (Ok(()), Some(PinState::Low))
    );
    silently(&board, || vcom.cancel().unwrap());
}

#[test]
fn a_store_cut_short_is_not_repeated_once_ce_has_moved() {
    let board = Board::new();
    let (sim, mut delay) = (Sim::new(&board, 20), board.delay());
    let mut vcom = driver(&sim);
    vcom.enable(&mut delay).unwrap();
    vcom.start_store().unwrap();
    assert_eq!(vcom.poll(micros(&board)), Err(nb::Error::WouldBlock));
    board.advance_ns(100_000);
    vcom.cancel().unwrap();
    vcom.step(1, &mut delay).unwrap();
    vcom.disable(&mut delay).unwrap();
    vcom.enable(&mut delay).unwrap();
    assert_eq!(vcom.store(&mut delay), Err(Error::NoSettingChosen));
    vcom.set(setting(9), &mut delay).unwrap();
    vcom.store(&mut delay).unwrap();
    assert_eq!(sim.stored_setting(), Some(9));
}

#[test]
fn a_failed_poll_can_be_started_again() {
    every_failure(|upset: Upset| {
        let board = Board::new();
        let sim = Sim::new(&board, 20);
        let mut vcom = driver(&sim);
        vcom.enable(&mut board.delay()).unwrap();
        let mut step_and_store = |from: usize, done: &mut usize| {
            for start in [|vcom: &mut Vcom| vcom.start_step(2), Vcom::start_store]
                .into_iter()
                .skip(from)
            {
                start(&mut vcom)?;
                finish(&mut vcom, &board, micros, 100_000)?;
                *done += 1;
            }
            Ok::<_, VcomError>(())
        };
        let mut done = 0;
        let struck = upset
            .strike(&board, async { step_and_store(0, &mut done) })
            .is_none();
        assert_eq!(sim.program_switch().level(), Some(PinState::Low));
        step_and_store(done, &mut done).unwrap();
        assert_eq!((sim.stored_setting(), sim.store_count()), (Some(22), 1));
        assert_clean(&board);
        struck
    });
}

#[test]
fn a_tick_that_was_nearly_over_is_not_counted() {
    let board = Board::new();
    let sim = Sim::new(&board, 20);
    let mut vcom = driver(&sim);
    vcom.enable(&mut board.delay()).unwrap();
    vcom.start_step(1).unwrap();
    // All of these polls can fall within a microsecond.
    for millis in [7, 7, 7, 8, 8] {
        assert_eq!(
            vcom.poll(Instant::from_millis(millis)),
            Err(nb::Error::WouldBlock)
        );
        assert_eq!(sim.ctl_level(), CtlLevel::Low);
    }
    assert_eq!(
        vcom.poll(Instant::from_millis(9)),
        Err(nb::Error::WouldBlock)
    );
    assert_eq!(sim.ctl_level(), CtlLevel::Rest);
}

#[test]
fn ticks_that_are_rounded_to_milliseconds_shorten_no_wait() {
    // At 1,024 Hz, a reading goes up by a millisecond after only 977 µs.
    let clock: Clock = |board| {
        Instant::from_millis((board.now_ns() * 1_024 / 1_000_000_000 * 1_000 / 1_024) as u32)
    };
    let board = Board::new();
    let sim = Sim::new(&board, 20);
    let mut vcom = Driver::new(sim.ctl(), sim.ce());
    vcom.start_enable().unwrap();
    let mut rose_at = None;
    nb::block!({
        board.advance_ns(1_000);
        if sim.ce().level() == Some(PinState::High) && rose_at.is_none() {
            // The worst moment for the next reading is just before a tick.
            board.advance_to_ns(board.now_ns().next_multiple_of(976_562) - 2_000);
            rose_at = Some(board.now_ns());
        }
        vcom.poll(clock(&board))
    })
    .unwrap();
    assert!(board.now_ns() - rose_at.unwrap() >= 1_000_000);
}
