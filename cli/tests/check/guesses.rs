//! What a file does not show decides no verdict.

use crate::analyser::{Format, Sampled};
use crate::check;
use crate::formats::{OPTIONS, TRAFFIC, one_word};
use crate::sessions::SESSIONS;

#[test]
fn a_rate_in_the_comments_settles_what_the_edges_leave_open() {
    // These edges are also those of a capture at 20 MHz, which is too coarse for the 50 ns pulse.
    let csv = one_word().shortened("SCLK", true, 50).to_saleae();
    check(&csv, OPTIONS).assert(2, "Give --sample-rate");
    for comment in [
        "; Sample rate: 100 MHz",
        "#Sample rate: 1e+08Hz",
        "\"Sampling rate\",62.5 MS/s,,",
        "Samplerate: 62,5 MHz;;",
    ] {
        check(format!("{comment}\n{csv}"), OPTIONS).assert(1, "ClockWidth");
    }
}

#[test]
fn a_time_that_only_rounding_could_make_legal_is_no_pass() {
    // With odd times, the file may have been sampled at 1 GHz, or at 333 MHz and rounded.
    let word = one_word()
        .retimed(|ns| ns + (ns / 250).pow(2) % 23)
        .shortened("SCLK", true, 97);
    check(word.to_saleae(), OPTIONS).assert(2, "Give --sample-rate");
    check(word.to_saleae(), "--chip el5525 --sample-rate 1GHz").assert(1, "measured 97 ns");
}

#[test]
fn any_rate_is_found_from_the_edges() {
    let waveform = SESSIONS[1].waveform();
    for mhz in [18, 27, 36, 72, 133] {
        let file = Sampled::new(&waveform, mhz * 1_000_000, 0.3).save(Format::CsvWithoutRate);
        check(file, SESSIONS[1].options).assert(0, &format!("its edges fit {mhz} MHz"));
    }
}

#[test]
fn times_that_have_lost_digits_are_not_checked() {
    // Zeros that a spreadsheet adds bring no digit back.
    for zeros in ["", "000"] {
        let file = one_word().to_csv("Time [s]", ",", |ns| {
            format!("123.{:06}{zeros}", ns / 1_000)
        });
        for options in [OPTIONS, "--chip el5525 --sample-rate 24MHz"] {
            let run = check(&file, options);
            run.assert(2, "have lost digits");
            assert!(run.out.contains("NOT CHECKED"), "{}", run.out);
        }
    }
}

#[test]
fn a_gap_is_like_the_end_of_one_capture_and_the_start_of_another() {
    let mut words = one_word();
    words.rows.extend(one_word().retimed(|ns| ns + 20_000).rows);
    let csv = words
        .to_saleae()
        .replace("0.000025000,0,0,1", "0.000025000,X,X,X");
    let vcd = words.to_sigrok(10).replace(
        "#25000 ",
        "#24900 $dumpoff x! x\" x# $end #25000 $dumpon 0! 0\" $end ",
    );
    for file in [csv, vcd] {
        let run = check(file, OPTIONS);
        run.assert(0, TRAFFIC);
        run.assert(0, "a gap begins inside a frame, after 4 clocks");
        run.assert(0, "of a frame that began before the end of a gap -> ?");
        run.assert(0, "The capture has a gap");
    }
}
