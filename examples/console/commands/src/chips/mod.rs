//! The chip that the user has named, and the commands that set it.
//!
//! A driver lives for one command only, and each command assumes nothing about the chip. The user
//! may therefore mend a wire or switch a supply on at any time, and try again.

pub mod broadcast;
pub mod el920x;
pub mod gamma;
pub mod max6978;
pub mod mx82c171;

use core::fmt::Write;

use display_chips::el920x::Circuit;
use display_chips::{el5525, el5625};
use embedded_hal::digital::OutputPin;
use embedded_hal::digital::PinState::{High, Low};

use crate::reply::{Chips, Outcome, hal_failed, say};
use crate::words::Words;
use crate::{Board, Hal};
use gamma::Gamma;
use max6978::Leds;

pub enum Chip {
    El5525(Gamma<el5525::Chip>),
    El5625(Gamma<el5625::Chip>),
    El920x(Circuit),
    Mx82c171,
    Max6978(Leds),
}

impl Chip {
    pub fn parse(mut words: Words) -> Outcome<Self> {
        match words.next().unwrap_or_default() {
            "el5525" => Gamma::parse(words).map(Self::El5525),
            "el5625" => Gamma::parse(words).map(Self::El5625),
            "el920x" | "el9200" | "el9201" | "el9202" => el920x::parse(words).map(Self::El920x),
            "mx82c171" => words.end().map(|()| Self::Mx82c171),
            "max6978" => Leds::parse(words).map(Self::Max6978),
            _ => Err("the chips are el5525, el5625, el920x, mx82c171 and max6978".into()),
        }
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::El5525(_) => "EL5525",
            Self::El5625(_) => "EL5625",
            Self::El920x(_) => "EL920x",
            Self::Mx82c171 => "MX82C171",
            Self::Max6978(_) => "MAX6978",
        }
    }

    /// Drives this chip's control lines to their idle levels.
    pub fn take_pins<H: Hal>(&self, board: &mut Board<H>) -> Outcome {
        let (ena_or_le, reset_or_oe) = (&mut board.ena_or_le, &mut board.reset_or_oe);
        let (a, b) = (&mut board.not_wr_or_ctl_a, &mut board.not_rd_or_ctl_b);
        let idle_levels: &mut [_] = match self {
            Self::El5525(_) => &mut [(ena_or_le, High)],
            Self::El5625(_) => &mut [(ena_or_le, High), (reset_or_oe, High)],
            Self::El920x(_) => &mut [(&mut board.ce, Low), (a, High), (b, Low)],
            Self::Mx82c171 => &mut [
                (a, High),
                (b, High),
                (&mut board.rs0, Low),
                (&mut board.rs1, Low),
            ],
            Self::Max6978(_) => &mut [(reset_or_oe, High), (ena_or_le, Low)],
        };
        let mut pins = idle_levels.iter_mut();
        pins.try_for_each(|(pin, level)| pin.set_state(*level).map_err(hal_failed))
    }

    /// The lines go to their idle levels first, because a pull resistor is slow to take them there.
    pub fn let_go(self, board: &mut Board<impl Hal>) -> Outcome {
        self.take_pins(board)?;
        board.float_pins()
    }

    pub fn set(
        &mut self,
        words: Words,
        board: &mut Board<impl Hal>,
        out: &mut dyn Write,
    ) -> Outcome {
        match self {
            Self::El5525(gamma) => gamma.set(words, board, out),
            Self::El5625(gamma) => gamma.set(words, board, out),
            Self::El920x(circuit) => el920x::set(circuit, words, board, out),
            Self::Mx82c171 => mx82c171::set(words, board),
            Self::Max6978(leds) => leds.set(words, board, out),
        }
    }

    pub fn load(&self, words: Words, board: &mut Board<impl Hal>, out: &mut dyn Write) -> Outcome {
        match self {
            Self::El5525(gamma) => gamma.load(words, board, out),
            Self::El5625(gamma) => gamma.load(words, board, out),
            _ => Err("only the EL5525 and the EL5625 take a table".into()),
        }
    }
}

/// The desk tool passes this line on to its user.
fn say_who_answered(chips: Option<usize>, out: &mut dyn Write) {
    match chips {
        Some(chips) => say!(out, "{} answered.", Chips(chips)),
        None => say!(
            out,
            "The link is unchecked, so nothing shows that a chip got this."
        ),
    }
}
