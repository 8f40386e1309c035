//! Standard output, and the progress bar that shares a terminal with it.

use std::io::{self, BufWriter, Read, Write};

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressBarIter, ProgressFinish, ProgressStyle};

pub struct Printer {
    out: BufWriter<StdoutUnderBar>,
}

/// Writes to standard output with the bar out of the way.
struct StdoutUnderBar(ProgressBar);

impl Printer {
    /// The bar goes to standard error, and only if that is a terminal.
    pub fn new(input_length: Option<u64>) -> Self {
        let (bar, template) = match input_length {
            Some(length) => (
                ProgressBar::new(length),
                "{wide_bar} {bytes} of {total_bytes}",
            ),
            None => (ProgressBar::no_length(), "{spinner} {bytes} read"),
        };
        let style = ProgressStyle::with_template(template).expect("the templates are valid");
        let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
        Self {
            out: BufWriter::new(StdoutUnderBar(bar)),
        }
    }

    /// Makes the bar show how much of `input` has been read.
    pub fn watch<R: Read>(&self, input: R) -> ProgressBarIter<R> {
        self.out.get_ref().0.wrap_read(input)
    }

    pub fn line(&mut self, line: impl Into<String>) -> Result<()> {
        // In one piece, or the bar could be drawn over half a line.
        let line = line.into() + "\n";
        self.out.write_all(line.as_bytes()).context("cannot print")
    }

    pub fn finish(mut self) -> Result<()> {
        self.out.get_ref().0.finish_and_clear();
        self.out.flush().context("cannot print")
    }
}

impl Write for StdoutUnderBar {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.0.suspend(|| io::stdout().write_all(bytes)) {
            // When `head` has read enough, the exit status must still be that of the whole capture.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
            _ => Ok(bytes.len()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        // Standard output has already passed on every whole line.
        Ok(())
    }
}
