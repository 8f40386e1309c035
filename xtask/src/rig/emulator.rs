//! The conversation with the JavaScript in `xtask/emulator`.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use xshell::{Shell, TempDir, cmd};

use crate::project::{EMULATOR, Project};
use crate::tool;

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/emulator/main.mjs");

/// What to run, and how.
#[derive(Serialize)]
pub struct Job<'a> {
    pub flash: Vec<u8>,
    pub duration_ns: u64,
    /// How much faster than its clock the processor runs.
    pub speed: u32,
    /// Stands in for the SPI port's own clock. With 0, a byte takes no time.
    pub spi_period_ns: Option<u32>,
    /// Makes the program a probe of the benchmark, which ends once it has used these up.
    pub inputs: Option<&'a [u32]>,
}

#[derive(Deserialize)]
pub enum Event {
    Pin {
        gpio: u8,
        state: PadState,
    },
    /// The pins that PIO drives changed to these levels, with GPn in bit n.
    PioPins(u32),
    /// So many `PioPins` follow in binary. [`Emulator::next_event`] gives those instead.
    PioBatch(usize),
    /// Wants the level of each pin, with GPn in bit n.
    ReadPins,
    SpiByte(SpiByte),
    /// Wants the byte that came in while the last one went out.
    ReadMiso,
    /// Wants a conversion of this input of the ADC.
    ReadAdc(u8),
    /// Wants the state of the USB serial port, as a `Port`.
    ReadPort,
    /// Wants the next byte that is typed at that port.
    ReadKey,
    /// The firmware sent this to that port.
    UsbPacket(Vec<u8>),
    /// A probe wrote to one of the registers in its `host.rs`.
    HostWrite {
        offset: u32,
        value: u32,
    },
    /// A probe entered the function that it wants measured.
    Call {
        address: u64,
    },
    /// That function returned, having used so many bytes of stack.
    Return {
        cycles: u32,
        stack: u32,
    },
    End(End),
}

#[derive(Deserialize)]
pub struct End {
    pub log: Vec<u8>,
    pub crash: Option<String>,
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

/// Fetches the emulator's npm packages into its folder, unless they are up to date.
pub fn install(project: &Project) -> Result<()> {
    tool::NODE.require()?;
    let sh = project.shell_in(EMULATOR)?;
    let changed = |file| fs::metadata(sh.current_dir().join(file))?.modified();
    let wanted = changed("package-lock.json")?;
    if !changed("node_modules/.package-lock.json").is_ok_and(|installed| installed >= wanted) {
        tool::NPM.require()?;
        cmd!(sh, "npm ci --silent --no-audit --no-fund").run()?;
    }
    Ok(())
}

pub struct Emulator {
    process: Child,
    events: BufReader<ChildStdout>,
    answers: ChildStdin,
    /// How many events of a `PioBatch` are still to be read.
    batched: usize,
    _job_folder: TempDir,
}

impl Emulator {
    /// Resets a Pico, and lets it run.
    pub fn start(job: &Job) -> Result<Self> {
        let folder = Shell::new()?.create_temp_dir()?;
        let job_file = folder.path().join("job.json");
        fs::write(&job_file, serde_json::to_vec(job)?)?;
        let mut process = Command::new("node")
            .arg(SCRIPT)
            .arg(job_file)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .context("cannot start node")?;
        Ok(Self {
            events: BufReader::new(process.stdout.take().expect("stdout is piped")),
            answers: process.stdin.take().expect("stdin is piped"),
            process,
            batched: 0,
            _job_folder: folder,
        })
    }

    /// The next event, and its time in nanoseconds.
    pub fn next_event(&mut self) -> Result<(u64, Event)> {
        if self.batched > 0 {
            self.batched -= 1;
            let mut words = [0; 8];
            self.events.read_exact(&mut words)?;
            let words = u64::from_le_bytes(words);
            return Ok((words & 0xFFFF_FFFF, Event::PioPins((words >> 32) as u32)));
        }
        let mut line = String::new();
        ensure!(
            self.events.read_line(&mut line)? > 0,
            "the emulator stopped early"
        );
        match serde_json::from_str(&line).with_context(|| format!("the emulator said {line:?}"))? {
            (_, Event::PioBatch(count)) => {
                self.batched = count;
                self.next_event()
            }
            timed_event => Ok(timed_event),
        }
    }

    pub fn answer(&mut self, word: u32) -> Result<()> {
        Ok(self.answers.write_all(&word.to_le_bytes())?)
    }
}

impl Drop for Emulator {
    fn drop(&mut self) {
        // It is still running if the rig gave up first.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
