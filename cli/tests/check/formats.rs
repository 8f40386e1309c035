//! One capture, as different programs save it.

use crate::sessions::SESSIONS;
use crate::waveform::Waveform;
use crate::{check, check_with};

pub const OPTIONS: &str = "--chip el5525";
pub const TRAFFIC: &str = "0.000018000 s  1 word: 0A01 -> C=513\n";

/// One word at 1 MHz, with edges on a grid of 250 ns.
pub fn one_word() -> Waveform {
    let mut rows = vec![(0, vec![true, false, false])];
    for clock in 0..16 {
        let (start, bit) = (1_000 + clock * 1_000, (0x0A01 >> (15 - clock)) & 1 == 1);
        rows.extend([
            (start, vec![false, false, bit]),
            (start + 250, vec![false, true, bit]),
            (start + 750, vec![false, false, bit]),
        ]);
    }
    rows.extend([18_000, 19_000].map(|time| (time, vec![true, false, true])));
    Waveform {
        names: ["ENA", "SCLK", "SDI"].map(String::from).into(),
        rows: rows.into_iter().collect(),
    }
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    for text in [one_word().to_sigrok(10), one_word().to_saleae()] {
        let (clean, marked) = (check(&text, OPTIONS), format!("\u{FEFF}{text}"));
        clean.assert(0, TRAFFIC);
        let files = [
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            marked.into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace('\n', "\n\n").into(),
            text.trim_end().into(),
            [b"Platine f\xFCr Gamma, 2\n\n", text.as_bytes()].concat(),
        ];
        for file in files {
            assert_eq!(check(file, OPTIONS).out, clean.out);
        }
    }
}

#[test]
fn csv_is_read_as_analysers_and_spreadsheets_write_it() {
    let (word, seconds) = (one_word(), |ns| ns as f64 / 1e9);
    let files = [
        word.to_csv("Time[s]", ", ", |ns| format!("{:.15}", seconds(ns))),
        word.to_csv("Time [s]", ";", |ns| {
            format!("{:.9}", seconds(ns)).replace('.', ",")
        }),
        word.to_csv("\"Time (s)\"", ",", |ns| {
            format!("\"{:E}\"", seconds(ns)).replace('.', ",")
        }),
        word.to_csv("TIME [µs]", "\t", |ns| format!("{}", ns as f64 / 1e3)),
        word.to_csv("Time [s]", ",", |ns| {
            format!("2026-01-30T14:06:09.{ns:09}-0530")
        }),
        // Midnight, at the end of a leap February, falls in the capture.
        word.to_csv("Time [s]", ",", |ns| match ns.checked_sub(5_000) {
            None => format!("2028-02-29T23:59:59.{}Z", 999_995_000 + ns),
            Some(ns) => format!("2028-03-01T01:00:00.{ns:09}+01:00"),
        }),
        word.to_saleae()
            .replace('\n', ",,\n,,,\n")
            .replace(",1", ",1.0"),
    ];
    for file in files {
        check(file, OPTIONS).assert(0, TRAFFIC);
    }
}

#[test]
fn times_before_a_trigger_are_shown_as_the_analyser_shows_them() {
    let file = one_word().to_csv("Time [s]", ",", |ns| {
        format!("{:.9}", ns as f64 / 1e9 - 0.5)
    });
    check(file, OPTIONS).assert(0, "-0.499982000 s  1 word");
}

#[test]
fn vcd_is_read_in_any_timescale_and_layout() {
    let scaled = |timescale: &str, ticks: fn(u64) -> u64| {
        let mut word = one_word();
        word.rows = word
            .rows
            .into_iter()
            .map(|(ns, levels)| (ticks(ns), levels))
            .collect();
        word.to_vcd("META samplerate: 1000000000")
            .replace("1 ns", timescale)
    };
    let with_others = one_word().to_sigrok(10).replace(
        "$upscope",
        "$var real 64 a Analog $end\n$var wire 1 b spare $end\n$upscope",
    );
    let files = [
        scaled("10ns", |ns| ns / 10),
        scaled("100 ps", |ns| ns * 10),
        scaled("1 fs", |ns| ns * 1_000_000),
        one_word()
            .to_sigrok(10)
            .replace("#0 1! 0\" 0#", "$dumpvars\n1!\nb0 \"\n0#\n$end"),
        with_others.replace("#1000 ", "r3.3 a xb\n$comment a note $end\n#1000 "),
    ];
    for file in files {
        check(file, OPTIONS).assert(0, TRAFFIC);
    }
}

#[test]
fn vcd_is_read_as_simulators_and_sigrok_cli_write_it() {
    let vcd = one_word().to_sigrok(10);
    let other = vcd.replace("$upscope", "$var wire 3 a bus $end\n$upscope");
    let files = [
        other.replace("#0 ", "#0 bUW- a U! "),
        vcd.replace("1!", "H!").replace("0!", "L!"),
        vcd.replace(
            "#1250 ",
            "A0: -1.2500 V DC\nref: 3 V\nbus 1: 0.5 mV\n#1250 ",
        ),
        vcd.replace(
            "$upscope",
            "$scope module chip $end $var wire 1 ! ENA $end $upscope $end $upscope",
        ),
    ];
    for file in files {
        check(file, OPTIONS).assert(0, TRAFFIC);
    }
}

#[test]
fn a_name_may_have_spaces() {
    let mut word = one_word();
    word.names[0] = "chip select #2".into();
    for file in [word.to_sigrok(10), word.to_saleae()] {
        check_with(file, ["--chip", "el5525", "--pin", "ENA=chip select #2"]).assert(0, TRAFFIC);
    }
}

#[test]
fn a_bus_gives_a_channel_for_each_line() {
    let file = "$timescale 1 us $end $var wire 8 d D [7:0] $end $var wire 2 s RS[1:0] $end
        $var wire 1 w WR_N $end $enddefinitions $end
        #0 bz d b0 s 1w #10 b110101 d b10 s #20 0w #30 1w #40";
    check(file, "--chip mx82c171").assert(0, "write mask = 35");
}

#[test]
fn a_simulators_pulse_that_takes_no_time_is_seen() {
    let file = "$version display-chips 0.1.0 $end $timescale 1 ns $end $var wire 1 c CLK $end
        $var wire 1 d DIN $end $var wire 1 l LE $end $enddefinitions $end #0 0c 0d 0l #100 1l 0l #200";
    check(file, "--chip max6978").assert(1, "LeWidth, once, at 0.000000100 s: measured 0 ns");
}

#[test]
fn the_resolution_comes_from_the_option_the_file_or_the_edges() {
    // SCLK must be high for 100 ns.
    let short = one_word().shortened("SCLK", true, 50);
    let cases = [
        (short.to_sigrok(10), "", 1, "10 ns, sampled at 100 MHz"),
        (short.to_sigrok(50), "", 0, "50 ns, sampled at 20 MHz"),
        (
            short.to_sigrok(10),
            " --sample-rate 20MS/s",
            0,
            "50 ns, sampled at 20 MHz",
        ),
        (
            short.to_sigrok(10),
            " --sample-rate 24e6",
            1,
            "43 ns, sampled at 24 MHz",
        ),
        (short.to_saleae(), "", 2, "Give --sample-rate"),
        (
            short.to_saleae(),
            " --sample-rate 100MHz",
            1,
            "10 ns, sampled at 100 MHz",
        ),
    ];
    for (file, option, status, resolution) in cases {
        let run = check(file, &format!("{OPTIONS}{option}"));
        run.assert(status, resolution);
        assert_eq!(
            run.out.contains("too coarse to judge:\n  ClockWidth, once"),
            status != 1,
            "{}",
            run.out
        );
    }
}

#[test]
fn a_rate_whose_period_is_no_whole_number_of_nanoseconds_is_found() {
    let session = &SESSIONS[1];
    let waveform = session.waveform();
    for mhz in [12.0, 16.0, 24.0] {
        let next_sample = |ns| format!("{:.9}", (ns as f64 * mhz / 1e3).ceil() / mhz / 1e6);
        let run = check(
            waveform.to_csv("Time [s]", ",", next_sample),
            session.options,
        );
        run.assert(0, &format!("its edges fit {mhz} MHz"));
    }
}
