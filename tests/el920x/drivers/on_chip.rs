//! The driver on the simulated chip.

use display_chips::el920x::{
    CalibrationError, Error, FirstPulse, Search, SearchError, Timing, TwoPinCtl,
};
use display_chips::sim::{Board, El920x as Sim, Fail, HalError, Pin};
use display_chips::{Duration, InputError, Voltage};

use super::Driver;
use crate::common::assert_near;
use crate::common::board::{assert_clean, boards, silently};
use crate::{READINGS, circuit, setting};

pub type VcomError = Error<HalError, HalError, HalError>;

pub fn driver(sim: &Sim) -> Driver<TwoPinCtl<Pin>, Pin, Pin> {
    Driver::new(TwoPinCtl::new(sim.ctl_a(), sim.ctl_b()), sim.ce())
        .with_program_switch(sim.program_switch())
}

#[test]
fn set_is_exact_from_anywhere_even_after_a_restart() {
    for (stored, target) in [(1, 128), (128, 1), (1, 65), (128, 64), (30, 30)] {
        for board in boards(&READINGS) {
            let (sim, mut delay) = (Sim::new(&board, stored), board.delay());
            for (target, disable) in [(target, false), (129 - target, true), (target, true)] {
                let mut ctl = sim.ctl();
                let mut restarted = Driver::new(&mut ctl, sim.ce());
                call!(restarted.enable(&mut delay)).unwrap();
                let pulses = sim.pulse_count();
                call!(restarted.set(setting(target), &mut delay)).unwrap();
                assert_eq!(sim.setting(), Some(target));
                assert!(sim.pulse_count() - pulses <= 191);
                if disable {
                    call!(restarted.disable(&mut delay)).unwrap();
                    assert_eq!(restarted.setting(), None);
                }
            }
            assert_eq!(sim.store_count(), 0);
            assert_clean(&board);
        }
    }
}

#[test]
fn after_power_up_steps_and_a_stated_setting_are_exact() {
    for board in boards(&READINGS) {
        let (sim, mut delay) = (Sim::new(&board, 50), board.delay());
        let mut vcom = driver(&sim);
        call!(vcom.enable(&mut delay)).unwrap();
        call!(vcom.step(-5, &mut delay)).unwrap();
        assert_eq!(sim.setting(), Some(45));

        call!(vcom.disable(&mut delay)).unwrap();
        sim.power_cycle();
        call!(vcom.enable(&mut delay)).unwrap();
        vcom.assume(setting(50), FirstPulse::Ignored).unwrap();
        call!(vcom.set(setting(53), &mut delay)).unwrap();
        assert_eq!((sim.setting(), sim.pulse_count()), (Some(53), 6 + 4));
        assert_clean(&board);
    }
}

#[test]
fn the_times_hold_behind_any_filter_at_the_worst_thresholds() {
    for (nanofarads, timing) in
        [0, 10, 47, 470].map(|nf| (nf, Timing::behind_filter(Duration::from_micros(nf))))
    {
        assert!(nanofarads != 10 || timing == Ok(Timing::DEFAULT));
        for (low, high) in [(0.2, 0.8), (0.3, 0.7), (0.2, 0.7), (0.3, 0.8)] {
            let board = Board::new();
            let (sim, mut delay) = (Sim::new(&board, 9), board.delay());
            sim.set_filter(1e3, f64::from(nanofarads) * 1e-9);
            sim.set_thresholds(low, high);
            let mut vcom = driver(&sim).with_timing(timing.unwrap());
            call!(vcom.enable(&mut delay)).unwrap();
            for steps in [3, -1, 1, -2, 1] {
                call!(vcom.step(steps, &mut delay)).unwrap();
            }
            call!(vcom.store(&mut delay)).unwrap();
            assert_eq!(sim.stored_setting(), Some(11));
            assert_clean(&board);
        }
    }
}

#[test]
fn a_stored_voltage_survives_a_power_cycle() {
    for board in boards(&READINGS) {
        let (sim, mut delay) = (Sim::new(&board, 1), board.delay());
        let mut vcom = driver(&sim);
        call!(vcom.enable(&mut delay)).unwrap();
        call!(vcom.set_voltage(Voltage::from_volts(6), &circuit(), &mut delay)).unwrap();
        call!(vcom.store(&mut delay)).unwrap();
        assert_eq!(
            (vcom.setting(), call!(vcom.store(&mut delay))),
            (None, Err(Error::NotEnabled))
        );
        sim.power_cycle();
        assert_near(sim.vcom_volts().unwrap(), 5.993976, 1e-6);
        assert_eq!(sim.store_count(), 1);
        assert_clean(&board);
    }
}

#[test]
fn refusals_move_no_pin() {
    let board = Board::new();
    let (mut vcom, mut delay) = (driver(&Sim::new(&board, 1)), board.delay());
    silently(&board, || {
        assert_eq!(
            call!(vcom.set(setting(1), &mut delay)),
            Err(Error::NotEnabled)
        );
        assert_eq!(call!(vcom.step(1, &mut delay)), Err(Error::NotEnabled));
        assert_eq!(call!(vcom.store(&mut delay)), Err(Error::NotEnabled));
        assert_eq!(
            vcom.assume(setting(1), FirstPulse::Counts),
            Err(Error::NotEnabled)
        );
    });

    call!(vcom.enable(&mut delay)).unwrap();
    vcom.assume(setting(1), FirstPulse::Ignored).unwrap();
    let result = silently(&board, || {
        call!(vcom.set_voltage(Voltage::from_volts(9), &circuit(), &mut delay))
    });
    assert_eq!(
        (result, vcom.setting()),
        (
            Err(Error::Input(InputError::VoltageOutOfReach)),
            Some(setting(1))
        )
    );

    let cause = board.fail_call(20, Fail::BeforeEffect);
    assert_eq!(
        call!(vcom.set(setting(99), &mut delay)),
        Err(Error::Ctl(cause))
    );
    assert_eq!(
        silently(&board, || call!(vcom.store(&mut delay))),
        Err(Error::NoSettingChosen)
    );
    call!(vcom.enable(&mut delay)).unwrap();
    assert_eq!(call!(vcom.store(&mut delay)), Err(Error::NoSettingChosen));
    vcom.assume(setting(5), FirstPulse::Counts).unwrap();
    call!(vcom.store(&mut delay)).unwrap();
}

#[test]
fn calibration_leaves_the_chip_at_the_best_setting_and_stores_nothing() {
    for (board, best) in boards(&READINGS).zip([1, 2, 55, 64, 89, 100, 127, 128]) {
        let (sim, mut delay) = (Sim::new(&board, 70), board.delay());
        let mut vcom = driver(&sim);
        call!(vcom.enable(&mut delay)).unwrap();
        let found = call!(vcom.calibrate(
            Search::new(),
            &mut delay,
            sensor!(|tried, _| {
                assert_eq!(sim.setting(), Some(u8::from(tried)));
                Ok::<_, ()>(u32::from(sim.setting().unwrap().abs_diff(best)))
            })
        ));
        assert_eq!(
            (found, sim.setting(), sim.store_count()),
            (Ok(setting(best)), Some(best), 0)
        );
        assert_clean(&board);
    }
}

#[test]
fn a_failed_measurement_ends_the_calibration_with_its_cause() {
    let board = Board::new();
    let (sim, mut delay) = (Sim::new(&board, 70), board.delay());
    let mut vcom = driver(&sim);
    call!(vcom.enable(&mut delay)).unwrap();
    let mut readings = [5, 4].into_iter();
    let result = call!(vcom.calibrate(
        Search::new(),
        &mut delay,
        sensor!(|_, _| readings.next().ok_or("unplugged"))
    ));
    assert_eq!(result, Err(CalibrationError::Sensor("unplugged")));
    assert_eq!(
        result.unwrap_err().to_string(),
        "the flicker measurement failed: \"unplugged\""
    );
    assert_eq!(vcom.setting().map(u8::from), sim.setting());
    assert_eq!(call!(vcom.store(&mut delay)), Err(Error::NoSettingChosen));
}

#[test]
fn a_clipping_sensor_gives_the_minimum_and_its_flicker() {
    let board = Board::new();
    let (sim, mut delay) = (Sim::new(&board, 70), board.delay());
    let mut vcom = driver(&sim);
    call!(vcom.enable(&mut delay)).unwrap();
    let flicker = || (12 + 205 * u32::from(sim.setting().unwrap().abs_diff(110))).min(4_095);
    let least = call!(vcom.find_least_flicker(
        Search::new(),
        &mut delay,
        sensor!(|_, _| Ok::<_, ()>(flicker()))
    ))
    .unwrap();
    call!(vcom.store(&mut delay)).unwrap();
    assert_eq!(
        (least.at, least.flicker, sim.stored_setting()),
        (setting(110), 12, Some(110))
    );
    assert_clean(&board);
}

#[test]
fn a_failed_search_cannot_be_stored() {
    for (slope, error) in [
        (0, SearchError::Flat),
        (9, SearchError::TooMuchFlicker { flicker: 509 }),
    ] {
        let board = Board::new();
        let (sim, mut delay) = (Sim::new(&board, 70), board.delay());
        let mut vcom = driver(&sim);
        call!(vcom.enable(&mut delay)).unwrap();
        let flicker = || Ok::<_, ()>(500 + slope * u32::from(sim.setting().unwrap()));
        let search = Search::new().with_max_flicker(100);
        let result = call!(vcom.calibrate(search, &mut delay, sensor!(|_, _| flicker())));
        assert_eq!(result, Err(CalibrationError::Search(error)));
        assert_eq!(result.unwrap_err().to_string(), error.to_string());
        assert_eq!(call!(vcom.store(&mut delay)), Err(Error::NoSettingChosen));
        assert_eq!((sim.stored_setting(), sim.store_count()), (Some(70), 0));
    }
}

#[test]
fn a_switch_that_is_added_after_enable_still_waits_for_the_eeprom() {
    let board = Board::new();
    let (sim, mut delay) = (Sim::new(&board, 70), board.delay());
    let mut vcom = Driver::new(sim.ctl(), sim.ce());
    call!(vcom.enable(&mut delay)).unwrap();
    assert_eq!(board.now_ns(), (1 + 22 + 1 + 1_000) * 1_000);
    let mut vcom = vcom.with_program_switch(sim.program_switch());
    call!(vcom.step(1, &mut delay)).unwrap();
    assert!(board.now_ns() > 100_000_000);
}

#[test]
fn a_step_is_exact_after_a_power_loss_and_enable() {
    for board in boards(&READINGS) {
        let (sim, mut delay) = (Sim::new(&board, 40), board.delay());
        let mut vcom = driver(&sim);
        for steps in [7, 3] {
            call!(vcom.enable(&mut delay)).unwrap();
            call!(vcom.step(steps, &mut delay)).unwrap();
            assert_eq!(sim.setting(), Some(40 + steps as u8));
            sim.power_cycle();
        }
    }
}

#[test]
fn another_step_after_a_failed_one_counts_from_where_the_chip_stopped() {
    for known in [false, true] {
        let board = Board::new();
        let (sim, mut delay) = (Sim::new(&board, 40), board.delay());
        let mut vcom = driver(&sim);
        call!(vcom.enable(&mut delay)).unwrap();
        if known {
            vcom.assume(setting(40), FirstPulse::Ignored).unwrap();
        }
        board.fail_call(100, Fail::BeforeEffect);
        call!(vcom.step(50, &mut delay)).unwrap_err();
        let stopped = sim.setting().unwrap();
        call!(vcom.step(1, &mut delay)).unwrap();
        call!(vcom.step(1, &mut delay)).unwrap();
        assert_eq!(
            (stopped, sim.setting(), vcom.setting()),
            (64, Some(66), None)
        );
    }
}
