//! What a terminal may send.

use display_chips::sim;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::bench::{Bench, Kind, Wired};

fn el5525() -> (Bench, sim::El5525) {
    let board = sim::Board::new();
    let chip = sim::El5525::new(&board, 1);
    (Wired::el5525(&board, &chip).named("chip el5525 2 13"), chip)
}

#[test]
fn no_pin_moves_until_a_chip_is_named() {
    let mut bench = Wired::new(Kind::El5625, &[]).start();
    for line in ["", "help", "off"] {
        bench.ok(line);
    }
    for line in ["set a 3", "load 00", "test"] {
        bench.refuses(line, "name the chip first");
    }
    bench.refuses("chip", "the chips are");
    bench.refuses("chip el5625 2", "REFH is missing");
    bench.refuses("chip el5625 13 2", "");
    bench.refuses("chip el5625 2 13 checked", "too many words");
    bench.refuses("chip el920x 15 200k", "R1 must be a whole number");
    bench.console.poll(1_000);
    assert_eq!(bench.board.call_count(), 0);
}

#[test]
fn each_line_ending_and_letter_case_gives_one_reply() {
    for line in ["set a 7.5\r", "SET A 7.5V\n", " Set\ta  7500mV \r\n"] {
        let (mut bench, chip) = el5525();
        let shown = bench.send(line);
        assert_eq!(shown.matches("ok\r\n").count(), 1, "{shown}");
        assert_eq!(chip.codes(0)[0], Some(512), "{line}");
    }
}

#[test]
fn backspace_erases_even_what_did_not_fit() {
    let (mut bench, chip) = el5525();
    assert_eq!(bench.send("\x08a\x7F"), "a\x08 \x08");
    bench.ok(&format!(
        "set b 7.5{}{}",
        "x".repeat(300),
        "\x08".repeat(300)
    ));
    assert_eq!(chip.codes(0)[1], Some(512));
}

#[test]
fn a_bad_line_moves_no_pin_and_the_next_one_works() {
    let overlong = format!("set a 3{}", " ".repeat(200));
    let cases = [
        (
            Kind::El5525,
            "set a 3",
            &[
                ("set", "CHANNEL is missing"),
                ("set a", "VOLTS is missing"),
                ("set s 3", ""),
                ("set a 13.1", ""),
                ("set a -3", "no voltage"),
                ("set a 3 4", "too many"),
                ("set vcom 7", "only the EL5625"),
                ("set a 1\x1B[D2", "no voltage"),
                ("set a 3µ", "no voltage"),
                (&overlong, "too long"),
                ("test z", ""),
                ("yes", "no question"),
                ("store", "no such command"),
                ("off now", "too many"),
            ][..],
        ),
        (
            Kind::El920x,
            "set 64",
            &[
                ("set 0", "1 to 128"),
                ("set 129", "1 to 128"),
                ("load 00", "only the"),
                ("test a", "vcom"),
            ],
        ),
        (
            Kind::Mx82c171,
            "set 1 2 3 4",
            &[
                ("set 256 0 0 0", "0 to 255"),
                ("set 1 2 3 64", "0 to 63"),
                ("set all 1 2", "BLUE"),
            ],
        ),
        (
            Kind::Max6978,
            "set 0f",
            &[
                ("set", "BYTE"),
                ("set f", "two hex"),
                ("set 0f 100", "two hex"),
                ("test out8", "out7"),
            ],
        ),
    ];
    for (kind, good, bad) in cases {
        let mut bench = Wired::new(kind, &[]).named(kind.naming());
        for (line, cause) in bad {
            bench.refuses(line, cause);
            bench.ok(good);
        }
    }
}

#[test]
fn half_a_line_is_dropped_by_a_closed_port_or_a_control_key() {
    let endings: [fn(&mut Bench); 3] = [
        |bench| bench.console.hang_up(),
        |bench| drop(bench.send("\x03")),
        |bench| drop(bench.send("\x15")),
    ];
    for end in endings {
        let (mut bench, chip) = el5525();
        bench.send("set a 7");
        end(&mut bench);
        bench.ok("");
        bench.ok("set b 7.5");
        assert_eq!(chip.codes(0)[..2], [None, Some(512)]);
    }
}

#[test]
fn a_line_that_waits_too_long_is_dropped_and_gets_no_ok() {
    for (typed, ending, code) in [
        ("\r\n", "Type it again\r\n", None),
        ("set b 7.5\r", "ok\r\n", Some(512)),
    ] {
        let (mut bench, chip) = el5525();
        bench.send("set a 7");
        for now in [u32::MAX - 5, 30_000, 60_000, 90_000] {
            bench.console.poll(now);
        }
        let shown = bench.send(typed);
        assert!(
            shown.starts_with(" (dropped)\r\n") && shown.ends_with(ending),
            "{shown}"
        );
        assert_eq!(chip.codes(0)[..2], [None, code]);
        bench.ok("");
    }
}

#[test]
fn a_slow_typist_keeps_the_line() {
    let (mut bench, chip) = el5525();
    for (seconds, byte) in (0..).step_by(29).zip(*b"set a 7.5\r") {
        bench.send([byte]);
        bench.console.poll(1_000 * seconds);
        bench.console.poll(1_000 * (seconds + 29));
    }
    assert_eq!(chip.codes(0)[0], Some(512));
}

#[test]
fn any_line_gets_one_verdict_and_a_refused_one_moves_no_pin() {
    let words = [
        "set",
        "load",
        "no",
        "off",
        "help",
        "all",
        "a",
        "vcom",
        "0",
        "7.5",
        "63",
        "ff",
        "-1",
        "99999999999",
    ];
    let mut random = SmallRng::seed_from_u64(1);
    for kind in Kind::ALL {
        let mut bench = Wired::new(kind, &[]).start();
        for _ in 0..400 {
            bench.ok(kind.naming());
            let calls = bench.board.call_count();
            for place in 0..random.random_range(1..6) {
                let word = words.choose(&mut random).unwrap();
                match random.random_range(0..10) {
                    0 => bench.send([random.random_range(14..=255)]),
                    1..7 if place == 0 => bench.send("set "),
                    _ => bench.send(format!("{word} ")),
                };
            }
            let reply = bench.enter("");
            let is_verdict = |line: &&str| *line == "ok" || line.starts_with("error: ");
            let verdicts: Vec<_> = reply.lines().filter(is_verdict).collect();
            assert_eq!(verdicts, [reply.lines().last().unwrap()]);
            // Only the chain itself can say that there are more bytes than chips.
            if verdicts != ["ok"] && !reply.contains("bytes for 1 chip") {
                assert_eq!(bench.board.call_count(), calls, "{reply}");
            }
        }
        bench.board.assert_no_violations();
    }
}

#[test]
fn the_manual_shows_the_help() {
    let manual = include_str!("../../../../../docs/console.md").replace("\r\n", "\n");
    let help = Wired::new(Kind::El5525, &[]).start().ok("help");
    let (_title, help) = help.split_once('\n').unwrap();
    assert!(manual.contains(help.trim_end_matches("ok")), "{help}");
}
