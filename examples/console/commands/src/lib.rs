//! The console's commands, apart from any HAL and from USB. The manual is `docs/console.md`.
//!
//! To port the console, fill in a [`Board`], and give a [`Console`] the bytes of any serial port.
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]
#![warn(
    clippy::expect_used,
    clippy::float_arithmetic,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]

mod board;
mod chips;
mod line;
mod reply;
mod selftest;
mod words;

pub use board::{Adc, Board, Hal};

use core::fmt::Write;

use chips::Chip;
use line::Line;
use reply::{Outcome, say};
use selftest::Probe;
use words::Words;

/// The most bytes that one call of [`Console::receive`] writes.
pub const LONGEST_REPLY: usize = 2_048;

/// The desk tool knows the console by the start of this line.
const TITLE: &str = concat!("display-chips console ", env!("CARGO_PKG_VERSION"));

const HELP: &str = "\
First name your chip. Add unchecked only if SDO or DOUT is not wired.
  chip el5525 REFL REFH [unchecked]  such as: chip el5525 2 13
  chip el5625 REFL REFH [unchecked]
  chip el920x [AVDD R1 R2 RSET]      the default is 15 200000 200000 24900
  chip mx82c171
  chip max6978 [unchecked]
Then set it.
  set CHANNEL VOLTS         EL5525, EL5625: A to R, or vcom
  load RECORD               EL5525, EL5625: a table from the desk tool
  set SETTING               EL920x: 1 to 128
  set ENTRY RED GREEN BLUE  MX82C171: 0 to 255 or all; levels are 0 to 63
  set BYTE...               MAX6978: two hex digits for each chip
Or test it.
  test                      checks the wiring, and prints a report
  test OUTPUT               also measures the output that has the divider:
                            A to R, vcom, red, green, blue, or out0 to out7
Do this before you switch the power off.
  off                       lets go of the chip";

/// Turns typed bytes into commands, and carries them out on a [`Board`].
pub struct Console<H: Hal> {
    board: Board<H>,
    line: Line,
    chip: Option<Chip>,
    /// The test that runs if the next line is `yes`.
    waiting_test: Option<Probe>,
}

impl<H: Hal> Console<H> {
    /// Takes the board, and moves no pin.
    pub fn new(board: Board<H>) -> Self {
        Self {
            board,
            line: Line::default(),
            chip: None,
            waiting_test: None,
        }
    }

    /// Takes one typed byte, and writes its echo to `out`. At the end of a line it also runs the
    /// command, which can take some seconds, and writes the reply.
    pub fn receive(&mut self, byte: u8, out: &mut dyn Write) {
        let Some(line) = self.line.take(byte, out) else {
            return;
        };
        let waiting_test = self.waiting_test.take();
        match line.and_then(|line| self.run(Words::new(&line), waiting_test, out)) {
            Ok(()) => say!(out, "ok"),
            Err(cause) => say!(out, "error: {}", cause.text()),
        }
    }

    /// Feeds the LED watchdog, and drops a line that was left unfinished for long. Call it at least
    /// every 300 ms, with a clock that may wrap.
    pub fn poll(&mut self, now_ms: u32) {
        self.line.expire(now_ms);
        if let Some(Chip::Max6978(leds)) = &mut self.chip {
            leds.keep_alive(&mut self.board, now_ms);
        }
    }

    /// Call this when the port closes. It drops an unfinished line and an unanswered question. The
    /// chip stays as it is.
    pub fn hang_up(&mut self) {
        (self.line, self.waiting_test) = (Line::default(), None);
    }

    fn run(&mut self, mut words: Words, waiting: Option<Probe>, out: &mut dyn Write) -> Outcome {
        let board = &mut self.board;
        let chip = (self.chip.as_mut()).ok_or("name the chip first. Type help to see how");
        match (words.next(), waiting) {
            (None, _) => say!(out, "{TITLE}. Type help for the commands."),
            (Some("help"), _) => {
                say!(out, "{TITLE}");
                HELP.lines().for_each(|line| say!(out, "{line}"));
            }
            (Some("chip"), _) => {
                let chip = Chip::parse(words)?;
                // Letting go of the same wires again could reset the chip, or flash its LEDs.
                if let Some(old) = self.chip.take().filter(|old| old.name() != chip.name()) {
                    old.let_go(board)?;
                }
                chip.take_pins(board)?;
                self.chip = Some(chip);
            }
            (Some("off"), _) => {
                words.end()?;
                if let Some(old) = self.chip.take() {
                    old.let_go(board)?;
                }
            }
            (Some("set"), _) => chip?.set(words, board, out)?,
            (Some("load"), _) => chip?.load(words, board, out)?,
            (Some("test"), _) => {
                let chip = chip?;
                let probe = Probe::parse(words, chip)?;
                if !selftest::moves_panel_voltages(chip, probe) {
                    return selftest::run(chip, probe, board, out);
                }
                say!(out, "This test sets voltages that can harm a panel.");
                say!(out, "Is the panel unplugged? Type yes or no.");
                self.waiting_test = Some(probe);
            }
            (Some("yes"), Some(probe)) => {
                words.end()?;
                selftest::run(chip?, probe, board, out)?;
            }
            (Some(_), Some(_)) => return Err("the test was not run. Only yes runs it".into()),
            (Some("yes" | "no"), None) => return Err("there is no question to answer".into()),
            (Some(_), None) => return Err("there is no such command. Type help".into()),
        }
        Ok(())
    }
}
