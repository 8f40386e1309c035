//! `test` on boards that are broken.

use display_chips::sim::{self, Reading};
use embedded_hal::digital::PinState::{High, Low};

use crate::bench::{Kind, Report, Wired};
use crate::rig::loose_wires;

#[track_caller]
fn assert_fails(report: &Report, advice: &str) {
    let failures = report.lines("FAIL");
    let is_named = failures.iter().any(|line| line.contains(advice));
    assert!(is_named && !report.is_ok(), "{advice}: {}", report.0);
}

#[test]
fn any_stuck_line_fails_and_is_named() {
    for (kind, readings) in Kind::ALL
        .into_iter()
        .flat_map(|kind| [(kind, &[][..]), (kind, Reading::ALL)])
    {
        for line in 0..Wired::new(kind, readings).lines.len() {
            for level in [Low, High] {
                let wired = Wired::new(kind, readings);
                let (name, pin) = wired.lines[line].clone();
                pin.set_stuck(Some(level));
                let mut bench = wired.named(kind.naming());
                let report = bench.test(kind.measuring_test());
                assert_fails(&report, &name);
                assert!(report.lines("found").is_empty(), "{name}: {}", report.0);

                // Without the divider, only the link is claimed.
                let plain = bench.test("test");
                assert!(name == "OE" || !plain.is_ok(), "{name}: {}", plain.0);
                for passed in [report, plain]
                    .iter()
                    .flat_map(|report| report.lines("pass"))
                {
                    let mut words = passed.split(|letter: char| !letter.is_alphanumeric());
                    assert!(
                        !words.any(|word| word == name),
                        "{name} {level:?}: {passed}"
                    );
                }
            }
        }
    }
}

/// A chip with no power holds its output low. Without a chip the line may rest at either level, and
/// the board's own resistors may put any voltage on the divider.
#[test]
fn a_chip_that_is_missing_or_has_no_power_passes_nothing() {
    for kind in Kind::ALL {
        for (level, volts) in [(Low, 0.0), (Low, 3.4), (High, 6.0), (High, 7.5)] {
            let board = sim::Board::new();
            let (mut wires, bus_owner) = (loose_wires(&board), sim::Max6978::new(&board, 1));
            bus_owner.dout().set_stuck(Some(level));
            wires.spi = bus_owner.spi_bus();
            wires
                .data
                .iter()
                .for_each(|line| line.set_stuck(Some(level)));
            let wired = Wired {
                board,
                wires,
                lines: Vec::new(),
            };
            let mut bench = wired.distorted(move |_| volts).start();
            for naming in [kind.naming(), &format!("{} unchecked", kind.naming())] {
                bench.enter(naming);
                for test in ["test", kind.measuring_test()] {
                    let report = bench.test(test);
                    let claims = [report.lines("pass"), report.lines("found")].concat();
                    assert!(claims.is_empty() && !report.is_ok(), "{}", report.0);
                }
            }
        }
    }
}

#[test]
fn the_charge_on_an_empty_palette_socket_is_no_answer() {
    let board = sim::Board::new();
    let chip = sim::Mx82c171::new(&board, 25_175_000);
    chip.set_fitted(false);
    let report = Wired::mx82c171(&board, &chip)
        .named("chip mx82c171")
        .test("test");
    assert_fails(&report, "no chip answers");
}

#[test]
fn an_el5625_that_ignores_its_words_fails() {
    for name in ["RESET", "RD_WRBAR"] {
        let board = sim::Board::new();
        let chip = sim::El5625::new(&board, 1);
        match name {
            "RESET" => chip.reset().set_stuck(Some(Low)),
            _ => chip.rd_wrbar().set_stuck(Some(High)),
        }
        let report = Wired::el5625(&board, &chip)
            .named("chip el5625 2 13")
            .test("test vcom");
        assert_fails(&report, name);
    }
}

#[test]
fn a_divider_on_another_output_fails() {
    for (kind, test) in [
        (Kind::El5525, "test d"),
        (Kind::El5625, "test a"),
        (Kind::Mx82c171, "test red"),
        (Kind::Max6978, "test out3"),
    ] {
        assert_fails(
            &Wired::new(kind, &[]).named(kind.naming()).test(test),
            "the divider",
        );
    }
}

#[test]
fn a_vcom_with_another_transfer_function_fails() {
    let functions: [fn(f64) -> f64; 3] = [
        |volts| 15.0 - volts,
        |volts| volts / 2.0 + 3.75,
        |volts| volts - 2.0,
    ];
    for function in functions {
        let wired = Wired::new(Kind::El5625, &[]).distorted(function);
        assert_fails(
            &wired.named("chip el5625 2 13").test("test vcom"),
            "transfer function",
        );
    }
}

#[test]
fn a_range_too_narrow_for_the_adc_is_not_tested() {
    let board = sim::Board::new();
    let chip = sim::El5525::new(&board, 1);
    chip.set_references(0, 7.0, 7.5);
    let report = Wired::el5525(&board, &chip)
        .named("chip el5525 7 7.5")
        .test("test c");
    assert_eq!(
        (report.steps("pass"), report.steps("not tested")),
        (vec!["link"], vec!["output"])
    );
}

#[test]
fn an_open_led_is_named() {
    let board = sim::Board::new();
    let chain = sim::Max6978::new(&board, 3);
    chain.set_open(2, 6, true);
    let report = Wired::max6978(&board, &chain)
        .named("chip max6978")
        .test("test");
    assert_fails(&report, "1 of 24 are open, and the first is chip 2 OUT6");
}

#[test]
fn palette_data_lines_in_another_order_fail_and_are_named() {
    for readings in [&[], Reading::ALL] {
        for (low, high) in (0..8).flat_map(|high| (0..high).map(move |low| (low, high))) {
            let changes: [fn(&mut [sim::Pin]); 4] = [
                |lines| lines.swap(0, lines.len() - 1),
                |lines| lines.reverse(),
                |lines| lines.rotate_left(1),
                |lines| lines.rotate_right(1),
            ];
            for change in changes {
                let mut wired = Wired::new(Kind::Mx82c171, readings);
                change(&mut wired.wires.data[low..=high]);
                let mut bench = wired.named("chip mx82c171");
                let report = bench.test("test");
                assert_fails(&report, "swapped");
                // A colour that reads with D6 or D7 set stops the check sooner.
                if high < 6 {
                    assert_fails(&report, &format!("at D{low}"));
                }
                assert!(bench.enter("set 1 1 0 32").starts_with("error: "));
            }
        }
    }
}

#[test]
fn a_filter_on_ctl_fails_if_it_makes_set_miss() {
    for nanofarads in [0, 10, 15, 22, 27, 33, 39, 47, 100, 1_000] {
        let board = sim::Board::new();
        let chip = sim::El920x::new(&board, 100);
        chip.set_filter(1_000.0, f64::from(nanofarads) * 1e-9);
        let mut bench = Wired::el920x(&board, &chip).named("chip el920x");
        let report = bench.test("test vcom");
        bench.ok("set 30");
        match chip.setting() {
            Some(30) => assert!(report.is_ok(), "{nanofarads} nF: {}", report.0),
            _ => assert_fails(&report, "filter"),
        }
    }
}
