//! `--from`, `--to`, `--ignore-under` and `--strict`, and what the last line admits of them.

use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::check;
use crate::formats::{OPTIONS, TRAFFIC, one_word};
use crate::waveform::Waveform;

/// One word, with a pulse on a pin.
fn with_pulse(pin: usize, start_ns: u64, width_ns: u64) -> Waveform {
    let mut word = one_word();
    let levels = word.rows.range(..start_ns).next_back().unwrap().1.clone();
    word.rows.insert(start_ns + width_ns, levels.clone());
    word.rows.entry(start_ns).or_insert(levels)[pin] ^= true;
    word
}

#[track_caller]
fn assert_last_line(file: &str, options: &str, status: i32, line: &str) {
    let run = check(file, format!("{OPTIONS} {options}").trim());
    assert_eq!(
        (run.status, run.out.lines().last()),
        (status, Some(line)),
        "{}",
        run.out
    );
}

#[test]
fn a_window_leaves_out_a_fault_and_says_so() {
    let (early, late) = (
        with_pulse(0, 200, 100).to_sigrok(10),
        with_pulse(0, 18_500, 100).to_sigrok(10),
    );
    check(&early, OPTIONS).assert(1, "ShortFrame");
    assert_last_line(
        &early,
        "--from 0.5us",
        0,
        "PASS: no violations; checked only from 500 ns",
    );
    assert_last_line(
        &late,
        "--from -1ms --to 0.0000184 --strict",
        0,
        "PASS: no violations; checked only from -1 ms up to 18.4 µs",
    );
    // An edge at either end is inside.
    check(&early, "--chip el5525 --from 200ns").assert(1, "ShortFrame");
    check(&late, "--chip el5525 --to 18.6us").assert(1, "ShortFrame");
}

#[test]
fn a_window_without_a_whole_frame_is_no_pass() {
    for window in ["--from 5us", "--to 17us", "--from 1s", "--to -1s"] {
        check(one_word().to_sigrok(10), &format!("{OPTIONS} {window}")).assert(2, "no whole frame");
    }
}

#[test]
fn a_window_outside_the_capture_says_where_the_capture_is() {
    for (window, cause) in [
        ("--from 1s", "It ends at 19 µs, which is before --from"),
        ("--to -1s", "It begins at 0 s, which is after --to"),
    ] {
        let run = check(one_word().to_sigrok(10), &format!("{OPTIONS} {window}"));
        run.assert(2, cause);
        assert!(
            run.out
                .contains("Resolution: none, because no sample was checked")
        );
    }
}

#[test]
fn garbage_at_either_end_gets_a_window_that_leaves_it_out() {
    let mut random = SmallRng::seed_from_u64(1);
    for (option, garbage_ns, word_ns) in [("--to", 19_000, 0), ("--from", 0, 3_000)].repeat(10) {
        let mut capture = one_word().retimed(|ns| ns + word_ns);
        for sample in 0..60 {
            let levels = random.random::<[bool; 3]>().into();
            capture.rows.insert(garbage_ns + sample * 50, levels);
        }
        let file = capture.to_sigrok(50);
        let out = check(&file, OPTIONS).out;
        assert!(!out.contains("Sample faster"), "{out}");
        let (_, advice) = out
            .split_once(&format!("leave it out with {option} "))
            .expect(&out);
        let time = advice.split_inclusive('s').next().unwrap();
        check(&file, &format!("{OPTIONS} {option} {time} --strict")).assert(0, "C=513");
    }
}

#[test]
fn traffic_that_is_sampled_too_slowly_throughout_is_not_taken_for_garbage() {
    let mut words = one_word();
    words.rows.extend(one_word().retimed(|ns| ns + 20_000).rows);
    let out = check(words.sampled(400, 0).to_sigrok(400), OPTIONS).out;
    assert!(
        out.contains("Sample faster") && !out.contains("--to"),
        "{out}"
    );
}

#[test]
fn a_spike_is_named_and_can_be_dropped_but_not_hidden() {
    let file = with_pulse(0, 9_100, 4).to_sigrok(4);
    check(&file, OPTIONS).assert(1, "ENA has a spike of 4 ns, once, at 0.000009100 s");
    check(&file, "--chip el5525 --ignore-under 4ns").assert(1, "ShortFrame");
    let run = check(&file, "--chip el5525 --ignore-under 5ns");
    run.assert(0, TRAFFIC);
    run.assert(0, "Ignored: 1 spike on ENA, first at 9.1 µs");
    assert_last_line(
        &file,
        "--ignore-under 200ns",
        0,
        "PASS: no violations; 1 spike under 200 ns ignored",
    );
    assert_last_line(
        &file,
        "--ignore-under 5ns --strict",
        1,
        "FAIL: --strict allows no doubt; no violations; 1 spike under 5 ns ignored",
    );
}

#[test]
fn dropping_spikes_moves_no_other_edge() {
    // SDI changes 5 ns before SCLK rises, which is inside the 20 ns.
    let mut word = one_word();
    word.rows.get_mut(&5_000).unwrap()[2] = false;
    word.rows.insert(5_245, vec![false, false, true]);
    let plain = check(word.to_sigrok(1), OPTIONS);
    plain.assert(1, "measured 5 ns");
    assert_eq!(
        check(word.to_sigrok(1), "--chip el5525 --ignore-under 20ns").out,
        plain.out
    );
}

#[test]
fn strict_fails_a_warning_and_a_rule_that_was_not_judged() {
    let close = one_word().shortened("SCLK", true, 100).to_sigrok(10);
    let mut zeros = one_word();
    zeros.rows.values_mut().for_each(|levels| levels[2] = false);
    for (file, doubt) in [
        (close, "1 rule too coarse to judge"),
        (zeros.to_sigrok(10), "1 warning"),
    ] {
        assert_last_line(&file, "", 0, &format!("PASS: no violations; {doubt}"));
        assert_last_line(
            &file,
            "--strict",
            1,
            &format!("FAIL: --strict allows no doubt; no violations; {doubt}"),
        );
    }
    assert_last_line(
        &one_word().to_sigrok(10),
        "--strict",
        0,
        "PASS: no violations",
    );
    check(
        one_word().cut(0, 10).to_sigrok(10),
        "--chip el5525 --strict",
    )
    .assert(2, "no traffic");
}
