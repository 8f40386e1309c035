use display_chips::sim::{Replay, Rule, Verdict};

use super::Capture;

const IDLE: &str = "ENA=1 SCLK=0 SDI=0";

/// Clocks out the low `bits` of `value` at 1 MHz.
fn shift(capture: &mut Capture, value: u64, bits: u32) {
    for bit in (0..bits).rev() {
        capture.after(250, &format!("SDI={}", (value >> bit) & 1));
        capture.after(250, "SCLK=1").after(500, "SCLK=0");
    }
}

fn frame(capture: &mut Capture, value: u64, bits: u32) {
    capture.after(1_000, "ENA=0");
    shift(capture, value, bits);
    capture.after(500, "ENA=1");
}

#[test]
fn words_are_shown_as_channel_and_code() {
    let mut capture = Capture::new(Replay::el5625(2), 10, IDLE);
    frame(&mut capture, 0x8FFF_9400, 32);
    frame(&mut capture, 0x9880_0001, 32);
    let outcome = capture.finish();
    let expected = [
        "2 words: 8FFF 9400 -> chip 1 R=2047, chip 0 VCOM=1024",
        "2 words: 9880 0001 -> chip 1 control=(external oscillator, trim 00000), chip 0 A=1",
    ];
    assert_eq!(outcome.traffic, expected);
    let near = "chip 0: A=1 B=? C=? D=? E=? F=? G=? H=? I=? J=? K=? L=? M=? N=? O=? P=? Q=? R=? VCOM=1024 control=?";
    outcome.assert(Verdict::Clean, &[near, "PASS: no violations"]);
}

#[test]
fn a_time_within_one_sample_of_its_limit_is_too_coarse_to_judge() {
    // The limit is 100 ns. Each case is the width, and its violations and doubts.
    for (width, counts) in [(79, [1, 0]), (80, [0, 1]), (119, [0, 1]), (120, [0, 0])] {
        let mut capture = Capture::new(Replay::el5525(1), 20, IDLE);
        capture
            .after(1_000, "ENA=0")
            .after(500, "SCLK=1")
            .after(width, "SCLK=0");
        shift(&mut capture, 0, 15);
        capture.after(500, "ENA=1");
        let report = capture.finish().report;
        let found = [
            report.count(Rule::ClockWidth),
            report.too_coarse_count(Rule::ClockWidth),
        ];
        assert_eq!(found, counts, "{width} ns");
        assert_eq!(report.verdict() == Verdict::Failed, counts[0] == 1);
    }
}

#[test]
fn a_report_can_be_strict_and_can_know_of_rounding() {
    let report_with_width = |width| {
        let mut capture = Capture::new(Replay::el5525(1), 20, IDLE);
        capture
            .after(1_000, "ENA=0")
            .after(500, "SCLK=1")
            .after(width, "SCLK=0");
        shift(&mut capture, 1, 15);
        capture.after(500, "ENA=1");
        capture.finish().report
    };
    // The limit is 100 ns.
    let [wide, near, short] = [500, 85, 40].map(report_with_width);
    let spikes = wide.clone().with_caveat("2 spikes dropped");
    let cases = [
        (wide.strict(), Verdict::Clean, "PASS: no violations"),
        (
            spikes.clone(),
            Verdict::Clean,
            "PASS: no violations; 2 spikes dropped",
        ),
        (spikes.strict(), Verdict::Failed, "FAIL: --strict"),
        (
            near.clone(),
            Verdict::Clean,
            "PASS: no violations; 1 rule too coarse",
        ),
        (near.clone().strict(), Verdict::Failed, "FAIL: --strict"),
        (
            near.clone().with_sampling_error_ns(15),
            Verdict::Clean,
            "PASS",
        ),
        (
            near.with_sampling_error_ns(14),
            Verdict::TooCoarse,
            "NOT CHECKED",
        ),
        (
            short.with_sampling_error_ns(0).strict(),
            Verdict::Failed,
            "FAIL: 1 rule broken",
        ),
    ];
    for (report, verdict, start) in cases {
        let text = report.to_string();
        assert_eq!(report.verdict(), verdict, "{text}");
        assert!(text.lines().last().unwrap().starts_with(start), "{text}");
    }
}

#[test]
fn edges_in_one_sample_take_the_legal_order() {
    let mut capture = Capture::new(Replay::el5525(1), 50, IDLE);
    capture.after(1_000, "ENA=0 SCLK=1").after(500, "SCLK=0");
    shift(&mut capture, 0, 14);
    capture.after(500, "ENA=1 SCLK=1 SDI=1");
    let outcome = capture.finish();
    assert_eq!(outcome.traffic, ["1 word: 0001 -> A=1"]);
    outcome.assert(
        Verdict::Clean,
        &["PASS: no violations; 3 rules too coarse to judge"],
    );
}

#[test]
fn frames_that_the_capture_cuts_are_no_fault() {
    let mut capture = Capture::new(Replay::el5525(2), 10, "ENA=0 SCLK=1 SDI=1");
    capture.after(10, "SCLK=0");
    shift(&mut capture, 0xF_0A01, 20);
    capture.after(500, "ENA=1").after(500, "ENA=0");
    shift(&mut capture, 0, 5);
    let outcome = capture.finish();
    let expected = [
        "the last 20 clocks of a frame that began before the capture -> chip 1 ?, chip 0 C=513",
        "the capture ends inside a frame, after 5 clocks",
    ];
    assert_eq!(outcome.traffic, expected);
    let line = "NOT CHECKED: no whole frame was seen (ENA has 2 edges, SCLK has 51 edges, SDI has 7 edges)";
    outcome.assert(Verdict::NoTraffic, &[line]);
}

#[test]
fn lines_that_start_low_and_rise_at_power_up_are_no_frame() {
    let mut capture = Capture::new(Replay::el5625(1), 10, "ENA=0 SCLK=0 SDI=0 RESET=0");
    capture.after(1_000, "ENA=1").after(1_000, "RESET=1");
    frame(&mut capture, 0x0001, 16);
    let outcome = capture.finish();
    assert_eq!(outcome.traffic, ["1 word: 0001 -> A=1"]);
    outcome.assert(Verdict::Clean, &["PASS: no violations"]);
}

#[test]
fn a_cut_frame_does_not_excuse_a_bad_word() {
    let mut capture = Capture::new(Replay::el5525(2), 10, "ENA=0 SCLK=0 SDI=0");
    shift(&mut capture, 0xFFFF, 16);
    capture.after(500, "ENA=1");
    assert_eq!(capture.finish().report.count(Rule::UndefinedWord), 1);
}

#[test]
fn violations_are_grouped_with_the_time_of_the_first() {
    let mut capture = Capture::new(Replay::el5525(1), 10, IDLE);
    for bits in [16, 15, 12] {
        frame(&mut capture, 0, bits);
    }
    let line =
        "ShortFrame, 2 times, first at 0.000034000 s: measured 15 clocks, required at least 16";
    capture
        .finish()
        .assert(Verdict::Failed, &[line, "FAIL: 1 rule broken; 1 warning"]);
}

#[test]
fn another_devices_traffic_is_not_a_pass() {
    let mut capture = Capture::new(Replay::el5525(1), 10, IDLE);
    shift(&mut capture, 1, 16);
    let line = "NOT CHECKED: no traffic reached the chip (ENA has 0 edges, SCLK has 32 edges, SDI has 1 edge)";
    capture.finish().assert(Verdict::NoTraffic, &[line]);
}

#[test]
fn an_sdo_that_is_stuck_differs() {
    let mut capture = Capture::new(Replay::el5525(1), 10, "ENA=1 SCLK=0 SDI=0 SDO=0");
    frame(&mut capture, 0x0A01_0A01, 32);
    // The three ones of the first word come out at clocks 21, 23 and 32.
    let line =
        "differs from the simulator's, 3 times, first at 0.000021500 s: captured 0, expected 1";
    capture.finish().assert(Verdict::Failed, &[line]);
}

#[test]
fn the_el5625s_own_pins_are_checked() {
    let mut capture = Capture::new(
        Replay::el5625(1),
        10,
        "ENA=1 SCLK=0 SDI=0 RESET=1 RD_WRBAR=1",
    );
    frame(&mut capture, 0x0001, 16);
    let outcome = capture.finish();
    assert_eq!(outcome.traffic, ["1 word: 0001 -> not taken"]);
    assert_eq!(outcome.report.count(Rule::WriteInReadMode), 1);
}

#[test]
fn an_external_oscillator_is_judged_from_its_first_whole_cycle() {
    for (half_period, violations) in [(10_000, 0), (6_000, 2)] {
        let mut capture = Capture::new(
            Replay::el5525(1),
            10,
            "ENA=1 SCLK=0 SDI=0 EXT_OSC=1 OSC_SELECT=1",
        );
        capture.after(10, "EXT_OSC=0");
        for level in [1, 0, 1, 0, 1] {
            capture.after(half_period, &format!("EXT_OSC={level}"));
        }
        let report = capture.finish().report;
        assert_eq!(report.count(Rule::OscillatorPeriod), violations);
        assert_eq!(
            report.count(Rule::OscillatorWidth) + report.count(Rule::OscillatorDuty),
            0
        );
    }
}

#[test]
fn pulses_of_one_sample_and_undefined_levels_get_warnings() {
    let mut capture = Capture::new(Replay::el5525(1), 500, "ENA=x SCLK=0 SDI=0");
    frame(&mut capture, 0, 16);
    let text = capture.finish().report.to_string();
    assert!(text.contains("SCLK has pulses of one sample"), "{text}");
    assert!(text.contains("ENA is x or z in places"), "{text}");
}

#[test]
fn spi_mode_1_is_no_pass_although_each_edge_is_too_coarse_to_judge() {
    let mut capture = Capture::new(Replay::el5525(1), 50, IDLE);
    // SDI idles high, and moves with each rise of SCLK.
    capture.after(1_000, "ENA=0").after(100, "SDI=1");
    for bit in (0..16).rev() {
        let edges = format!("SCLK=1 SDI={}", (0x0A55 >> bit) & 1);
        capture.after(500, &edges).after(500, "SCLK=0");
    }
    capture.after(500, "ENA=1");
    let outcome = capture.finish();
    outcome.assert(Verdict::Unreadable, &[]);
    assert!(outcome.says("as in SPI modes 1 and 2") && outcome.says("NOT CHECKED"));
}

#[test]
fn spi_mode_1_is_no_pass_if_only_some_changes_share_the_clocks_sample() {
    let mut capture = Capture::new(Replay::el5525(1), 20, IDLE);
    capture.after(1_000, "ENA=0");
    for bit in (0..16).rev() {
        let data = format!("SDI={}", (0x0A01 >> bit) & 1);
        match bit % 3 {
            0 => capture.after(500, &format!("SCLK=1 {data}")),
            _ => capture.after(500, "SCLK=1").after(20, &data),
        };
        capture.after(500, "SCLK=0");
    }
    capture.after(500, "ENA=1");
    capture.finish().assert(Verdict::Unreadable, &[]);
}

#[test]
fn several_periods_together_prove_a_clock_too_fast() {
    // The limit is 200 ns, and 7 periods of 160 ns are 280 ns short: far more than a sample.
    for (half_period, verdict) in [(80, Verdict::Failed), (100, Verdict::Clean)] {
        let mut capture = Capture::new(Replay::el5525(1), 40, IDLE);
        capture.after(1_000, "ENA=0");
        for _ in 0..16 {
            capture
                .after(half_period, "SCLK=1")
                .after(half_period, "SCLK=0");
        }
        capture.after(500, "ENA=1");
        let outcome = capture.finish();
        outcome.assert(verdict, &[]);
        assert_eq!(outcome.says("160 ns on average"), half_period == 80);
    }
}

#[test]
fn lost_words_and_a_still_data_line_get_warnings() {
    for (value, bits, warning) in [
        (0x0001_0402, 32, "A frame is longer than the chain"),
        (0, 16, "SDI never changes"),
    ] {
        let mut capture = Capture::new(Replay::el5525(1), 10, IDLE);
        frame(&mut capture, value, bits);
        let outcome = capture.finish();
        outcome.assert(Verdict::Clean, &["PASS: no violations; 1 warning"]);
        assert!(outcome.says(warning), "{}", outcome.report);
    }
}

#[test]
fn a_short_frame_fails_unless_its_clocks_may_have_been_lost() {
    // The sample period, the times for which SCLK is high and low, and the clocks.
    for (sample_ns, [high, low], clocks, verdict) in [
        (100, [100, 200], 15, Verdict::Failed),
        (500, [1_000, 1_000], 15, Verdict::Failed),
        (500, [500, 500], 15, Verdict::Failed),
        (500, [500, 1_000], 15, Verdict::NoTraffic),
        (500, [1_000, 1_000], 5, Verdict::NoTraffic),
        // This is too brief for 16 legal clocks.
        (500, [500, 500], 0, Verdict::Failed),
    ] {
        let mut capture = Capture::new(Replay::el5525(1), sample_ns, IDLE);
        capture.after(1_000, "ENA=0");
        for _ in 0..clocks {
            capture.after(low, "SCLK=1").after(high, "SCLK=0");
        }
        capture.after(low, "ENA=1");
        let report = capture.finish().report;
        assert_eq!(report.verdict(), verdict, "{report}");
        assert_eq!(
            report.count(Rule::ShortFrame) + report.too_coarse_count(Rule::ShortFrame),
            1
        );
    }
}

#[test]
fn a_strobe_that_becomes_undefined_breaks_no_rule() {
    let mut capture = Capture::new(Replay::el5525(1), 10, IDLE);
    frame(&mut capture, 0x0001, 16);
    capture
        .after(1_000, "ENA=0")
        .after(500, "SCLK=1")
        .after(20, "SCLK=x")
        .after(9_000, "SCLK=0 ENA=1");
    let outcome = capture.finish();
    outcome.assert(Verdict::Unreadable, &[]);
    assert!(
        outcome.says("because a line is x or z"),
        "{}",
        outcome.report
    );
}

#[test]
fn a_gap_forgets_the_state_and_keeps_the_findings() {
    let mut capture = Capture::new(Replay::el5525(1), 10, IDLE);
    frame(&mut capture, 0x0001, 16);
    frame(&mut capture, 0x0001, 16);
    capture
        .after(20, "ENA=0")
        .after(15, "SCLK=1")
        .after(20, "SCLK=0")
        .replay
        .gap();
    capture.after(5, "ENA=1");
    frame(&mut capture, 0x0400, 16);
    let outcome = capture.finish();
    outcome.assert(
        Verdict::Failed,
        &["FAIL: 1 rule broken; 1 rule too coarse to judge; 1 warning"],
    );
    assert!(outcome.says("A=? B=0 C=?"), "{}", outcome.report);
}

#[test]
fn an_exact_rate_settles_what_rounding_leaves_open() {
    // 12 samples at 133 MHz are 90.2 ns, so the pulse was under 97.8 ns.
    for (hz, counts) in [(None, (0, 9)), (Some(133e6), (1, 0))] {
        let mut capture = Capture::new(Replay::el5525(1), 9, IDLE);
        hz.inspect(|&hz| capture.replay.set_sample_rate_hz(hz));
        capture
            .after(1_000, "ENA=0")
            .after(500, "SCLK=1")
            .after(91, "SCLK=0");
        let report = capture.finish().report;
        assert_eq!(
            (report.count(Rule::ClockWidth), report.shortfall_ns()),
            counts
        );
    }
}

#[test]
fn a_selected_oscillator_that_stops_gets_a_warning() {
    // Each case is OSC_SELECT, how long EXT_OSC rests, and the change that ends the rest.
    for (select, rest_ns, then, warns) in [
        (1, 11_000_000, "", true),
        (1, 11_000_000, "EXT_OSC=1", true),
        (1, 11_000_000, "OSC_SELECT=0", true),
        (1, 9_000_000, "", false),
        (0, 11_000_000, "", false),
        (0, 11_000_000, "OSC_SELECT=1", false),
    ] {
        let pins = format!("{IDLE} EXT_OSC=0 OSC_SELECT={select}");
        let mut capture = Capture::new(Replay::el5525(1), 10, &pins);
        frame(&mut capture, 0x0A01, 16);
        capture.after(rest_ns, then);
        let says = capture.finish().says("EXT_OSC stands still");
        assert_eq!(says, warns, "{select}, {rest_ns} ns, {then}");
    }
}

#[test]
fn an_oscillator_that_cannot_be_checked_gets_a_warning() {
    // 9800 writes the EL5625's control register, and selects the internal oscillator.
    for (replay, pin, word, warns) in [
        (Replay::el5525(1), "", 0x0A01, true),
        (Replay::el5525(1), "OSC_SELECT=0", 0x0A01, false),
        (Replay::el5625(1), "RESET=1", 0x0A01, true),
        (Replay::el5625(1), "", 0x9800, false),
    ] {
        let mut capture = Capture::new(replay, 10, &format!("{IDLE} EXT_OSC=0 {pin}"));
        frame(&mut capture, word, 16);
        capture.after(1_000, "EXT_OSC=1").after(1_000, "EXT_OSC=0");
        let says = capture.finish().says("EXT_OSC is not checked");
        assert_eq!(says, warns, "{pin}, {word:04X}");
    }
}

#[test]
fn a_frame_that_never_ends_gets_a_warning_once_it_is_too_long() {
    for (clocks, warns) in [(16, false), (32, true)] {
        let mut capture = Capture::new(Replay::el5525(1), 10, IDLE);
        frame(&mut capture, 0x0A01, 16);
        capture.after(1_000, "ENA=0");
        shift(&mut capture, 0x0A01_0A01, clocks);
        assert_eq!(capture.finish().report.has_caveats(), warns, "{clocks}");
    }
}
