//! Makes a chain of gamma chips look like one chip, and counts them with every word.
//!
//! The chips have no word that does nothing, and the drivers' link check sets a gamma channel. This
//! one uses whichever word is being sent, so `set vcom` is checked too, and changes nothing else.

use display_chips::LinkError;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::{self, ErrorKind, ErrorType, Operation, SpiBus, SpiDevice};

use crate::reply::Cause;
use crate::{Board, Hal};

const MOST_CHIPS: usize = 16;

/// A marker, and then copies of one word. Those that no chip has room for fall out of the far end.
type Frame = [[u8; 2]; 2 + MOST_CHIPS];

pub struct Broadcast<'a, H: Hal> {
    board: &'a mut Board<H>,
    is_checked: bool,
    /// How many chips the last word passed through, if it was checked.
    pub chips: Option<usize>,
}

#[derive(Debug)]
pub enum Fault {
    Hal,
    Link(LinkError),
    ShiftsWhileEnaIsHigh,
}

impl<'a, H: Hal> Broadcast<'a, H> {
    pub fn new(board: &'a mut Board<H>, is_checked: bool) -> Self {
        Self {
            board,
            is_checked,
            chips: None,
        }
    }

    fn send(&mut self, word: [u8; 2]) -> Result<(), Fault> {
        let mut frame: Frame = [word; 2 + MOST_CHIPS];
        frame[0] = word.map(|byte| !byte);
        // With ENA stuck low, every word comes back, and no chip ever acts on one.
        let is_first = self.is_checked && self.chips.is_none();
        if is_first && count(&frame, &self.exchange(frame)?).is_ok() {
            return Err(Fault::ShiftsWhileEnaIsHigh);
        }

        self.set_ena(false)?;
        let echo = self.exchange(frame);
        self.set_ena(true)?;
        let echo = echo?;
        if self.is_checked {
            self.chips = Some(count(&frame, &echo).map_err(Fault::Link)?);
        }
        Ok(())
    }

    fn exchange(&mut self, mut frame: Frame) -> Result<Frame, Fault> {
        let sent = self.board.spi.transfer_in_place(frame.as_flattened_mut());
        sent.and(self.board.spi.flush()).map_err(|_| Fault::Hal)?;
        Ok(frame)
    }

    fn set_ena(&mut self, high: bool) -> Result<(), Fault> {
        let moved = self.board.ena_or_le.set_state(high.into());
        self.board.delay.delay_us(2);
        moved.map_err(|_| Fault::Hal)
    }
}

/// Each chip delays the echo by one word.
fn count(sent: &Frame, echo: &Frame) -> Result<usize, LinkError> {
    let fits = |&chips: &usize| echo.iter().skip(chips).zip(sent).all(|(a, b)| a == b);
    let is_stuck_at = |level| echo.as_flattened().iter().all(|&byte| byte == level);
    match (1..=MOST_CHIPS).find(fits) {
        Some(chips) => Ok(chips),
        None if is_stuck_at(0x00) => Err(LinkError::StuckLow),
        None if is_stuck_at(0xFF) => Err(LinkError::StuckHigh),
        None => Err(LinkError::Corrupted),
    }
}

impl<H: Hal> ErrorType for Broadcast<'_, H> {
    type Error = Fault;
}

impl<H: Hal> SpiDevice for Broadcast<'_, H> {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Fault> {
        match operations {
            // This is how the driver for one chip sends each word.
            [Operation::Write([first, second])] => self.send([*first, *second]),
            _ => Err(Fault::Hal),
        }
    }
}

impl spi::Error for Fault {
    fn kind(&self) -> ErrorKind {
        ErrorKind::Other
    }
}

impl Fault {
    pub fn cause(self) -> Cause {
        match self {
            Self::Hal => "a pin or the bus failed".into(),
            Self::Link(error) => Cause::new(
                error,
                "Check VS and VSD, then SDO, SCLK, SDI and ENA. If SDO is not wired, name the chip \
                 as unchecked",
            ),
            Self::ShiftsWhileEnaIsHigh => Cause::new(
                "data passes while ENA is high",
                "Check ENA, and that the chip is the one that you named",
            ),
        }
    }
}
