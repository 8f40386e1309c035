//! `test` on sound chips.

use display_chips::sim::{self, Reading, Rule};
use embedded_hal::digital::PinState::{High, Low};

use crate::bench::{Kind, Wired};

#[test]
fn a_sound_chip_passes_every_step_with_the_divider() {
    let steps: [&[&str]; 5] = [
        &["link", "output"],
        &["link", "VCOM's transfer function"],
        &["range", "steps", "filter", "CE"],
        &["link", "palette", "output"],
        &["link", "latch", "output", "OE", "watchdog", "LEDs"],
    ];
    for (kind, steps) in Kind::ALL.into_iter().zip(steps) {
        for readings in [&[], Reading::ALL] {
            let mut bench = Wired::new(kind, readings).named(kind.naming());
            let report = bench.test(kind.measuring_test());
            assert!(report.is_ok(), "{}", report.0);
            assert_eq!(report.steps("pass"), steps);
            // The EL920x's test sends 40 marginal pulses on purpose.
            let rules: Vec<_> = bench
                .board
                .violations()
                .iter()
                .map(|broken| broken.rule())
                .collect();
            assert_eq!(
                rules,
                vec![Rule::CtlWidth; if kind == Kind::El920x { 40 } else { 0 }]
            );
        }
    }
}

#[test]
fn without_the_divider_no_output_passes() {
    let steps: [&[&str]; 5] = [
        &["link"],
        &["link"],
        &[],
        &["link", "palette"],
        &["link", "latch"],
    ];
    for (kind, steps) in Kind::ALL.into_iter().zip(steps) {
        let report = Wired::new(kind, &[]).named(kind.naming()).test("test");
        assert_eq!(report.steps("pass"), steps);
        assert!(!report.lines("not tested").is_empty(), "{}", report.0);
        assert_eq!(report.is_ok(), !steps.is_empty(), "{}", report.0);
    }
}

#[test]
fn only_yes_on_the_next_line_lets_a_test_move_panel_voltages() {
    for kind in [Kind::El5525, Kind::El5625, Kind::El920x] {
        let mut bench = Wired::new(kind, &[]).named(kind.naming());
        let calls = bench.board.call_count();
        for answer in ["no", "y", "", "yes please"] {
            assert!(
                bench
                    .ok(kind.measuring_test())
                    .contains("Is the panel unplugged?")
            );
            let reply = bench.enter(answer);
            assert!(!reply.contains("no such command"), "{reply}");
            bench.refuses("yes", "no question");
        }
        bench.ok(kind.measuring_test());
        bench.console.hang_up();
        bench.refuses("yes", "no question");
        assert_eq!(bench.board.call_count(), calls);
    }
}

#[test]
fn the_el920x_is_left_safe_to_switch_off() {
    for filter_farads in [10e-9, 1e-6] {
        let board = sim::Board::new();
        let chip = sim::El920x::new(&board, 100);
        chip.set_filter(1_000.0, filter_farads);
        let report = Wired::el920x(&board, &chip)
            .named("chip el920x")
            .test("test vcom");
        assert_eq!(report.is_ok(), filter_farads < 1e-7, "{}", report.0);
        assert_eq!((chip.ce().level(), chip.store_count()), (Some(Low), 0));
    }
}

#[test]
fn the_output_after_reset_is_reported_only_if_it_moved() {
    for (stuck, verdict, text) in [
        (None, "found", "from 10.25 V to 0.00 V"),
        (Some(High), "not tested", "stayed"),
    ] {
        let board = sim::Board::new();
        let chip = sim::El5625::new(&board, 1);
        chip.reset().set_stuck(stuck);
        let report = Wired::el5625(&board, &chip)
            .named("chip el5625 2 13")
            .test("test vcom");
        assert!(report.lines(verdict)[0].contains(text), "{}", report.0);
        assert_eq!(chip.output_volts(0), [Some(7.5); 18]);
    }
}

#[test]
fn the_manual_shows_a_real_report() {
    let manual = include_str!("../../../../../docs/console.md").replace("\r\n", "\n");
    let report = Wired::new(Kind::El920x, &[])
        .named("chip el920x")
        .test("test vcom");
    assert!(manual.contains(&report.0), "{}", report.0);
}
