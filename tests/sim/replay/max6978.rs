use display_chips::max6978::Part;
use display_chips::sim::{Replay, Rule, Verdict};

use super::Capture;

const FAULT: u8 = 0b0110_0000;

fn one_chip(first_levels: &str) -> Capture {
    Capture::new(Replay::max6978(1, Part::Max6978, 3.3), 10, first_levels)
}

fn shift(capture: &mut Capture, byte: u8, bits: u8) {
    for bit in (0..bits).rev() {
        capture.after(250, &format!("DIN={}", (byte >> bit) & 1));
        capture.after(250, "CLK=1").after(500, "CLK=0");
    }
}

fn latch(capture: &mut Capture) {
    capture.after(500, "LE=1").after(500, "LE=0");
}

fn exchange_frame(capture: &mut Capture, sent: u8, received: u8) {
    for bit in (0..8).rev() {
        capture.after(100, &format!("DOUT={}", (received >> bit) & 1));
        shift(capture, sent >> bit, 1);
    }
    latch(capture);
}

/// Each frame is the byte that goes in, and the one that comes out meanwhile.
fn exchange(frames: &[(u8, u8)]) -> super::Outcome {
    let mut capture = one_chip("CLK=0 DIN=0 LE=0 DOUT=0 OE=0");
    for &(sent, received) in frames {
        exchange_frame(&mut capture, sent, received);
    }
    capture.finish()
}

#[test]
fn bits_from_before_the_capture_are_unknown_and_no_fault() {
    let mut capture = one_chip("CLK=0 DIN=0 LE=0");
    shift(&mut capture, 0x05, 4);
    latch(&mut capture);
    shift(&mut capture, 0, 3);
    let outcome = capture.finish();
    assert_eq!(
        outcome.traffic,
        [
            "4 clocks -> LEDs ?5",
            "the capture ends inside a frame, after 3 clocks"
        ]
    );
    outcome.assert(
        Verdict::NoTraffic,
        &["chip 0: latched on: OUT0 OUT2; ? for OUT4 OUT5 OUT6 OUT7"],
    );
}

#[test]
fn a_part_with_16_outputs_has_two_bytes() {
    let mut capture = Capture::new(
        Replay::max6978(1, Part::Max6969, 5.0),
        10,
        "CLK=0 DIN=0 LE=0",
    );
    shift(&mut capture, 0x80, 8);
    shift(&mut capture, 0x02, 8);
    latch(&mut capture);
    capture.after(2_000_000_000, "");
    let outcome = capture.finish();
    assert_eq!(outcome.traffic, ["16 clocks -> LEDs 02 80"]);
    outcome.assert(Verdict::Clean, &["chip 0: latched on: OUT1 OUT15"]);
}

#[test]
fn the_watchdog_is_shown_and_breaks_no_rule() {
    let mut capture = one_chip("CLK=0 DIN=0 LE=0");
    shift(&mut capture, 0x81, 8);
    latch(&mut capture);
    capture.after(1_500_000_000, "");
    let outcome = capture.finish();
    assert_eq!(
        outcome.traffic,
        ["8 clocks -> LEDs 81", "the watchdog turns the LEDs off"]
    );
    outcome.assert(Verdict::Clean, &["chip 0: latched on: none"]);
    assert!(outcome.says("To keep them lit") && outcome.report.has_caveats());
}

#[test]
fn a_latch_with_no_clock_is_no_traffic() {
    let mut capture = one_chip("CLK=0 DIN=0 LE=0");
    latch(&mut capture);
    capture
        .finish()
        .assert(Verdict::NoTraffic, &["chip 0: latched on: ?"]);
}

#[test]
fn the_supply_picks_the_timing_table() {
    for (volts, violations) in [(3.3, 1), (5.0, 0)] {
        let mut capture = Capture::new(
            Replay::max6978(1, Part::Max6978, volts),
            1,
            "CLK=0 DIN=0 LE=0",
        );
        capture.after(100, "CLK=1").after(21, "CLK=0");
        assert_eq!(capture.finish().report.count(Rule::ClockWidth), violations);
    }
}

#[test]
fn an_open_led_shows_which_pattern_the_status_describes() {
    // OUT1 is open. It is lit by the second frame alone.
    let of_old_pattern = exchange(&[(0x00, 0), (0x02, 0x00), (0x00, 0x02), (0x00, FAULT)]);
    let lines = [
        "StatusOfNewPattern does not fit: the status describes the outputs that were already on",
        "WatchdogOnEachInput stays open: both readings fit",
        "chip 0 reports an open LED on OUT1",
    ];
    of_old_pattern.assert(Verdict::Clean, &lines);

    let of_new_pattern = exchange(&[(0x00, 0), (0x02, 0x00), (0x00, 0x02 | FAULT), (0x00, 0)]);
    let line = "StatusOfNewPattern fits: the status describes the pattern that is being latched";
    of_new_pattern.assert(Verdict::Clean, &[line]);
}

#[test]
fn a_watchdog_that_fires_while_only_din_is_still_shows_in_the_status() {
    for (late_status, line) in [
        (FAULT, "WatchdogOnEachInput does not fit"),
        (0, "WatchdogOnEachInput fits"),
    ] {
        let mut capture = one_chip("CLK=0 DIN=1 LE=0 DOUT=0 OE=0");
        // A frame every 400 ms returns the status of the latch before it.
        for status in [0, FAULT, FAULT, late_status, late_status] {
            capture.after(400_000_000, "");
            exchange_frame(&mut capture, 0xFF, !FAULT | status);
        }
        let text = capture.finish().report.to_string();
        assert!(text.contains(line), "{text}");
    }
}

#[test]
fn output_that_no_open_led_explains_fits_no_reading() {
    let cases: [&[(u8, u8)]; 4] = [
        &[(0x01, 0), (0x01, 0x00)],
        &[(0x01, 0), (0x01, 0x41)],
        &[(0x00, 0), (0x00, 0x00), (0x00, FAULT)],
        &[(0x01, 0), (0x01, 0x01), (0x01, 0x01 | FAULT), (0x01, 0x01)],
    ];
    for frames in cases {
        exchange(frames).assert(Verdict::Failed, &["no reading of the datasheet fits"]);
    }
}

#[test]
fn a_latch_without_a_whole_frame_gets_a_warning() {
    for bits in [0, 7, 8, 16] {
        let mut capture = one_chip("CLK=0 DIN=0 LE=0");
        // The capture may have missed the start of the first frame.
        shift(&mut capture, 0x05, 3);
        latch(&mut capture);
        (0..bits).for_each(|bit| shift(&mut capture, bit, 1));
        latch(&mut capture);
        assert_eq!(
            capture.finish().says("LE rises after fewer clocks"),
            bits < 8
        );
    }
}

#[test]
fn shifting_with_le_high_gets_a_warning() {
    let mut capture = one_chip("CLK=0 DIN=0 LE=1");
    shift(&mut capture, 0x05, 8);
    assert!(capture.finish().says("CLK runs while LE is high"));
}

#[test]
fn spi_mode_2_is_no_pass() {
    let mut capture = one_chip("CLK=1 DIN=0 LE=0");
    for bit in 0..8 {
        let edges = format!("CLK=1 DIN={}", bit & 1);
        capture.after(500, "CLK=0").after(500, &edges);
    }
    latch(&mut capture);
    capture.finish().assert(Verdict::Unreadable, &[]);
}

#[test]
fn fast_clocks_that_are_never_latched_still_fail_but_are_named() {
    for own_bits in [7, 8] {
        let mut capture = one_chip("CLK=0 DIN=0 LE=0");
        for _ in 0..8 {
            capture.after(10, "CLK=1").after(10, "CLK=0");
        }
        shift(&mut capture, 0x55, own_bits);
        latch(&mut capture);
        let outcome = capture.finish();
        outcome.assert(Verdict::Failed, &[]);
        assert_eq!(outcome.says("never latched"), own_bits == 8);
    }
}

#[test]
fn latches_of_a_few_clocks_each_are_no_pass() {
    let mut capture = one_chip("CLK=0 DIN=0 LE=0");
    for _ in 0..9 {
        shift(&mut capture, 0x55, 7);
        latch(&mut capture);
    }
    capture.finish().assert(Verdict::NoTraffic, &[]);
}
