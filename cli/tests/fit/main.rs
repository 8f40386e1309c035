//! `display-chips table`, `fit` and `tune`, run as users run them, on synthetic panels.

mod files;
mod history;
mod lightness;
mod limit;
#[path = "../../../tests/common/manual.rs"]
mod manual;
mod options;
mod panels;
mod ramp_files;
mod ramps;
mod rounds;
mod summary;
mod table_files;
mod tables;
mod tuning;
mod units;

use std::process::Command;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tempfile::TempDir;

const CHIP: &str = "--chip el5625 --refl 1 --refh 15";
const ACCURACY_PAGE: &str = "../docs/accuracy.md";
const BOARD: &str = "--chip el5625 --refl 1 --refh 15 --centre 8";

/// A normally black panel whose light rises in a straight line from 1 V to 5 V: volts, and share.
fn ramp() -> impl DoubleEndedIterator<Item = (f64, f64)> {
    (0..=48).map(|step| {
        let volts = f64::from(step) / 8.0;
        (volts, ((volts - 1.0) / 4.0).clamp(0.0, 1.0))
    })
}

fn rows(row: impl Fn(f64, f64) -> String) -> String {
    ramp().map(|(v, t)| row(v, t) + "\n").collect()
}

fn clean() -> String {
    "volts,transmission\n".to_owned() + &rows(|v, t| format!("{v},{t}"))
}

struct Run {
    status: Option<i32>,
    stdout: String,
    stdout_bytes: Vec<u8>,
    stderr: String,
    folder: TempDir,
}

fn run(command: &str, files: &[(&str, &[u8])], options: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (name, file) in files {
        std::fs::write(folder.path().join(name), file).unwrap();
    }
    let output = Command::new(env!("CARGO_BIN_EXE_display-chips"))
        .current_dir(&folder)
        .args([command, files[0].0])
        .args(options.split_whitespace())
        .output()
        .unwrap();
    Run {
        status: output.status.code(),
        stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
        stdout_bytes: output.stdout,
        stderr: String::from_utf8(output.stderr).unwrap(),
        folder,
    }
}

/// With each tap on the target, so that the codes can be calculated.
fn fit_named(name: &str, file: impl AsRef<[u8]>, options: &str) -> Run {
    let options = format!("--exact-taps {options}");
    run("fit", &[(name, file.as_ref())], &options)
}

fn fit(file: impl AsRef<[u8]>, options: &str) -> Run {
    fit_named("sweep.csv", file, &format!("{BOARD} {options}"))
}

fn best_fit(file: &str, options: &str) -> Run {
    let options = format!("{BOARD} {options}");
    run("fit", &[("sweep.csv", file.as_bytes())], &options)
}

fn tune(ramp: impl AsRef<[u8]>, loaded: impl AsRef<[u8]>, options: &str) -> Run {
    let options = format!("{CHIP} --loaded table {options}");
    let files = [("ramp", ramp.as_ref()), ("table", loaded.as_ref())];
    run("tune", &files, &options)
}

fn table(file: impl AsRef<[u8]>, options: &str) -> Run {
    run(
        "table",
        &[("table", file.as_ref())],
        &format!("{CHIP} {options}"),
    )
}

/// The EL5625's code for a voltage, between 1 V and 15 V.
fn code(volts: f64) -> u16 {
    ((volts - 1.0) / 14.0 * 2048.0).round() as u16
}

fn percent(share: f64) -> String {
    format!("{} %", (share * 1e3).round() / 10.0)
}

/// For the manual. The worst of only a few results says little.
fn worst_of(error: f64, results: usize) -> String {
    match results {
        ..16 => "too few results".to_owned(),
        _ => format!("{error:.1} L\\*"),
    }
}

fn seeded() -> ProptestConfig {
    ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// `file` with up to seven of its bytes changed.
fn damaged(file: String) -> impl Strategy<Value = Vec<u8>> {
    let likely = prop::sample::select(b"0123456789,.-\n /*#()[]H%".to_vec());
    let change = (0..file.len(), prop_oneof![any::<u8>(), likely]);
    prop::collection::vec(change, 1..8).prop_map(move |changes| {
        let mut file = file.clone().into_bytes();
        changes.into_iter().for_each(|(at, byte)| file[at] = byte);
        file
    })
}

impl Run {
    #[track_caller]
    fn codes(&self) -> Vec<u16> {
        assert!(matches!(self.status, Some(0 | 1 | 3)), "{}", self.stderr);
        let lines = self.stdout.lines();
        let entries = lines.filter_map(|line| line.split_once("Code::new(")?.1.split_once(')'));
        entries.map(|(code, _)| code.parse().unwrap()).collect()
    }

    /// The number that follows `label` on standard error.
    #[track_caller]
    fn figure(&self, label: &str) -> f64 {
        let (_, rest) = self.stderr.split_once(label).expect(&self.stderr);
        rest.split([' ', ':', '\n'])
            .next()
            .unwrap()
            .parse()
            .unwrap()
    }

    #[track_caller]
    fn assert_says(&self, words: &str) {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        assert!(self.stderr.contains(words), "{}", self.stderr);
    }

    #[track_caller]
    fn assert_refused(&self, cause: &str) {
        assert_eq!((self.status, &*self.stdout), (Some(2), ""));
        assert!(self.stderr.contains(cause), "{}", self.stderr);
    }
}

/// The ramp's codes from channel A down, between 1 V and 15 V, for taps of grey share and centre.
fn ramp_codes(taps: &[(f64, f64)], gamma: f64, steps: f64) -> Vec<u16> {
    let drive = |share: f64| 1.0 + 4.0 * share.powf(gamma);
    let above = (taps.iter().rev()).map(|&(share, centre)| centre + drive(share));
    let below = taps.iter().map(|&(share, centre)| centre - drive(share));
    let code = |volts: f64| ((volts - 1.0) / 14.0 * steps).round() as u16;
    above.chain(below).map(code).collect()
}

fn taps(greys: &[u16], white: f64) -> Vec<(f64, f64)> {
    let tap = |&grey| (f64::from(grey) / white, 8.0);
    greys.iter().map(tap).collect()
}

const GREYS: [u16; 9] = [0, 16, 32, 64, 128, 192, 224, 240, 255];

fn default_codes() -> Vec<u16> {
    ramp_codes(&taps(&GREYS, 255.0), 2.2, 2048.0)
}
