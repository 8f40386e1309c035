//! Captures of all five chips, as the drivers drive them.

use std::fs;
use std::path::Path;

use display_chips::sim::Reading;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::check;
use crate::sessions::{SESSIONS, Session};
use crate::waveform::Waveform;

pub fn seeded(cases: u32) -> TestRunner {
    TestRunner::new(Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })
}

fn assert_fails_once_shortened(session: &Session, waveform: &Waveform) {
    let (pin, level, width_ns, rule) = session.short_pulse;
    let shortened = waveform.shortened(pin, level, width_ns);
    for file in [shortened.to_sigrok(1), shortened.to_saleae()] {
        check(file, session.options).assert(1, &format!("Violations:\n  {rule}, once, at "));
    }
}

#[test]
fn the_drivers_pass_in_each_format() {
    for session in &SESSIONS {
        let own = check(session.record(&[]), session.options);
        own.assert(0, session.result);
        assert!(own.out.ends_with("\nPASS: no violations\n"), "{}", own.out);
        let waveform = session.waveform();
        for file in [waveform.to_sigrok(1), waveform.to_saleae()] {
            check(file, session.options).assert(0, session.result);
        }
    }
}

#[test]
fn a_shortened_pulse_fails() {
    for session in &SESSIONS {
        assert_fails_once_shortened(session, &session.waveform());
    }
}

#[test]
#[ignore = "reads the files of `cargo run --example tour --features sim`"]
fn the_tour_passes_and_fails_once_a_pulse_is_shortened() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/examples");
    for session in &SESSIONS {
        let vcd = fs::read_to_string(folder.join(session.chip).with_extension("vcd")).unwrap();
        check(&vcd, session.options).assert(0, "\nPASS: no violations\n");
        assert_fails_once_shortened(session, &Waveform::parse(&vcd));
    }
}

#[test]
fn a_scan_with_an_open_led_finds_the_reading_that_the_chip_plays() {
    let leds = &SESSIONS[4];
    check(leds.record(&[]), leds.options).assert(0, "StatusOfNewPattern does not fit");
    check(leds.record(Reading::ALL), leds.options).assert(0, "StatusOfNewPattern fits");
}

#[test]
fn a_legal_board_never_fails_however_it_is_sampled_and_cut() {
    for session in &SESSIONS {
        let waveform = session.waveform();
        let times: Vec<u64> = waveform.rows.keys().copied().collect();
        let cases = (
            1..=session.coarsest_ns,
            0..1_000u64,
            0..times.len(),
            0..times.len(),
        );
        let property = |(period, phase, first, last): (u64, u64, usize, usize)| {
            let cut = waveform.cut(times[first.min(last)] + 3, times[first.max(last)] + 7);
            let run = check(
                cut.sampled(period, phase % period).to_sigrok(period),
                session.options,
            );
            prop_assert!(
                run.status == 0 || run.error.contains("no traffic"),
                "{}{}",
                run.out,
                run.error
            );
            Ok(())
        };
        seeded(24).run(&cases, property).unwrap();
    }
}

#[test]
fn a_chain_of_the_wrong_length_is_found_out_by_its_output() {
    check(SESSIONS[0].record(&[]), "--chip el5525").assert(1, "the chip's output differs");
    check(SESSIONS[4].record(&[]), "--chip max6978 --chips 2")
        .assert(1, "no reading of the datasheet fits");
}

#[test]
fn no_traffic_is_not_a_pass() {
    for session in &SESSIONS {
        let run = check(session.waveform().cut(0, 10).to_saleae(), session.options);
        run.assert(2, "has no traffic for this chip");
        assert!(run.out.contains("NOT CHECKED"), "{}", run.out);
    }
}
