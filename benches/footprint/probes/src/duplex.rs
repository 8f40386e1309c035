//! SPI0 with MISO wired, for probes that listen to a simulated chip.

use core::convert::Infallible;

use embedded_hal::spi::{ErrorType, SpiBus};

use crate::hal::{SPI_DATA, SPI_STATUS, Spi};

const RX_NOT_EMPTY: u32 = 1 << 2;

/// Start the port with [`Spi::start`].
pub struct Duplex;

#[inline(never)]
fn exchange(word: u8) -> u8 {
    SPI_DATA.write(word.into());
    while SPI_STATUS.read() & RX_NOT_EMPTY == 0 {}
    SPI_DATA.read() as u8
}

impl ErrorType for Duplex {
    type Error = Infallible;
}

impl SpiBus for Duplex {
    fn read(&mut self, words: &mut [u8]) -> Result<(), Infallible> {
        self.transfer(words, &[])
    }

    fn write(&mut self, words: &[u8]) -> Result<(), Infallible> {
        self.transfer(&mut [], words)
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Infallible> {
        for index in 0..read.len().max(write.len()) {
            let answer = exchange(write.get(index).copied().unwrap_or(0));
            if let Some(slot) = read.get_mut(index) {
                *slot = answer;
            }
        }
        Ok(())
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Infallible> {
        for word in words {
            *word = exchange(*word);
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Spi.flush()
    }
}
