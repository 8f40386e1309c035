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
}

#[test]
fn a_flipped_bit_never_hides_a_fault() {
    let faulty = one_word().shortened("SCLK", true, 41);
    let faulty = Sampled::new(&faulty, 100_000_000, 0.0);
    let good = Sampled::new(&one_word(), 100_000_000, 0.0);
    let chunks = [
        ("logic-1-1", &good.samples()[..]),
        ("logic-1-2", &faulty.samples()),
    ];
    let whole = session("2", &good.metadata(), &chunks);
    check(&whole, OPTIONS).assert(1, "ClockWidth");

    let last_name = whole.windows(9).rposition(|name| name == b"logic-1-2");
    let mut renamed = whole.clone();
    renamed[last_name.unwrap()] ^= 1;
    check(renamed, OPTIONS).assert(
        2,
        r#"damaged: its member "logic-1-2" is listed as "mogic-1-2""#,
    );

    // The directory at the end is the part that has no checksum.
    let directory = whole.windows(4).position(|bytes| bytes == b"PK\x01\x02");
    for byte in directory.unwrap()..whole.len() {
        let mut file = whole.clone();
        file[byte] ^= 1 << (byte % 8);
        let run = check(file, OPTIONS);
        assert!(matches!(run.status, 1 | 2), "byte {byte}: {}", run.out);
    }
    // The directory's last record counts the members twice, at its bytes 8 and 10.
    let mut unlisted = whole.clone();
    let last_record = whole.len() - 22;
    (unlisted[last_record + 8], unlisted[last_record + 10]) = (3, 3);
    check(unlisted, OPTIONS).assert(2, "leaves out the member");
}

#[test]
fn the_option_overrules_the_rate_of_a_file_that_only_counts_samples() {
    let metadata = word().metadata().replace("24000000", "24");
    let rows = String::from_utf8(word().save(Format::SigrokRows)).unwrap();
    let files = [
        session("2", &metadata, &[("logic-1-1", &word().samples())]),
        rows.replace("24 MHz", "24 Hz").into(),
    ];
    for file in files {
        check(&file, OPTIONS).assert(0, "18.000000000 s  1 word");
        let run = check(&file, "--chip el5525 --sample-rate 24MHz");
        run.assert(0, TRAFFIC);
        run.assert(0, "Warning: the file states a sample rate of 24 Hz");
        check(&file, "--chip el5525 --sample-rate 24MHz --strict").assert(1, "24 Hz overruled");
    }
    check(
        word().save(Format::Session),
        "--chip el5525 --sample-rate 24MHz --strict",
    )
    .assert(0, "PASS: no violations\n");
}

#[test]
fn a_channel_that_is_not_checked_changes_nothing() {
    let (metadata, samples) = (word().metadata(), word().samples());
    let mut busy = samples.clone();
    busy.iter_mut().step_by(4).for_each(|byte| *byte ^= 1);
    let [idle, busy] = [samples, busy]
        .map(|samples| check(session("2", &metadata, &[("logic-1-1", &samples)]), OPTIONS));
    busy.assert(0, TRAFFIC);
    assert_eq!(busy.out, idle.out);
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
    // The checksum covers the samples that are checked, even if the window ends inside their chunk.
    let mut file = file.clone();
    file[entry + 16] ^= 1;
    check(file, "--chip el5525 --to 22us").assert(2, "the samples are damaged");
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
    // A spreadsheet takes the list of channels for cells, or for one cell, and pads the line.
    for (separator, names) in [
        (";", "\"; Channels (3/16): ENA\"; SCLK; SDI"),
        (";", "\"; Channels (3/16): ENA, SCLK, SDI\";;"),
        ("\t", "; Channels (3/16): ENA\t SCLK\t SDI\t"),
        ("\t", "\"; Channels (3/16): ENA, SCLK, SDI\"\t\t"),
        (",", "; Channels (3/16): ENA,\" SCLK\",\" SDI\",,"),
    ] {
        let rest = rows.split_once('\n').unwrap().1.replace(',', separator);
        check(format!("{names}\n{rest}"), OPTIONS).assert(0, TRAFFIC);
    }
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
