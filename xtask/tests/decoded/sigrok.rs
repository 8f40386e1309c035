//! Running sigrok-cli on a board's waveforms.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;

use display_chips::sim::Board;

/// A board that records, and whose pin calls take time: sigrok cannot see a pulse of no length.
pub fn recording_board() -> Board {
    let board = Board::new();
    board.set_pin_call_ns(10);
    board.start_recording();
    board.advance_ns(100);
    board
}

pub struct Capture(PathBuf);

impl Capture {
    pub fn save(board: &Board, name: &str) -> Self {
        assert_eq!(board.violations(), []);
        board.advance_ns(100);
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.vcd"));
        board.write_vcd(File::create(&path).unwrap()).unwrap();
        Self(path)
    }

    /// The text of each `annotation` that `decoder` makes.
    pub fn decode(&self, decoder: &str, annotation: &str) -> Vec<String> {
        let output = Command::new("sigrok-cli")
            .args(["--input-format", "vcd", "--input-file"])
            .arg(&self.0)
            .args(["--protocol-decoders", decoder])
            .args(["--protocol-decoder-annotations", annotation])
            .output()
            .expect("sigrok-cli must be installed");
        let complaint = String::from_utf8_lossy(&output.stderr);
        // With libsigrokdecode 0.5.3 on Python 3.11 (Debian 12), the parallel decoder prints all its
        // items and then aborts while Python shuts down. That, and nothing else, is let pass.
        let aborted_at_exit = decoder.starts_with("parallel:")
            && complaint.starts_with("Fatal Python error: bool_dealloc")
            && complaint.contains("Python runtime state: finalizing");
        assert!(
            aborted_at_exit || (output.status.success() && complaint.is_empty()),
            "sigrok-cli: {}: {complaint}",
            output.status
        );
        let text = |line: &str| {
            line.split_once(": ")
                .expect("a decoder's name")
                .1
                .to_owned()
        };
        String::from_utf8(output.stdout)
            .unwrap()
            .lines()
            .map(text)
            .collect()
    }
}
