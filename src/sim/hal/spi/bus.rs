//! The bus, with no chip select.

use core::cell::RefCell;
use core::ops::Range;
use std::{rc::Rc, vec, vec::Vec};

use embedded_hal::spi::{self, ErrorType, Mode, Operation};

use super::controller::Controller;
use super::miso::{Member, Path};
use crate::sim::engine::{Handle, NS_PER_SECOND};
use crate::sim::serial::SerialNets;
use crate::sim::{Board, HalError};

/// An SPI bus that queues its bytes, as one with a FIFO does. It starts in mode 0 at 1 MHz, and
/// sends the MSB first.
///
/// `write` only queues its bytes: they leave as the board's clock advances, or on `flush`. The
/// calls that read return once their last bit is sampled, half a clock before the bus is idle. So
/// every missing `flush` shows.
///
/// Clones share the bus. To hold MISO at a level, use [`Pin::set_stuck`](crate::sim::Pin::set_stuck)
/// on the chip's output. To put several chains on one bus, use [`Board::share_spi`].
#[derive(Clone, Debug)]
pub struct SpiBus {
    board: Board,
    /// Sharing replaces it, for all clones at once.
    pub(super) controller: Rc<RefCell<Handle<Controller>>>,
}

impl SpiBus {
    pub(in crate::sim) fn new(board: &Board, name: &'static str, nets: SerialNets) -> Self {
        let to_miso = Path::Wire;
        Self::with_members(
            board,
            vec![Member {
                name,
                nets,
                to_miso,
            }],
        )
    }

    pub(super) fn with_members(board: &Board, members: Vec<Member>) -> Self {
        let controller = Handle::new(board, "SPI", |_, id| Controller::new(id, members));
        Self {
            board: board.clone(),
            controller: Rc::new(RefCell::new(controller)),
        }
    }

    /// Changes the mode, half a clock after the last queued byte is out. The clock line moves to its
    /// new idle level.
    pub fn set_mode(&self, mode: Mode) {
        if self.controller().get(|spi| spi.mode != mode) {
            let (idle_at, period) = self.controller().get(|spi| (spi.idle_at, spi.period));
            if idle_at > 0 {
                // Moving the clock at its last edge would make a pulse of no width.
                self.board().advance_to_ns(idle_at + period / 2);
            }
            self.controller().with(|spi, world| {
                spi.mode = mode;
                spi.set_clock(world, false);
            });
        }
    }

    /// Changes the clock, once the queued bytes are out. Its period is rounded down to whole
    /// nanoseconds.
    ///
    /// # Panics
    ///
    /// Unless `hz` is from 1 Hz to 500 MHz.
    pub fn set_clock_hz(&self, hz: u32) {
        assert!(
            (1..=500_000_000).contains(&hz),
            "an SPI clock of {hz} Hz is not 1 Hz to 500 MHz"
        );
        let period = NS_PER_SECOND / u64::from(hz);
        if self.controller().get(|spi| spi.period != period) {
            self.drain();
            self.controller().with(|spi, _| spi.period = period);
        }
    }

    /// Inverts one bit on its way in from MISO. The argument is the number of bits to let pass
    /// first, in reads and writes alike, so 0 inverts the next.
    pub fn flip_miso_bit(&self, bits_from_now: u64) {
        self.controller()
            .with(|spi, _| spi.bits_until_flip = Some(bits_from_now));
    }

    /// The last whole byte that came in on MISO, since the bus last began to send.
    ///
    /// This serves an emulator that keeps the time itself: `write` a byte, advance the board to the
    /// byte's end, with any pin changes on the way, and take the answer here.
    #[must_use]
    pub fn last_miso_byte(&self) -> Option<u8> {
        self.controller().get(|spi| spi.received.last().copied())
    }

    pub(super) fn board(&self) -> &Board {
        &self.board
    }

    pub(super) fn controller(&self) -> Handle<Controller> {
        self.controller.borrow().clone()
    }

    pub(super) fn drain(&self) {
        self.board()
            .advance_to_ns(self.controller().get(|spi| spi.idle_at));
    }

    pub(super) fn run(&self, operation: &mut Operation<'_, u8>) {
        self.run_part(operation, 0..byte_count(operation));
    }

    pub(super) fn run_part(&self, operation: &mut Operation<'_, u8>, part: Range<usize>) {
        if self.board().world().processor.halted {
            return;
        }
        let (sent, read): (Vec<u8>, &mut [u8]) = match operation {
            Operation::Write(write) => (padded(write, &part), &mut []),
            Operation::Read(read) => (vec![0; part.len()], read),
            Operation::Transfer(read, write) => (padded(write, &part), read),
            Operation::TransferInPlace(words) => (padded(words, &part), words),
            Operation::DelayNs(ns) => {
                self.drain();
                return self.board().advance_ns((*ns).into());
            }
        };
        self.controller().with(|spi, world| spi.queue(world, &sent));
        if part.start < read.len() {
            self.board()
                .advance_to_ns(self.controller().get(Controller::received_at));
            self.controller().get(|spi| {
                let answer = &spi.received[spi.received.len() - sent.len()..];
                read[part.start..]
                    .iter_mut()
                    .zip(answer)
                    .for_each(|(word, byte)| *word = *byte);
            });
        }
    }

    fn call(&self, mut operation: Operation<'_, u8>) -> Result<(), HalError> {
        self.board().call(|| self.run(&mut operation))
    }
}

pub(super) fn byte_count(operation: &Operation<'_, u8>) -> usize {
    match operation {
        Operation::Write(words) => words.len(),
        Operation::Read(words) | Operation::TransferInPlace(words) => words.len(),
        Operation::Transfer(read, write) => read.len().max(write.len()),
        Operation::DelayNs(_) => 0,
    }
}

fn padded(words: &[u8], part: &Range<usize>) -> Vec<u8> {
    part.clone()
        .map(|index| words.get(index).copied().unwrap_or(0))
        .collect()
}

impl ErrorType for SpiBus {
    type Error = HalError;
}

impl spi::SpiBus for SpiBus {
    fn read(&mut self, words: &mut [u8]) -> Result<(), HalError> {
        self.call(Operation::Read(words))
    }

    fn write(&mut self, words: &[u8]) -> Result<(), HalError> {
        self.call(Operation::Write(words))
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), HalError> {
        self.call(Operation::Transfer(read, write))
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), HalError> {
        self.call(Operation::TransferInPlace(words))
    }

    fn flush(&mut self) -> Result<(), HalError> {
        self.board().call(|| self.drain())
    }
}
