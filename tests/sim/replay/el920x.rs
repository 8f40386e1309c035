use display_chips::sim::{Replay, Rule, Verdict};

use super::Capture;

const ENABLED: &str = "CE=1 CTL_A=1 CTL_B=0 PROGRAM=0";

fn raise(capture: &mut Capture, pulses: usize, width_ns: i64) {
    for _ in 0..pulses {
        capture.after(50_000, "CTL_A=0").after(width_ns, "CTL_A=1");
    }
}

#[test]
fn the_setting_is_unknown_until_an_end_stop_settles_it() {
    for (pulses, setting) in [(127, "setting 127 to 128"), (128, "setting 128")] {
        let mut capture = Capture::new(Replay::el920x(0, None), 1_000, ENABLED);
        raise(&mut capture, pulses, 250_000);
        let outcome = capture.finish();
        assert_eq!(
            outcome.traffic,
            [format!("{pulses} low pulses -> up to {setting}")]
        );
        outcome.assert(Verdict::Clean, &[setting, "EEPROM: no write seen"]);
    }
}

#[test]
fn the_first_pulse_may_be_the_ignored_one() {
    let mut capture = Capture::new(Replay::el920x(0, Some(64)), 1_000, "CE=0 CTL_A=1 CTL_B=0");
    capture.after(1_000, "CE=1").after(1_000_000, "");
    raise(&mut capture, 3, 250_000);
    let lines = [
        "setting 66 to 67",
        "setting 66 (under the reading PulseIgnoredAfterEachEnable)",
    ];
    capture.finish().assert(Verdict::Clean, &lines);
}

#[test]
fn a_pulse_that_is_too_coarse_to_judge_may_or_may_not_count() {
    let mut capture = Capture::new(Replay::el920x(0, Some(64)), 10_000, ENABLED);
    raise(&mut capture, 1, 250_000);
    raise(&mut capture, 2, 210_000);
    let outcome = capture.finish();
    assert_eq!(outcome.report.too_coarse_count(Rule::CtlWidth), 2);
    outcome.assert(Verdict::Clean, &["setting 64 to 67"]);
}

#[test]
fn pulses_are_measured_behind_the_filter() {
    // With 10 µs, a pulse reaches its threshold 9.2 µs late, and leaves it 5.1 µs late.
    for (filter_ns, violations) in [(0, 0), (10_000, 1)] {
        let mut capture = Capture::new(Replay::el920x(filter_ns, None), 100, ENABLED);
        raise(&mut capture, 1, 202_000);
        capture.after(50_000, "");
        assert_eq!(capture.finish().report.count(Rule::CtlWidth), violations);
    }
}

#[test]
fn what_the_filter_swallows_is_reported_unless_it_is_noise() {
    for (gap_ns, merged) in [(100, 0), (4_000, 1)] {
        let mut capture = Capture::new(Replay::el920x(10_000, None), 50, ENABLED);
        raise(&mut capture, 1, 250_000);
        capture.after(gap_ns, "CTL_A=0").after(250_000, "CTL_A=1");
        let outcome = capture.finish();
        assert_eq!(outcome.report.count(Rule::CtlRest), merged);
        assert_eq!(outcome.says("swallows 1 rest of under 1 µs"), merged == 0);
    }

    let mut capture = Capture::new(Replay::el920x(10_000, None), 50, ENABLED);
    for width_ns in [250_000, 100, 5_000, 250_000, 15_000] {
        raise(&mut capture, 1, width_ns);
    }
    capture.after(50_000, "");
    let line = "The chip ignores 2 pulses of under 20 µs behind the filter.";
    capture.finish().assert(Verdict::Clean, &[line]);
}

#[test]
fn pulses_that_the_capture_cuts_are_no_fault() {
    let mut capture = Capture::new(Replay::el920x(0, Some(64)), 1_000, "CE=1 CTL_A=0 CTL_B=0");
    capture.after(100_000, "CTL_A=1");
    raise(&mut capture, 1, 250_000);
    capture.after(50_000, "CTL_A=0").after(100_000, "");
    capture
        .finish()
        .assert(Verdict::Clean, &["setting 64 to 66", "PASS: no violations"]);
}

#[test]
fn the_eeproms_100_ms_are_judged_to_one_sample() {
    // The write starts 200 µs into the pulse, which is 100 µs before its end.
    for (wait_ns, counts) in [
        (99_880_000, [1, 0]),
        (99_895_000, [0, 1]),
        (99_920_000, [0, 0]),
    ] {
        let mut capture = Capture::new(Replay::el920x(0, Some(64)), 10_000, ENABLED);
        capture
            .after(50_000, "PROGRAM=1")
            .after(300_000, "PROGRAM=0")
            .after(wait_ns, "CE=0");
        let outcome = capture.finish();
        assert_eq!(
            outcome.traffic,
            ["1 programming pulse -> stores setting 64", "CE low"]
        );
        let (report, rule) = (outcome.report, Rule::ProgrammingInterrupted);
        assert_eq!([report.count(rule), report.too_coarse_count(rule)], counts);
    }
}

#[test]
fn a_pulse_that_never_ends_is_no_pass() {
    let mut capture = Capture::new(Replay::el920x(0, None), 1_000, ENABLED);
    capture.after(50_000, "CTL_A=0").after(9_000_000, "");
    capture.finish().assert(Verdict::NoTraffic, &[]);
}

#[test]
fn a_programming_pulse_that_is_too_coarse_to_judge_still_needs_its_100_ms() {
    let mut capture = Capture::new(Replay::el920x(0, Some(64)), 10_000, ENABLED);
    capture
        .after(50_000, "PROGRAM=1")
        .after(200_000, "PROGRAM=0")
        .after(1_000_000, "CE=0");
    assert_eq!(
        capture.finish().report.count(Rule::ProgrammingInterrupted),
        1
    );
}

#[test]
fn the_setting_is_not_known_after_a_gap() {
    let mut capture = Capture::new(Replay::el920x(0, Some(64)), 1_000, ENABLED);
    raise(&mut capture, 1, 250_000);
    capture.replay.gap();
    capture.after(1_000, "");
    capture.finish().assert(Verdict::Clean, &["setting ?"]);
}

#[test]
fn pulses_while_ce_is_low_get_a_warning() {
    // The pins are both low until the firmware sets them up. That is no pulse.
    let mut capture = Capture::new(Replay::el920x(0, None), 1_000, "CE=0 CTL_A=0 CTL_B=0");
    capture.after(900_000, "CTL_A=1").after(9_000, "CE=1");
    capture.after(2_000_000, "");
    raise(&mut capture, 2, 250_000);
    capture.after(50_000, "CE=0");
    raise(&mut capture, 3, 250_000);
    let outcome = capture.finish();
    outcome.assert(Verdict::Clean, &["PASS: no violations; 1 warning"]);
    assert!(outcome.says("raise CE first. Seen 3 times"));
}
