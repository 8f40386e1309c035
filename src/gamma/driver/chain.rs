//! The blocking driver for a daisy chain.

use embedded_hal::spi::SpiDevice;

use super::chain_core::ChainCore;
use crate::Voltage;
use crate::gamma::frame::Full;
use crate::gamma::{Channel, Code, Error, Part, References};

/// `N` gamma chips that share ENA and SCLK, each one's SDO feeding the next one's SDI.
///
/// | to | call |
/// |---|---|
/// | make the driver | [`new`](Self::new) |
/// | check the wiring, if SDO reaches MISO | [`check_link`](Self::check_link) |
/// | load a table into each chip | [`set_all`](Self::set_all) |
/// | change one channel of one chip | [`set`](Self::set) |
/// | on the EL5625, choose the oscillators and the trims | [`set_control_each`](Self::set_control_each) |
/// | on the EL5625, set VCOM | [`set_vcom_each`](Self::set_vcom_each) |
///
/// Chip 0 is nearest the microcontroller. A *word* is the 16 bits that set one register, and a
/// *frame* is all that is sent while ENA is low. Every frame gives every chip a word, and no word
/// means "do nothing". So the driver remembers the last word of each chip, and repeats it when
/// only another chip is to change.
///
/// A frame is one SPI transfer of 2 bytes a chip, and a link check's transfers have 4. Linux's spidev
/// takes 4,096 bytes at most by default: that is 2,048 chips, or 1,024 with the link check.
///
/// Name it as [`el5525::Chain`](crate::el5525::Chain) or [`el5625::Chain`](crate::el5625::Chain).
/// If the number of chips is known only at run time, use [`VarChain`](crate::gamma::VarChain).
#[derive(Debug)]
pub struct Chain<P: Part, SPI, const N: usize> {
    pub(crate) core: ChainCore<P, SPI, N, Full>,
}

impl<C: Part, SPI, const N: usize> Chain<C, SPI, N> {
    /// Takes the device, and sends nothing. Set it to [`SPI_MODE`](crate::gamma::SPI_MODE) and at most
    /// [`MAX_SPI_CLOCK`](crate::gamma::MAX_SPI_CLOCK). A chain of no chips fails the build.
    pub const fn new(spi: SPI) -> Self {
        Self {
            core: ChainCore::new(spi, Full),
        }
    }
}

impl<C: Part, SPI: SpiDevice, const N: usize> Chain<C, SPI, N> {
    /// Does what [`set_each`](Self::set_each) does, and checks that the chain is whole and has `N`
    /// chips. No other output changes. The last chip's SDO must be wired to MISO.
    ///
    /// It sends the words twice in one frame, so that the second copy pushes the first out of the
    /// far end, to be compared. Eight such frames can count up to 14 × `N` chips. If there are more
    /// than `N`, the others take words that were not meant for them, and need writing afresh.
    ///
    /// It tests only the path of the data. With ENA stuck low, RD_WRBAR high or RESET low, it can
    /// pass although no word takes effect. On a shared bus, a chain of 2 × `N` MAX6978s can answer in
    /// place of this one, if SDO's [buffer](crate::el5525#a-shared-bus) is missing or never enabled.
    ///
    /// # Errors
    /// [`Error::Link`] says what came back instead.
    pub fn check_link(&mut self, words: &[(Channel, Code<C>); N]) -> Result<(), Error<SPI::Error>> {
        self.core.stage.each(words)?;
        self.core.check_link()
    }

    /// Sets channels A to R on each chip, in 18 frames.
    pub fn set_all(&mut self, tables: &[[Code<C>; 18]; N]) -> Result<(), Error<SPI::Error>> {
        for &channel in &Channel::ALL {
            self.core.stage.each_of_tables(tables, channel)?;
            self.core.send()?;
        }
        Ok(())
    }

    /// Sets one channel on each chip, in one frame.
    pub fn set_each(&mut self, words: &[(Channel, Code<C>); N]) -> Result<(), Error<SPI::Error>> {
        self.core.stage.each(words)?;
        self.core.send()
    }

    /// Sets one channel of one chip, and leaves the other chips as they are.
    ///
    /// # Errors
    /// [`Error::Input`] past the end of the chain, and [`Error::NoWordToRepeat`] until the other
    /// chips have been written.
    pub fn set(
        &mut self,
        chip: usize,
        channel: Channel,
        code: Code<C>,
    ) -> Result<(), Error<SPI::Error>> {
        self.core.stage.channel(chip, channel, code)?;
        self.core.send()
    }

    /// [`set`](Self::set) with the code nearest to `voltage`, by that chip's own references.
    pub fn set_voltage(
        &mut self,
        chip: usize,
        channel: Channel,
        voltage: Voltage,
        references: &References<C>,
    ) -> Result<(), Error<SPI::Error>> {
        self.set(chip, channel, references.code(voltage)?)
    }
}

impl<P: Part, SPI, const N: usize> Chain<P, SPI, N> {
    /// Gives the device back.
    pub fn release(self) -> SPI {
        self.core.spi
    }
}
