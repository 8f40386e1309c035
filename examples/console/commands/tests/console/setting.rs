//! `set`, `load` and `off`.

use display_chips::sim::{self, Reading};
use display_chips::{Voltage, el5525, el5625};
use embedded_hal::digital::PinState::{High, Low};

use crate::bench::Wired;

fn boards() -> [sim::Board; 2] {
    [sim::Board::new(), sim::Board::with_readings(Reading::ALL)]
}

/// Channel n has code 100 n, and VCOM has 1024.
fn record() -> String {
    let references = el5625::References::new(Voltage::from_volts(2), Voltage::from_volts(13));
    let code = |code| el5625::Code::new(code).unwrap();
    let table = std::array::from_fn(|channel| code(100 * channel as u16));
    hex::encode(
        el5625::Record::new(table, &references.unwrap())
            .with_vcom(code(1024))
            .to_bytes(),
    )
}

#[test]
fn gamma_chips_are_counted_and_only_the_named_output_changes() {
    for chips in [1, 2, 5, 16] {
        let board = sim::Board::new();
        let chain = sim::El5625::new(&board, chips);
        let mut bench = Wired::el5625(&board, &chain).named("chip el5625 2 13");
        let reply = bench.ok("set vcom 7.5");
        assert!(reply.contains(&format!("\n{chips} chip")), "{reply}");
        bench.ok("set r 2");
        for chip in 0..chips {
            assert_eq!(chain.vcom_volts(chip), Some(7.5));
            assert_eq!(chain.output_volts(chip)[17], Some(2.0));
            assert_eq!(chain.codes(chip)[..17], [None; 17]);
        }
        board.assert_no_violations();
    }
}

#[test]
fn a_dead_link_is_an_error_unless_the_chip_is_named_as_unchecked() {
    let board = sim::Board::new();
    let chip = sim::El5525::new(&board, 1);
    chip.sdo().set_stuck(Some(Low));
    let mut bench = Wired::el5525(&board, &chip).named("chip el5525 2 13");
    assert!(
        bench
            .enter("set a 3")
            .starts_with("error: the chain's output is stuck low")
    );
    bench.ok("chip el5525 2 13 unchecked");
    assert!(bench.ok("set a 7.5").contains("unchecked"));
    assert_eq!(chip.output_volts(0)[0], Some(7.5));
}

#[test]
fn a_table_has_settled_when_load_says_ok() {
    for board in boards() {
        let chip = sim::El5625::new(&board, 1);
        let mut bench = Wired::el5625(&board, &chip).named("chip el5625 2 13");
        bench.ok(&format!("load {}", record()));
        for (channel, volts) in chip.output_volts(0).into_iter().enumerate() {
            let expected = 2.0 + 11.0 * 100.0 * channel as f64 / 2048.0;
            assert!((volts.unwrap() - expected).abs() < 1e-6);
        }
        assert_eq!((chip.vcom_volts(0), chip.control(0)), (Some(7.5), Some(0)));
        board.assert_no_violations();
    }
}

#[test]
fn a_table_that_is_cut_off_damaged_or_for_another_board_is_not_applied() {
    let board = sim::Board::new();
    let mut bench = Wired::el5625(&board, &sim::El5625::new(&board, 1)).named("chip el5625 2 13");
    let record = record();
    for place in 0..record.len() {
        let (before, after) = record.split_at(place);
        bench.refuses(&format!("load {before}"), "");
        let other = if after.starts_with('0') { '1' } else { '0' };
        bench.refuses(&format!("load {before}{other}{}", &after[1..]), "damaged");
    }
    let references = el5525::References::new(Voltage::from_volts(2), Voltage::from_volts(13));
    let other = el5525::Record::new([el5525::Code::MIN; 18], &references.unwrap());
    bench.refuses(
        &format!("load {}", hex::encode(other.to_bytes())),
        "another chip",
    );
    bench.ok("chip el5625 2 14");
    bench.refuses(&format!("load {record}"), "another REFL or REFH");
}

#[test]
fn vcom_is_set_and_never_stored() {
    for board in boards() {
        let chip = sim::El920x::new(&board, 100);
        let mut bench = Wired::el920x(&board, &chip).named("chip el9201");
        for (setting, volts) in [(1, "7.476"), (128, "4.487"), (64, "5.993")] {
            let reply = bench.ok(&format!("set {setting}"));
            assert!(reply.contains(volts), "{reply}");
            assert_eq!(chip.setting(), Some(setting));
        }
        bench.ok("off");
        assert_eq!((chip.ce().level(), chip.store_count()), (Some(Low), 0));
        bench.refuses("set 1", "name the chip first");
        board.assert_no_violations();
    }
}

#[test]
fn colours_are_set() {
    for board in boards() {
        let chip = sim::Mx82c171::new(&board, 100_000);
        let mut bench = Wired::mx82c171(&board, &chip).named("chip mx82c171");
        bench.ok("set all 1 2 3");
        bench.ok("set 255 63 0 21");
        assert_eq!(chip.palette()[..255], [Some([1, 2, 3]); 255]);
        assert_eq!(
            (chip.palette()[255], chip.mask()),
            (Some([63, 0, 21]), Some(0xFF))
        );
        board.assert_no_violations();
    }
}

#[test]
fn led_chips_are_counted() {
    for chips in [1, 2, 12, 32, 33] {
        let board = sim::Board::new();
        let chain = sim::Max6978::new(&board, chips);
        let reply = Wired::max6978(&board, &chain)
            .named("chip max6978")
            .enter("set 81");
        let mut expected = vec![0; chips];
        if chips <= 32 {
            assert!(reply.starts_with(&format!("{chips} chip")), "{reply}");
            expected[0] = 0x81;
        } else {
            assert!(
                reply.starts_with("error: the chain's real length is 33"),
                "{reply}"
            );
        }
        assert_eq!(chain.lit(), expected);
        board.assert_no_violations();
    }
}

#[test]
fn the_leds_stay_lit_while_the_console_waits() {
    for board in boards() {
        let chain = sim::Max6978::new(&board, 2);
        let mut bench = Wired::max6978(&board, &chain).named("chip max6978");
        bench.ok("set ff FF");
        assert_eq!(
            bench.enter("set 01 02 03"),
            "error: there are 3 bytes for 2 chips"
        );
        for round in 0..20 {
            board.advance_ns(300_000_000);
            bench.console.poll((300_u32 * round).wrapping_sub(2_000));
        }
        assert_eq!(
            (chain.lit(), chain.watchdog_blanks()),
            (vec![0xFF, 0xFF], 0)
        );
        bench.ok("off");
        assert_eq!((chain.lit(), chain.oe().level()), (vec![0, 0], Some(High)));
        board.assert_no_violations();
    }
}
