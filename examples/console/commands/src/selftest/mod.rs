//! `test`: the steps of `docs/first-power-up.md`, and what they show about the datasheets.
//!
//! A step passes only on evidence that a dead chip or a stuck wire could not give. A chip's test
//! ends at its first error, since the later steps rely on the earlier ones.

mod el920x;
mod gamma;
mod max6978;
mod meter;
mod mx82c171;
mod report;

use core::fmt::Write;

use crate::chips::Chip;
use crate::chips::gamma::Output;
use crate::reply::{Outcome, say};
use crate::words::Words;
use crate::{Board, Hal, TITLE};
use report::Report;

/// Where the user has put the divider.
#[derive(Clone, Copy)]
pub enum Probe {
    None,
    Analog(Output),
    /// 0 for red, 1 for green and 2 for blue.
    Gun(usize),
    Led(u8),
}

impl Probe {
    pub fn parse(mut words: Words, chip: &Chip) -> Outcome<Self> {
        let Some(word) = words.next() else {
            return Ok(Self::None);
        };
        words.end()?;
        Ok(match (chip, word.as_bytes()) {
            (Chip::El5525(gamma), _) => Self::Analog(gamma.parse_output(word)?),
            (Chip::El5625(gamma), _) => Self::Analog(gamma.parse_output(word)?),
            (Chip::El920x(_), b"vcom") => Self::Analog(Output::Vcom),
            (Chip::El920x(_), _) => return Err("this chip's output is vcom".into()),
            (Chip::Mx82c171, b"red") => Self::Gun(0),
            (Chip::Mx82c171, b"green") => Self::Gun(1),
            (Chip::Mx82c171, b"blue") => Self::Gun(2),
            (Chip::Mx82c171, _) => return Err("the outputs are red, green and blue".into()),
            (Chip::Max6978(_), [b'o', b'u', b't', digit @ b'0'..=b'7']) => Self::Led(digit - b'0'),
            (Chip::Max6978(_), _) => return Err("the outputs are out0 to out7".into()),
        })
    }
}

pub fn moves_panel_voltages(chip: &Chip, probe: Probe) -> bool {
    match chip {
        Chip::El5525(_) | Chip::El5625(_) => true,
        Chip::El920x(_) => !matches!(probe, Probe::None),
        Chip::Mx82c171 | Chip::Max6978(_) => false,
    }
}

pub fn run(
    chip: &mut Chip,
    probe: Probe,
    board: &mut Board<impl Hal>,
    out: &mut dyn Write,
) -> Outcome {
    say!(out, "{TITLE}, test of the {}", chip.name());
    let mut report = Report::new(out);
    let outcome = match chip {
        Chip::El5525(gamma) => gamma::test(gamma, probe, board, &mut report),
        Chip::El5625(gamma) => gamma::test(gamma, probe, board, &mut report)
            .and_then(|()| gamma::reset(gamma, probe, board, &mut report)),
        Chip::El920x(circuit) => el920x::test(circuit, probe, board, &mut report),
        Chip::Mx82c171 => mx82c171::test(probe, board, &mut report),
        Chip::Max6978(leds) => max6978::test(leds, probe, board, &mut report),
    };
    report.finish(outcome)
}
