//! One run of one program, with the emulator and the simulators on the same clock.

use std::time::Duration;

use anyhow::{Result, bail, ensure};
use display_chips::sim::{Board, Reading};
use embedded_hal::digital::PinState;

use super::emulator::{Emulator, End, Event, Job};
use super::terminal::{Action, Terminal};
use super::wiring::Wiring;
use super::{Firmware, log};

const PICO_LED: u8 = 25;

const LONGEST_CONVERSATION: Duration = Duration::from_secs(5);

pub struct Bench<'a> {
    pub board: Board,
    pub wiring: Wiring,
    /// The second readings that the board plays.
    pub readings: Vec<Reading>,
    pub firmware: &'a Firmware,
    terminal: Terminal,
    /// With their times in nanoseconds, the latest first.
    actions: Vec<(u64, Box<dyn FnOnce()>)>,
}

/// What a user would see of the Pico at the end of a run.
pub struct Outcome {
    led_is_lit: bool,
    log: Vec<String>,
}

impl<'a> Bench<'a> {
    pub fn new(firmware: &'a Firmware, readings: &[Reading]) -> Self {
        Self {
            board: Board::with_readings(readings),
            wiring: Wiring::default(),
            readings: readings.to_vec(),
            firmware,
            terminal: Terminal::default(),
            actions: Vec::new(),
        }
    }

    /// Has the run call `action` when the board's clock reaches `time`, to look at a chip or to upset it.
    pub fn at(&mut self, time: Duration, action: impl FnOnce() + 'static) {
        let time_ns = time.as_nanos() as u64;
        let place = self.actions.partition_point(|&(other, _)| other > time_ns);
        self.actions.insert(place, (time_ns, Box::new(action)));
    }

    /// Runs the program from reset. A crash or a broken rule of a datasheet is an error.
    pub fn run(self, duration: Duration) -> Result<Outcome> {
        self.run_watching(duration, |_, event| match event {
            Event::PioPins(_) => bail!("PIO drives pins that are not wired"),
            _ => Ok(()),
        })
    }

    /// As [`run`](Self::run), with a `watch` as in [`play`](Self::play).
    pub fn run_watching(
        mut self,
        duration: Duration,
        watch: impl FnMut(u64, Event) -> Result<()>,
    ) -> Result<Outcome> {
        let led = self.board.spare_pin("LED", PinState::Low);
        self.wiring.connect(PICO_LED, led.clone());

        let End { log, crash } = self.play(&self.job(duration)?, watch)?;
        let log = log::decode(&self.firmware.elf, &log)?;
        self.expect_no_violation()?;
        if let Some(crash) = crash {
            bail!("{crash}, after logging {log:?}");
        }
        let led_is_lit = led.level() == Some(PinState::High);
        Ok(Outcome { led_is_lit, log })
    }

    /// Runs the program from reset until a user at its USB serial port has acted out `script`, and
    /// returns its replies. A crash or a broken rule of a datasheet is an error.
    pub fn converse(mut self, script: impl IntoIterator<Item = Action>) -> Result<Vec<String>> {
        self.terminal = Terminal::new(script);
        let end = self.play(&self.job(LONGEST_CONVERSATION)?, |_, _| Ok(()))?;
        self.expect_no_violation()?;
        if let Some(crash) = end.crash {
            bail!(crash);
        }
        self.terminal.replies()
    }

    /// A run of the program as it is on a board.
    pub fn job(&self, duration: Duration) -> Result<Job<'static>> {
        Ok(Job {
            flash: self.firmware.flash()?,
            duration_ns: duration.as_nanos().try_into()?,
            speed: 1,
            spi_period_ns: None,
            inputs: None,
        })
    }

    /// Passes each event of `job` to the chips, and then to `watch` with its time in nanoseconds.
    pub fn play(
        &mut self,
        job: &Job,
        mut watch: impl FnMut(u64, Event) -> Result<()>,
    ) -> Result<End> {
        let mut emulator = Emulator::start(job)?;
        loop {
            let (time_ns, event) = emulator.next_event()?;
            self.advance_to_ns(time_ns);
            match event {
                Event::Pin { gpio, state } => self.wiring.set_pad(gpio, state)?,
                Event::ReadPins => {
                    emulator.answer(self.wiring.read_pins(Duration::from_nanos(time_ns))?)?
                }
                Event::SpiByte(ref byte) => self.wiring.send(byte)?,
                Event::ReadMiso => emulator.answer(self.wiring.read_miso()?.into())?,
                Event::ReadAdc(input) => {
                    emulator.answer(self.wiring.read_adc(input, Duration::from_nanos(time_ns))?)?
                }
                Event::ReadPort => {
                    emulator.answer(self.terminal.port(Duration::from_nanos(time_ns)) as u32)?
                }
                Event::ReadKey => emulator.answer(self.terminal.next_key())?,
                Event::UsbPacket(ref packet) => self.terminal.show(packet),
                Event::HostWrite { .. } | Event::Call { .. } | Event::Return { .. } => {}
                Event::PioPins(_) | Event::PioBatch(_) => {}
                Event::End(end) => return Ok(end),
            }
            watch(time_ns, event)?;
        }
    }

    fn advance_to_ns(&mut self, time_ns: u64) {
        let due = self.actions.partition_point(|&(at, _)| at > time_ns);
        for (at, action) in self.actions.drain(due..).rev() {
            self.board.advance_to_ns(at);
            action();
        }
        self.board.advance_to_ns(time_ns);
    }

    pub fn expect_no_violation(&self) -> Result<()> {
        if let violations @ [first, ..] = self.board.violations().as_slice() {
            bail!("{first} (the first of {} violations)", violations.len());
        }
        Ok(())
    }
}

impl Outcome {
    pub fn expect_led(&self, lit: bool) -> Result<()> {
        let state = if self.led_is_lit { "lit" } else { "dark" };
        ensure!(
            self.led_is_lit == lit,
            "the Pico's LED is {state}, and the log is {:?}",
            self.log
        );
        Ok(())
    }

    /// Requires the log to have one line for each of `parts`, which contains it.
    pub fn expect_log(&self, parts: &[&str]) -> Result<()> {
        let log = &self.log;
        ensure!(
            log.len() == parts.len()
                && log
                    .iter()
                    .zip(parts)
                    .all(|(line, part)| line.contains(part)),
            "the log is {log:?}, expected {parts:?}"
        );
        Ok(())
    }
}
