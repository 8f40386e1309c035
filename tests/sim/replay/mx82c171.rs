use display_chips::sim::{Replay, Rule, Verdict};

use super::Capture;

const WRITE_ADDRESS: u8 = 0;
const COLOR: u8 = 1;
const MASK: u8 = 2;
const READ_ADDRESS: u8 = 3;

fn bus(register: u8, byte: u8) -> String {
    let data: String = (0..8)
        .map(|bit| format!("D{bit}={} ", (byte >> bit) & 1))
        .collect();
    format!("{data}RS0={} RS1={}", register & 1, register >> 1)
}

/// With a pixel clock of 100 ns.
fn idle() -> Capture {
    Capture::new(
        Replay::mx82c171(10_000_000),
        10,
        &format!("{} notWR=1 notRD=1", bus(0, 0)),
    )
}

fn write(capture: &mut Capture, register: u8, byte: u8) {
    capture
        .after(700, &bus(register, byte))
        .after(50, "notWR=0")
        .after(100, "notWR=1");
}

fn read(capture: &mut Capture, register: u8, byte: u8, rest_ns: i64) {
    capture
        .after(rest_ns - 50, &bus(register, 0))
        .after(50, "notRD=0");
    capture.after(40, &bus(register, byte));
    // The chip lets go of the bus within the sample that shows the strobe high.
    capture.after(60, &format!("notRD=1 {}", bus(register, !byte)));
}

#[test]
fn colours_are_shown_and_read_data_is_compared() {
    for (blue, verdict, line) in [
        (
            21,
            Verdict::Clean,
            "agrees with the simulator's: 3 of 3 values",
        ),
        (
            20,
            Verdict::Failed,
            "differs from the simulator's, once, at 0.000007500 s: read 20, expected 21",
        ),
    ] {
        let mut capture = idle();
        let writes = [
            (MASK, 0x0F),
            (WRITE_ADDRESS, 16),
            (COLOR, 63),
            (COLOR, 0),
            (COLOR, 21),
            (READ_ADDRESS, 16),
        ];
        for (register, byte) in writes {
            write(&mut capture, register, byte);
        }
        for level in [63, 0, blue] {
            read(&mut capture, COLOR, level, 700);
        }
        let outcome = capture.finish();
        let expected = [
            "write mask = 0F",
            "start writing at entry 16",
            "write entry 16 = 63,0,21",
            "start reading at entry 16",
            &format!("read entry 16 = 63,0,{blue}"),
        ];
        assert_eq!(outcome.traffic, expected);
        outcome.assert(
            verdict,
            &[
                line,
                "mask 0F, and 1 of 256 entries known, as red,green,blue",
            ],
        );
    }
}

#[test]
fn the_address_that_reads_back_picks_a_reading() {
    for (address, verdict, line) in [
        (
            16,
            Verdict::Clean,
            "AddressReadsAhead does not fit: read address N reads back as N",
        ),
        (
            17,
            Verdict::Clean,
            "AddressReadsAhead fits: read address N reads back as N + 1",
        ),
        (18, Verdict::Failed, "no reading of the datasheet fits"),
    ] {
        let mut capture = idle();
        write(&mut capture, READ_ADDRESS, 16);
        read(&mut capture, READ_ADDRESS, address, 700);
        capture.finish().assert(verdict, &[line]);
    }
}

#[test]
fn a_violation_under_one_reading_names_it() {
    let mut capture = idle();
    read(&mut capture, MASK, 0, 700);
    read(&mut capture, MASK, 0, 400);
    let line = "AccessInterval, once, at 0.000001200 s: measured 400 ns, required at least 600 ns \
                (under the reading SixClocksAfterEveryRead)";
    capture.finish().assert(Verdict::Failed, &[line]);
}

#[test]
fn a_colour_needs_an_address_only_once_the_capture_has_shown_one() {
    let first_levels = format!("{} notWR=0 notRD=1", bus(COLOR, 1));
    let mut capture = Capture::new(Replay::mx82c171(10_000_000), 10, &first_levels);
    capture.after(10, "notWR=1");
    write(&mut capture, COLOR, 5);
    write(&mut capture, READ_ADDRESS, 0);
    write(&mut capture, COLOR, 5);
    let outcome = capture.finish();
    assert_eq!(outcome.traffic[1], "write level 5 of an unknown entry");
    assert_eq!(outcome.report.count(Rule::UndefinedAccess), 1);
    outcome.assert(Verdict::Failed, &["FAIL: 1 rule broken"]);
}

#[test]
fn accesses_that_are_seldom_meant_get_warnings() {
    for (levels, warning) in [
        (&[0, 64, 0][..], "A colour is written with D6 or D7 high"),
        (&[1, 2], "that colour is lost"),
        (&[63, 63, 63], "PASS"),
        // As a link check does.
        (&[0xAA], "PASS"),
    ] {
        let mut capture = idle();
        write(&mut capture, WRITE_ADDRESS, 255);
        for &level in levels {
            write(&mut capture, COLOR, level);
        }
        write(&mut capture, WRITE_ADDRESS, 0);
        let outcome = capture.finish();
        assert!(outcome.says(warning), "{}", outcome.report);
        assert_eq!(outcome.says("1 warning"), warning != "PASS");
    }
    let mut capture = idle();
    read(&mut capture, COLOR, 1, 700);
    assert!(capture.finish().says("No address is written"));
}
