//! The EL920x.

use display_chips::el920x::CtlLevel::{High, Low, Rest};
use display_chips::sim::{Board, El920x, Reading, Rule};

use crate::bench::{
    MS, US, assert_volts, broken, ctl_pulse, enabled_el920x, hold, pulse, set, steps, store,
    unfiltered_el920x,
};

#[test]
fn the_counter_stops_at_both_ends_and_sets_vcom() {
    let board = Board::new();
    let vcom = enabled_el920x(&board);
    assert_volts(vcom.vcom_volts(), 5.993_976);
    for (level, setting, volts) in [(Low, 128, 4.487_952), (High, 1, 7.476_468)] {
        steps(&board, &vcom, level, 130);
        assert_eq!(vcom.setting(), Some(setting));
        assert_volts(vcom.vcom_volts(), volts);
    }
    assert_eq!(
        (vcom.pulse_count(), vcom.store_count(), broken(&board)),
        (260, 0, vec![])
    );
}

#[test]
fn two_pins_make_three_levels() {
    let board = Board::new();
    let vcom = enabled_el920x(&board);
    for (a, b, level, volts) in [
        (false, false, Low, 0.0),
        (true, false, Rest, 1.65),
        (true, true, High, 3.3),
        (false, true, Rest, 1.65),
    ] {
        set(vcom.ctl_a(), a);
        hold(&board, vcom.ctl_b(), b, MS);
        assert_eq!(vcom.ctl_level(), level);
        assert_volts(Some(vcom.ctl_volts()), volts);
    }
    assert_eq!(vcom.setting(), Some(63));
}

#[test]
fn a_fall_of_ce_is_read_in_four_ways() {
    use Reading::{PulseIgnoredAfterEachEnable as Ignored, ReloadOnDisable as Reload};
    for (readings, setting) in [
        (&[][..], 69),
        (&[Ignored], 68),
        (&[Reload], 67),
        (&[Ignored, Reload], 66),
    ] {
        let board = Board::with_readings(readings);
        let vcom = enabled_el920x(&board);
        steps(&board, &vcom, Low, 3);
        set(vcom.ce(), false);
        steps(&board, &vcom, Low, 5);
        hold(&board, vcom.ce(), true, MS);
        steps(&board, &vcom, Low, 3);
        assert_eq!(
            (vcom.setting(), broken(&board)),
            (Some(setting), vec![]),
            "{readings:?}"
        );
    }
}

#[test]
fn a_marginal_pulse_may_count_and_a_glitch_never_does() {
    for (readings, setting) in [(&[][..], 64), (&[Reading::MarginalPulseCounts], 65)] {
        let board = Board::with_readings(readings);
        let vcom = unfiltered_el920x(&board);
        for width in [220, 19, 100] {
            ctl_pulse(&board, &vcom, Low, width * US, 30 * US);
        }
        assert_eq!((vcom.setting(), vcom.pulse_count()), (Some(setting), 2));
    }
}

/// With τ = 10 µs, the outer thresholds take τ ln 1.5 = 4.05 µs from a pulse, and the inner ones as
/// much from a rest, or more if CTL has not come all the way back.
#[test]
fn the_filter_eats_into_pulses_and_rests() {
    let cases = [
        ((0.2, 0.8), 204, 100, vec![Rule::CtlWidth]),
        ((0.2, 0.8), 205, 100, vec![]),
        ((0.3, 0.7), 220, 15, vec![Rule::CtlRest]),
        ((0.3, 0.7), 220, 17, vec![]),
    ];
    for ((low, high), width, rest, expected) in cases {
        for level in [Low, High] {
            let board = Board::new();
            let vcom = enabled_el920x(&board);
            vcom.set_thresholds(low, high);
            (0..2).for_each(|_| ctl_pulse(&board, &vcom, level, width * US, rest * US));
            assert_eq!(broken(&board), expected, "{width} µs and {rest} µs");
        }
    }
}

/// CTL needs τ ln 2.5 to reach a threshold from rest: 299 µs with 326 nF, and 916 µs with 1 µF. From
/// its rail it needs τ ln (5/3) to leave: 24 µs with 47 nF, and 5 µs with 10 nF.
#[test]
fn what_the_filter_swallows_is_a_violation() {
    for (nanofarads, rest, pulses, rule) in [
        (47.0, 10 * US, 1, Rule::CtlRest),
        (10.0, 0, 1, Rule::CtlRest),
        (326.0, 10 * MS, 0, Rule::CtlWidth),
        (1_000.0, 10 * MS, 0, Rule::CtlWidth),
    ] {
        for level in [Low, High] {
            let board = Board::new();
            let vcom = enabled_el920x(&board);
            vcom.set_filter(1e3, nanofarads * 1e-9);
            (0..3).for_each(|_| ctl_pulse(&board, &vcom, level, 300 * US, rest));
            assert_eq!(vcom.pulse_count(), pulses, "{nanofarads} nF");
            assert_eq!(broken(&board), [rule]);
            assert_eq!(board.violations().len() as u64, 3 - pulses);
        }
    }
}

#[test]
fn storing_is_no_count_even_behind_a_slow_filter() {
    for farads in [0.0, 10e-9, 1e-6] {
        let board = Board::new();
        let vcom = enabled_el920x(&board);
        steps(&board, &vcom, Low, 7);
        vcom.set_filter(1e3, farads);
        pulse(&board, vcom.program_switch(), true, 2 * MS);
        assert_eq!(vcom.stored_setting(), None);
        board.advance_ns(100 * MS);
        set(vcom.ce(), false);
        vcom.power_cycle();
        assert_eq!(
            (vcom.setting(), vcom.stored_setting()),
            (Some(70), Some(70))
        );
        assert_eq!(
            (vcom.pulse_count(), vcom.store_count(), broken(&board)),
            (7, 1, vec![])
        );
    }
}

#[test]
fn power_up_reloads_the_counter_and_ignores_a_pulse_again() {
    let board = Board::new();
    let vcom = enabled_el920x(&board);
    steps(&board, &vcom, Low, 9);
    vcom.power_cycle();
    board.advance_ns(MS);
    steps(&board, &vcom, High, 2);
    assert_eq!(vcom.setting(), Some(63));
}

#[test]
fn a_write_cut_short_leaves_the_counter_undefined_until_an_end_stop() {
    for width in [100 * US, 250 * US] {
        let board = Board::new();
        let vcom = El920x::new(&board, 64);
        pulse(&board, vcom.program_switch(), true, width);
        board.advance_ns(MS);
        vcom.power_cycle();
        hold(&board, vcom.ce(), true, MS);
        steps(&board, &vcom, High, 127);
        assert_eq!(
            (vcom.setting(), vcom.vcom_volts(), vcom.stored_setting()),
            (None, None, None)
        );
        steps(&board, &vcom, High, 1);
        store(&board, &vcom);
        assert_eq!(vcom.stored_setting(), Some(1));
    }
}
