//! Every operation of every kind of driver, under ticks, late wake-ups and restarts.

use display_chips::el920x::{CalibrationError, CtlLevel, Error};
use display_chips::sim::{Board, El920x as Sim, Restart};
use embedded_hal::digital::PinState;

use crate::READINGS;
use crate::common::board::{board, boards};
use crate::common::real::{TIMERS, every_restart};
use crate::firmware::{Firmware, KINDS, Kind, Op, Op::*};

const STORED: u8 = 64;

/// Runs `trial` for each kind of driver, timer and reading of the datasheet.
fn in_every_world(mut trial: impl FnMut(&Board, &Sim, &dyn Fn() -> Firmware)) {
    let mut seed = 0;
    for &kind in KINDS {
        for timer in TIMERS {
            for board in boards(&READINGS) {
                let sim = Sim::new(&board, STORED);
                // Unlike a plain count, this gives each reading both odd and even seeds.
                seed += 1;
                let seed = seed + seed / 8;
                trial(&board, &sim, &|| {
                    Firmware::boot(kind, &board, &sim, timer, seed)
                });
                board.assert_no_violations();
            }
        }
    }
}

#[test]
fn every_operation_is_exact_under_ticks_and_late_wake_ups() {
    in_every_world(|board, sim, boot| {
        board.set_interrupts(20, 0..=300_000);
        let mut firmware = boot();
        for (op, expected) in [
            (Enable, STORED),
            (Step(-3), 61),
            (Set(60), 60),
            (SetVoltage(66), 66),
            (Step(5), 71),
            (Calibrate(68), 68),
            (Store, 68),
            (Enable, 68),
            (Disable, 68),
        ] {
            firmware.run(&[op]);
            assert_eq!(sim.setting(), Some(expected), "{op:?}");
        }
        sim.power_cycle();
        assert_eq!((sim.setting(), sim.store_count()), (Some(68), 1));
    });
}

/// Cuts `op` short, and runs the documented start-up. Returns whether the restart came in time.
///
/// The timer, the readings and the boot time change with `turn`, so that a sweep meets them all.
fn restart_in(kind: Kind, before: &[Op], op: Op, when: Restart, turn: u64) -> bool {
    let board = board(&READINGS, turn as u8 % 8);
    let sim = Sim::new(&board, STORED);
    let boot = || Firmware::boot(kind, &board, &sim, TIMERS[turn as usize / 3 % 8], turn);

    let mut firmware = boot();
    firmware.run(before);
    let struck = board
        .run_until_restart(when, || firmware.run(&[op]))
        .is_none();
    if !struck {
        board.restart();
    }
    board.advance_ns([50_000, 5_000_000][turn as usize / 5 % 2]);
    board.clear_violations();
    let (writes, target) = (sim.store_count(), [2, 127][turn as usize / 7 % 2]);

    let mut firmware = boot();
    firmware.run(&[Enable, Set(target)]);

    let case = (kind, op, when, turn);
    assert_eq!(
        (firmware.setting(), sim.setting()),
        (Some(target), Some(target)),
        "{case:?}"
    );
    assert_eq!(
        (sim.ctl_level(), sim.store_count()),
        (CtlLevel::Rest, writes),
        "{case:?}"
    );
    board.assert_no_violations();
    struck
}

const KNOWN: &[Op] = &[Enable, Assume(STORED)];

fn restart_at_every_call(before: &[Op], op: Op, rounds: u64) {
    for &kind in KINDS {
        for round in 0..rounds {
            let mut turn = round;
            every_restart(|when| {
                turn += 1;
                restart_in(kind, before, op, when, turn)
            });
        }
    }
}

#[test]
fn the_start_up_is_exact_after_a_restart_at_any_call() {
    restart_at_every_call(&[], Enable, 3);
    for op in [Enable, Disable, Set(65), SetVoltage(63), Step(-1)] {
        restart_at_every_call(KNOWN, op, 3);
    }
    restart_at_every_call(KNOWN, Store, 24);
    restart_at_every_call(KNOWN, Calibrate(STORED), 1);
}

#[test]
fn the_start_up_is_exact_after_a_restart_at_any_call_of_a_start_up() {
    restart_at_every_call(&[Enable], Set(2), 1);
}

#[test]
fn the_start_up_is_exact_after_a_restart_inside_a_wait() {
    let micros = [
        5, 100, 205, 230, 900, 1_100, 3_000, 50_000, 100_100, 101_500,
    ];
    for &kind in KINDS {
        for (turn, micros) in (0..).zip(micros.repeat(3)) {
            let when = Restart::AfterNs(micros * 1_000);
            assert!(restart_in(kind, &[], Enable, when, turn));
            assert!(restart_in(kind, KNOWN, Store, when, turn));
            assert!(micros > 3_000 || restart_in(kind, KNOWN, Set(100), when, turn));
        }
    }
}

#[test]
fn a_write_that_a_restart_left_running_is_waited_for_and_kept() {
    in_every_world(|board, sim, boot| {
        let mut firmware = boot();
        firmware.run(&[Enable, Assume(STORED), Set(70)]);
        // After the programming pulse, even at the slowest tick.
        let store = board.run_until_restart(Restart::AfterNs(9_000_000), || firmware.run(&[Store]));
        assert_eq!(store, None);
        board.advance_ns(5_000_000);
        board.clear_violations();

        boot().run(&[Enable, Set(42)]);
        assert_eq!((sim.setting(), sim.stored_setting()), (Some(42), Some(70)));
    });
}

#[test]
fn the_start_up_is_exact_after_cold_and_warm_starts() {
    in_every_world(|board, sim, boot| {
        for cold in [false, true, false] {
            let mut firmware = boot();
            firmware.run(&[Enable, Set(74)]);
            assert_eq!(sim.setting(), Some(74));
            if cold {
                firmware.run(&[Disable]);
                sim.power_cycle();
            }
            board.restart();
        }
    });
}

#[test]
fn store_refuses_a_setting_that_may_have_been_reloaded() {
    let refusal = Err(CalibrationError::Driver(Error::NoSettingChosen));
    in_every_world(|_, sim, boot| {
        let mut firmware = boot();
        firmware.run(KNOWN);
        for history in [
            &[Set(62), Disable, Enable][..],
            &[Step(1), Disable, Enable],
            &[Step(1), Enable],
            &[Disable, Enable],
            &[Step(2), Disable, Enable, Step(0)],
        ] {
            firmware.run(history);
            assert_eq!(firmware.perform(Store), refusal, "{history:?}");
        }
        firmware.run(&[Set(2), Step(0), Store]);
        assert_eq!((sim.stored_setting(), sim.store_count()), (Some(2), 1));
        assert_eq!(sim.ce().level(), Some(PinState::Low));
    });
}
