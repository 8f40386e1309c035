//! The MAX6978.

use core::fmt::Write;

use display_chips::LinkError;
use display_chips::max6978::{Error, Max6978, OePin};

use super::say_who_answered;
use crate::reply::{Cause, Chips, Outcome};
use crate::words::Words;
use crate::{Board, Hal};

pub const MOST_CHIPS: usize = 32;

/// With a poll every 300 ms, the chips never wait longer than 500 ms.
const REFRESH_MS: u32 = 200;

type Frame = [u8; MOST_CHIPS];
type Driver<'a, S, P> = Max6978<&'a mut S, &'a mut P, MOST_CHIPS, OePin<&'a mut P>>;

pub struct Leds {
    pub is_checked: bool,
    /// What the watchdog would blank.
    pub shown: Option<Frame>,
    refreshed_ms: u32,
}

impl Leds {
    pub fn parse(mut words: Words) -> Outcome<Self> {
        let leds = Self {
            is_checked: !words.skip("unchecked"),
            shown: None,
            refreshed_ms: 0,
        };
        words.end().map(|()| leds)
    }

    pub fn set(
        &mut self,
        mut words: Words,
        board: &mut Board<impl Hal>,
        out: &mut dyn Write,
    ) -> Outcome {
        let (mut frame, mut given) = ([0; MOST_CHIPS], 0);
        while given == 0 || !words.is_empty() {
            let byte = frame
                .get_mut(given..=given)
                .ok_or("there are over 32 bytes")?;
            hex::decode_to_slice(words.required("BYTE")?, byte)
                .map_err(|_| "a byte is two hex digits, such as 0F")?;
            given += 1;
        }
        let chips = self.is_checked.then(|| count(board)).transpose()?;
        if let Some(chips) = chips {
            if given > chips {
                return Err(format_args!("there are {given} bytes for {}", Chips(chips)).into());
            }
            check_latch(board, chips)?;
        }
        show(board, &frame)?;
        self.shown = Some(frame);
        say_who_answered(chips, out);
        Ok(())
    }

    pub fn keep_alive(&mut self, board: &mut Board<impl Hal>, now_ms: u32) {
        let is_due = now_ms.wrapping_sub(self.refreshed_ms) >= REFRESH_MS;
        if self
            .shown
            .is_some_and(|frame| is_due && show(board, &frame).is_ok())
        {
            self.refreshed_ms = now_ms;
        }
    }
}

/// Bytes that no chip has room for fall out of the far end.
pub fn show(board: &mut Board<impl Hal>, frame: &Frame) -> Outcome {
    let (mut leds, delay) = driver(board);
    leds.write(frame, delay)?;
    Ok(leds.set_blanked(false)?)
}

pub fn count(board: &mut Board<impl Hal>) -> Outcome<usize> {
    let (mut leds, _) = driver(board);
    let mut verdict = leds.check_link();
    if let Err(Error::Link(LinkError::WrongLength { found })) = verdict {
        if leds.set_length(found).is_ok() {
            verdict = leds.check_link();
        }
    }
    let advice =
        "Check V+, then DOUT, CLK and DIN. If DOUT is not wired, name the chip as unchecked";
    verdict.map_err(|error| Cause::new(error, advice))?;
    Ok(leds.length())
}

/// Leaves the LEDs dark.
pub fn check_latch(board: &mut Board<impl Hal>, chips: usize) -> Outcome {
    let (mut leds, delay) = driver(board);
    leds.set_length(chips)?;
    leds.check_latch(delay).map_err(|error| match error {
        Error::Link(_) => Cause::new(
            "no fault status came back",
            "Check LE, and that each chip is a MAX6978",
        ),
        other => other.into(),
    })
}

pub fn driver<H: Hal>(board: &mut Board<H>) -> (Driver<'_, H::Spi, H::Pin>, &mut H::Delay) {
    let leds = Max6978::new(&mut board.spi, &mut board.ena_or_le);
    (leds.with_oe_pin(&mut board.reset_or_oe), &mut board.delay)
}
