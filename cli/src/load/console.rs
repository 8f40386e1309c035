//! Sends a record to the console firmware, through a serial port.

use std::io::{BufReader, ErrorKind, Read, Write};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail};
use serialport::{ClearBuffer, SerialPort};

use super::Job;

/// For the whole conversation, which takes the console about 30 ms.
const PATIENCE: Duration = Duration::from_secs(2);

/// The console's reply to an empty line starts with this.
const TITLE: &str = "display-chips console ";

/// Makes the console drop what an earlier sender left unfinished.
const CTRL_U: &str = "\x15";

/// Longer than any line of the console's.
const LONGEST_LINE: usize = 400;

/// Returns the console's words on which chips answered. The table is sent only once the console has
/// said what it is.
pub fn run(path: &str, job: &Job) -> Result<String> {
    let mut console = Console::open(path)?;
    console.send(CTRL_U)?;
    console.skip_to(|line| line.starts_with(TITLE))?;
    console.has_answered = true;

    let [low, high] = [job.low, job.high].map(|voltage| voltage.to_string().replace(' ', ""));
    let unchecked = if job.is_checked { "" } else { " unchecked" };
    console.command(&format!("chip {} {low} {high}{unchecked}", job.chip))?;
    let record = job.record.map(|byte| format!("{byte:02x}")).concat();
    console.command(&format!("load {record}"))
}

struct Console {
    port: BufReader<Box<dyn SerialPort>>,
    deadline: Instant,
    has_sent_bytes: bool,
    has_answered: bool,
}

impl Console {
    fn open(path: &str) -> Result<Self> {
        // USB ignores the baud rate. A console on a UART would use this one.
        let options = serialport::new(path, 115_200).dtr_on_open(true);
        let port = options.timeout(PATIENCE).open().map_err(|error| {
            anyhow!(match error.kind() {
                serialport::ErrorKind::Io(ErrorKind::NotFound) => "there is no such port. Is the Pico plugged in?".into(),
                serialport::ErrorKind::Io(ErrorKind::PermissionDenied) => {
                    "you have no permission to open it. On Linux, join its group, which is often dialout".into()
                }
                serialport::ErrorKind::NoDevice => format!("it is in use, or has gone ({error}). Close any terminal that has it open"),
                _ => format!("it cannot be used as a serial port ({error})"),
            })
        })?;
        Ok(Self {
            port: BufReader::new(port),
            deadline: Instant::now() + PATIENCE,
            has_sent_bytes: false,
            has_answered: false,
        })
    }

    fn send(&mut self, line: &str) -> Result<()> {
        self.limit_wait()?;
        let sent = self
            .port
            .get_mut()
            .write_all(format!("{line}\r").as_bytes());
        sent.map_err(|error| self.explain(error.kind()))
    }

    fn skip_to(&mut self, is_wanted: impl Fn(&str) -> bool) -> Result<()> {
        while !is_wanted(&self.line()?) {}
        Ok(())
    }

    fn command(&mut self, command: &str) -> Result<String> {
        self.send(command)?;
        // A reply that comes before the echo belongs to another command.
        self.skip_to(|line| line == command)?;
        let mut lines = Vec::new();
        loop {
            match self.line()? {
                line if line == "ok" => return Ok(lines.join(" ")),
                line if line.starts_with("error: ") => {
                    let line = line.replace("name the chip as unchecked", "add --unchecked");
                    bail!("the console reports an {line}")
                }
                line => lines.push(line),
            }
        }
    }

    fn line(&mut self) -> Result<String> {
        let (mut line, mut byte) = (Vec::new(), [0]);
        while byte != *b"\n" && line.len() < LONGEST_LINE {
            self.limit_wait()?;
            (self.port.read_exact(&mut byte)).map_err(|error| self.explain(error.kind()))?;
            self.has_sent_bytes = true;
            line.extend(byte);
        }
        Ok(String::from_utf8_lossy(&line).trim_end().to_owned())
    }

    /// A device that never stops sending must run out of time too.
    fn limit_wait(&mut self) -> Result<()> {
        let left = self.deadline.checked_duration_since(Instant::now());
        let left = left.ok_or_else(|| self.explain(ErrorKind::TimedOut))?;
        // On Windows, a timeout of 0 ms is no timeout.
        let set = (self.port.get_mut()).set_timeout(left.max(Duration::from_millis(1)));
        set.context("the port has gone")
    }

    fn explain(&self, kind: ErrorKind) -> anyhow::Error {
        let cause = match (kind, self.has_answered, self.has_sent_bytes) {
            (ErrorKind::TimedOut, true, _) => "the console stopped answering",
            (ErrorKind::TimedOut, false, true) => "something other than the console answers there",
            (ErrorKind::TimedOut, false, false) => {
                "nothing answers there. Is the console on that Pico, and does no other program have the port open?"
            }
            _ => "the connection was lost. Check the cable",
        };
        match self.has_answered {
            true => anyhow!("{cause}. The chip may hold the old table or the new one"),
            false => anyhow!(cause),
        }
    }
}

impl Drop for Console {
    /// Linux would wait 30 s for a silent device to take the rest.
    fn drop(&mut self) {
        let _ = self.port.get_ref().clear(ClearBuffer::Output);
    }
}
