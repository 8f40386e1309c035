//! `display-chips fit` and `tune`, run as users run them, on synthetic panels.

mod files;
mod lightness;
mod options;
mod panels;
mod ramps;
mod summary;
mod tuning;
mod units;

use std::process::Command;

use tempfile::TempDir;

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
        stdout: String::from_utf8(output.stdout).unwrap(),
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
    let options = format!("--chip el5625 --refl 1 --refh 15 --loaded table {options}");
    let files = [("ramp", ramp.as_ref()), ("table", loaded.as_ref())];
    run("tune", &files, &options)
}

impl Run {
    #[track_caller]
    fn codes(&self) -> Vec<u16> {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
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
