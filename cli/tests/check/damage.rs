//! Files that are broken, or are something else.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::boards::seeded;
use crate::check;
use crate::formats::{OPTIONS, one_word};
use crate::sessions::SESSIONS;
use crate::waveform::Waveform;

#[test]
fn each_kind_of_damage_gets_its_line_and_cause() {
    // Line 13 of the VCD is the first row, and line 2 of the CSV.
    let (vcd, csv) = (one_word().to_sigrok(10), one_word().to_saleae());
    let long = "1".repeat(2 << 20);
    let cases = [
        (String::new(), "the file is empty"),
        ("PK\x03\x04".into(), "Export the capture as VCD or CSV"),
        ("0,1,0,0\n1,0,0,0\n".into(), "neither VCD"),
        (vcd[..200].into(), "no $enddefinitions"),
        (vcd.replace("$timescale 1 ns $end", ""), "no $timescale"),
        (vcd.replace("1 ns", "0 ns"), "line 6: expected a $timescale"),
        (
            vcd.replace("#1250 ", "#125 "),
            "line 15: the time goes back from 1000 ns to 125 ns",
        ),
        (
            vcd.replace("#1250 ", "#1250 1~ "),
            "line 15: no $var has the code ~",
        ),
        (
            vcd.replace("#1250 ", "#12S0 "),
            "line 15: this is not valid VCD",
        ),
        (
            vcd.replace("#19000", "#18446744073709551615"),
            "more than 1000000 s from zero",
        ),
        (format!("{vcd}$comment {long}"), "over 1 MiB"),
        (format!("$comment {long}"), "over 1 MiB"),
        ("$scope module deep $end\n".repeat(100), "over 256 bytes"),
        (
            csv.replace("0.000001250,0,1,0", "0.000001250,0,3.3,0"),
            "line 4: SCLK: \"3.3\" is not a logic level",
        ),
        (
            csv.replace("0.000001250,0,1,0", "0.000001250,0,1"),
            "line 4: the header has 4 cells, and this row has 3",
        ),
        (
            csv.replace("0.000001250", "0,000001250"),
            "line 4: the header has 4 cells, and this row has 5",
        ),
        (
            csv.replace("0.000001250", "inf").replace('\n', "\r\n\r\n"),
            "line 7: \"inf\" is not a time",
        ),
        (
            format!("A title\n{}", csv.replace("0.000001250", "0")),
            "line 5: the time goes back",
        ),
        (
            csv.replace("Time [s]", "Time"),
            "line 2: The time column has no unit",
        ),
        (
            csv.replace("ENA,SCLK,SDI", "ENA,Time [s],SCLK"),
            "a time column of its own. Export",
        ),
        (
            format!("; Sample rate: 4 MHz\n{}", csv.replace("Time [s]", "t")),
            "every column must be a digital channel",
        ),
        (format!("{csv}\"{long}"), "a quote is not closed"),
    ];
    for (file, message) in cases {
        check(file, OPTIONS).assert(2, message);
    }
}

#[test]
fn a_name_cannot_command_the_terminal() {
    let run = check("Time [s],\x1B[2Jwiped\n0,1\n", OPTIONS);
    run.assert(2, "\u{FFFD}[2Jwiped");
    check("Time [s],a\u{202E}b\n0,1\n", OPTIONS).assert(2, "\"a\u{FFFD}b\"");
}

#[test]
fn a_long_name_is_cut_short() {
    let long = "n".repeat(900_000);
    let files = [
        format!("Time [s],{long}\n0,1\n"),
        format!("Time [s],ENA{},SCLK,SDI\n0,2,0,0\n", "_".repeat(900_000)),
    ];
    for file in files {
        let run = check(file, OPTIONS);
        run.assert(2, "...");
        assert!(run.out.len() + run.error.len() < 1_000);
    }
}

#[test]
fn random_damage_gets_a_verdict_or_an_error() {
    let scraps = [
        "",
        "\n",
        " ",
        "#",
        "$end",
        "$var",
        "\"",
        ",",
        "-",
        "x",
        "b",
        "e99",
        "99999999999",
        "é",
        "\0",
    ];
    for session in &SESSIONS {
        let waveform = session.waveform();
        let waveform = waveform.cut(0, *waveform.rows.keys().take(150).next_back().unwrap());
        let files = [waveform.to_sigrok(1), waveform.to_saleae()];
        let edits = vec((any::<Index>(), 0..20usize, select(scraps.to_vec())), 1..4);
        let property = |(format, edits): (usize, Vec<(Index, usize, &str)>)| {
            let mut file = files[format].clone().into_bytes();
            for (place, length, scrap) in edits {
                let start = place.index(file.len());
                file.splice(start..file.len().min(start + length), scrap.bytes());
            }
            let run = check(file, session.options);
            prop_assert!(
                run.status < 2 || run.error.starts_with("error: "),
                "{}",
                run.error
            );
            Ok(())
        };
        seeded(30).run(&(0..2usize, edits), property).unwrap();
    }
}

#[test]
fn random_edges_get_a_verdict() {
    for session in &SESSIONS {
        let names = session.waveform().names;
        let steps = vec((0..33u32, 0..names.len(), 0..names.len()), 300);
        let property = |(period_ns, steps): (u64, Vec<(u32, usize, usize)>)| {
            let (mut now, mut levels) = (0, vec![false; names.len()]);
            let rows = steps.into_iter().map(|(exponent, toggled, cleared)| {
                now += 1 << exponent;
                levels[toggled] ^= true;
                levels[cleared] &= exponent % 4 > 0;
                (now, levels.clone())
            });
            let waveform = Waveform {
                names: names.clone(),
                rows: rows.collect(),
            };
            let run = check(waveform.to_sigrok(period_ns), session.options);
            prop_assert!(
                run.status < 2 || run.error.contains("no traffic"),
                "{}",
                run.error
            );
            Ok(())
        };
        seeded(12)
            .run(
                &(select(vec![1, 40, 100_000, 500_000_000]), steps),
                property,
            )
            .unwrap();
    }
}
