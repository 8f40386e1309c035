//! A folder to work in, and a pseudo-terminal that stands in for the Pico's USB cable.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, thread};

use console_commands::Console;
use display_chips::sim;
use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, OptionalActions};
use tempfile::TempDir;

use crate::rig::{self, Simulated};

pub const EL5625: &str = "--chip el5625 --refl 1 --refh 15";

/// The grey levels of the column driver's taps.
pub const TAPS: [u16; 8] = [0, 16, 32, 64, 128, 192, 224, 255];

/// A straight table about 8 V on channels A to P. Q, R and VCOM have other jobs.
pub fn straight_table() -> String {
    let mut table = "channel,grey,volts\nQ,,3.3\nR,,12\nVCOM,,7.5\n".to_owned();
    for ((upper, lower), grey) in ('A'..='H')
        .zip(('I'..='P').rev())
        .zip(TAPS.into_iter().rev())
    {
        let drive = straight_drive(grey);
        table += &format!(
            "{upper},{grey},{:.3}\n{lower},{grey},{:.3}\n",
            8.0 + drive,
            8.0 - drive
        );
    }
    table
}

pub fn straight_drive(grey: u16) -> f64 {
    1.5 + 3.5 * f64::from(grey) / 255.0
}

/// A console with an EL5625 between 1 V and 15 V.
pub fn pico() -> (sim::Board, sim::El5625, Console<Simulated>) {
    let board = sim::Board::new();
    let chip = sim::El5625::new(&board, 1);
    chip.set_references(0, 1.0, 15.0);
    let console = Console::new(rig::el5625(&board, &chip));
    (board, chip, console)
}

pub struct Desk {
    folder: TempDir,
    pub port: String,
    /// The Pico's end, until the cable is pulled.
    device: Option<File>,
    /// Keeps the pseudo-terminal alive between the programs that open it.
    pub host: File,
}

pub struct Run {
    pub status: i32,
    /// Both streams.
    pub text: String,
    /// What reached the Pico's end.
    pub sent: Vec<u8>,
}

impl Desk {
    /// The folder has `table.csv` in it.
    pub fn new() -> Self {
        let device =
            pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        pty::grantpt(&device)
            .and_then(|()| pty::unlockpt(&device))
            .unwrap();
        rustix::fs::fcntl_setfl(&device, OFlags::NONBLOCK).unwrap();
        let port = pty::ptsname(&device, Vec::new())
            .unwrap()
            .into_string()
            .unwrap();
        let host = rustix::fs::open(
            &port,
            OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC,
            Mode::empty(),
        )
        .unwrap();
        let mut settings = termios::tcgetattr(&host).unwrap();
        settings.make_raw();
        termios::tcsetattr(&host, OptionalActions::Now, &settings).unwrap();

        let desk = Self {
            folder: TempDir::new().unwrap(),
            port,
            device: Some(device.into()),
            host: host.into(),
        };
        fs::write(desk.path("table.csv"), straight_table()).unwrap();
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// `load table.csv` to the port.
    pub fn load(&mut self, options: &str, device: impl FnMut(&[u8]) -> Option<String>) -> Run {
        self.run(
            &format!(
                "display-chips load table.csv {options} --port {}",
                self.port
            ),
            device,
        )
    }

    /// Runs a line of shell. `device` keeps getting the bytes that have arrived, if any. It returns
    /// its answer, or `None` to pull the cable.
    pub fn run(&mut self, line: &str, mut device: impl FnMut(&[u8]) -> Option<String>) -> Run {
        let tool_folder = Path::new(env!("CARGO_BIN_EXE_display-chips"))
            .parent()
            .unwrap();
        let log = File::create(self.path("log")).unwrap();
        let mut shell = Command::new("sh")
            .args(["-c", line])
            .env(
                "PATH",
                format!("{}:{}", tool_folder.display(), env::var("PATH").unwrap()),
            )
            .current_dir(&self.folder)
            .stdin(Stdio::null())
            .stdout(log.try_clone().unwrap())
            .stderr(log)
            .spawn()
            .unwrap();
        let mut sent = Vec::new();
        let status = loop {
            let status = shell.try_wait().unwrap();
            if let Some(end) = &mut self.device {
                let mut bytes = [0; 64];
                let length = end.read(&mut bytes).unwrap_or(0);
                sent.extend(&bytes[..length]);
                match device(&bytes[..length]) {
                    // As on a real port, what nobody reads is lost in the end.
                    Some(answer) => drop(end.write_all(answer.as_bytes())),
                    None => self.device = None,
                }
            }
            match status {
                Some(status) => break status.code().unwrap(),
                None => thread::sleep(Duration::from_millis(2)),
            }
        };
        Run {
            status,
            text: fs::read_to_string(self.path("log")).unwrap(),
            sent,
        }
    }
}

impl Run {
    #[track_caller]
    pub fn assert(&self, status: i32, part: &str) {
        assert!(
            self.status == status && self.text.contains(part),
            "{}: {}",
            self.status,
            self.text
        );
    }
}
