//! The conversation with `emulator.mjs`.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/emulator.mjs");

#[derive(Deserialize)]
pub enum Event {
    Pin {
        gpio: u8,
        state: PadState,
    },
    /// Wants the level of each pin, with GPn in bit n.
    ReadPins,
    SpiByte(SpiByte),
    /// Wants the byte that came in while the last one went out.
    ReadMiso,
    End {
        log: Vec<u8>,
        crash: Option<String>,
    },
}

/// rp2040js's `GPIOPinState`.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum PadState {
    Low,
    High,
    Input,
    InputPullUp,
    InputPullDown,
    InputBusKeeper,
}

#[derive(Deserialize)]
pub struct SpiByte {
    pub byte: u8,
    pub period_ns: u32,
    pub mode: u8,
    pub bits: u8,
    /// The pins that are switched to SPI, in order.
    pub gpios: Vec<u8>,
}

pub struct Emulator {
    process: Child,
    events: BufReader<ChildStdout>,
    answers: ChildStdin,
}

impl Emulator {
    /// Resets a Pico with `elf` in its flash, and lets it run for `duration` of emulated time.
    pub fn start(elf: &Path, duration: Duration) -> Result<Self> {
        let mut process = Command::new("node")
            .arg(SCRIPT)
            .arg(elf)
            .arg(duration.as_nanos().to_string())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .context("cannot start node")?;
        Ok(Self {
            events: BufReader::new(process.stdout.take().expect("stdout is piped")),
            answers: process.stdin.take().expect("stdin is piped"),
            process,
        })
    }

    /// The next event, and its time in nanoseconds.
    pub fn next_event(&mut self) -> Result<(u64, Event)> {
        let mut line = String::new();
        ensure!(
            self.events.read_line(&mut line)? > 0,
            "the emulator stopped early"
        );
        serde_json::from_str(&line).with_context(|| format!("the emulator said {line:?}"))
    }

    pub fn answer(&mut self, word: u32) -> Result<()> {
        Ok(self.answers.write_all(&word.to_le_bytes())?)
    }
}

impl Drop for Emulator {
    fn drop(&mut self) {
        // It is still running if the bridge gave up first.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
