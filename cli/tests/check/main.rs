//! `display-chips check`, run as a user runs it.

mod analyser;
mod boards;
mod damage;
mod formats;
mod guesses;
mod limits;
#[path = "../../../tests/common/manual.rs"]
mod manual;
mod options;
mod parts;
mod sessions;
mod sigrok;
mod traffic;
mod trials;
mod waveform;

use std::fs;
use std::process::Command;

struct Run {
    status: i32,
    out: String,
    error: String,
}

/// Runs the tool on a file with these contents. `options` are split at spaces.
fn check(contents: impl AsRef<[u8]>, options: &str) -> Run {
    check_with(contents, options.split(' '))
}

fn check_with<'a>(contents: impl AsRef<[u8]>, options: impl IntoIterator<Item = &'a str>) -> Run {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, contents).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_display-chips"));
    let output = command
        .arg("check")
        .arg(file.path())
        .args(options)
        .output()
        .unwrap();
    Run {
        status: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        error: String::from_utf8(output.stderr).unwrap(),
    }
}

impl Run {
    /// Checks the exit status, and that `text` was printed: as an error for status 2.
    #[track_caller]
    fn assert(&self, status: i32, text: &str) {
        let Self { out, error, .. } = self;
        assert_eq!(self.status, status, "{out}{error}");
        let printed = if status == 2 { error } else { out };
        assert!(printed.contains(text), "no {text:?} in\n{printed}");
        assert!(status == 2 || error.is_empty(), "{error}");
    }
}
