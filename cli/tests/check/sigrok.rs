//! sigrok's session files, and its CSV.

use crate::analyser::{Format, Sampled, archive};
use crate::check;
use crate::formats::{OPTIONS, TRAFFIC, one_word};

fn word() -> Sampled {
    Sampled::new(&one_word(), 24_000_000, 0.0)
}

fn session(version: &str, metadata: &str, chunks: &[(&str, &[u8])]) -> Vec<u8> {
    archive(
        &[
            &[
                ("version", version.as_bytes()),
                ("metadata", metadata.as_bytes()),
            ],
            chunks,
        ]
        .concat(),
    )
}

#[test]
fn a_session_is_read_in_either_version_and_in_the_order_of_its_chunks() {
    let (metadata, samples) = (word().metadata(), word().samples());
    let names: Vec<_> = (1..=12).map(|number| format!("logic-1-{number}")).collect();
    let mut chunks: Vec<_> = names
        .iter()
        .map(String::as_str)
        .zip(samples.chunks(80))
        .collect();
    chunks.push(("analog-1-17-1", &[0xFF; 64]));
    chunks.sort();
    let low_bytes: Vec<_> = samples.iter().copied().step_by(2).collect();
    let wide: Vec<_> = low_bytes.iter().flat_map(|&byte| [byte, 0, 0xFF]).collect();
    let files = [
        session(
            "2",
            &format!("{metadata}total analog=1\nanalog17=SDO\n"),
            &chunks,
        ),
        session(
            "1",
            &metadata.replace('=', " = ").replace("= 2\n", "= 1\n"),
            &[("logic-1", &low_bytes)],
        ),
        session(
            "2",
            &metadata.replace("unitsize=2", "unitsize=3"),
            &[("logic-1-1", &wide)],
        ),
    ];
    for file in files {
        let run = check(file, OPTIONS);
        run.assert(0, TRAFFIC);
        run.assert(0, "not checked: SDO");
    }
}

#[test]
fn a_damaged_session_gets_its_cause() {
    let (metadata, samples) = (word().metadata(), word().samples());
    let one = [("logic-1-1", &samples[..])];
    let whole = session("2", &metadata, &one);
    let cases = [
        (whole[..whole.len() - 30].into(), "not a whole .sr file"),
        (
            archive(&[("meta.json", b"{}")]),
            "Export the capture as VCD or CSV",
        ),
        (session("3", &metadata, &one), "version \"3\""),
        (
            session("2", "[device 1]\ntotal analog=1", &[]),
            "no logic channels",
        ),
        (
            session("2", &metadata.replace("size=2", "size=0"), &one),
            "expected a unitsize",
        ),
        (
            session("2", &metadata.replace("24000000", "0"), &one),
            "Give --sample-rate",
        ),
        (session("2", &"\n".repeat(1 << 20), &one), "over 1 MiB"),
        (
            session("2", &metadata, &[one[0], ("logic-1-3", &samples)]),
            "\"logic-1-2\" are missing",
        ),
        (
            session("2", &metadata, &[("logic-1-1", &samples[1..])]),
            "ends inside a sample",
        ),
    ];
    for (file, message) in cases {
        check(file, OPTIONS).assert(2, message);
    }
    check(whole, "--chip el5525 --sample-rate 1MHz").assert(2, "would falsify its times");
}

#[test]
fn the_archives_own_figures_are_checked() {
    let (metadata, samples) = (word().metadata(), word().samples());
    let file = session(
        "2",
        &metadata,
        &[("logic-1-1", &samples), ("logic-1-2", &samples)],
    );
    // In a member's entry in the directory, the checksum is at byte 16 and the unpacked size at 24.
    let entry = file
        .windows(4)
        .rposition(|bytes| bytes == b"PK\x01\x02")
        .unwrap();
    for (offset, value, message) in [
        (24, u32::MAX - 1, "unpack to over 4 GiB"),
        (24, 2, "more than the archive says"),
        (16, 0, "the samples are damaged"),
    ] {
        let mut file = file.clone();
        file[entry + offset..][..4].copy_from_slice(&value.to_le_bytes());
        check(file, OPTIONS).assert(2, message);
    }
}

#[test]
fn csv_without_times_needs_a_rate_from_the_file_or_the_option() {
    let rows = String::from_utf8(word().save(Format::SigrokRows)).unwrap();
    check(&rows, OPTIONS).assert(0, TRAFFIC);
    check(
        rows.replace("; Samplerate: 24 MHz", "META samplerate: 24000000"),
        OPTIONS,
    )
    .assert(0, TRAFFIC);
    let plain = format!(
        "ENA,SCLK,SDI{}",
        rows.split_once("logic,logic,logic").unwrap().1
    );
    check(&plain, OPTIONS).assert(2, "Give --sample-rate");
    check(&plain, "--chip el5525 --sample-rate 24MHz").assert(0, TRAFFIC);
}

#[test]
fn sigroks_times_are_read_as_each_version_rounds_them() {
    let samples = one_word().retimed(|ns| ns * 24 / 1_000);
    let file = |heading, time: fn(u64) -> u64| {
        let rows = samples.to_csv(heading, ",", |sample| time(sample).to_string());
        format!("; Samplerate: 24 MHz\n{rows}")
    };
    check(file("nanoseconds", |sample| sample * 125 / 3), OPTIONS).assert(0, TRAFFIC);
    check(file("Sample", |sample| sample), OPTIONS).assert(0, TRAFFIC);
    check(file("Time", |sample| (sample + 1) * 41), OPTIONS).assert(0, "0.000018042 s  1 word");
    check(file("Time", |sample| sample), OPTIONS).assert(2, "has no unit");
}
