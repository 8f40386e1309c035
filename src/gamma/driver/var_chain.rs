//! The blocking driver for a daisy chain whose length is known only at run time.

use embedded_hal::spi::SpiDevice;

use super::chain_core::ChainCore;
use crate::gamma::part::encode_channel;
use crate::gamma::{Channel, Code, Error, Part, References};
use crate::{InputError, LinkError, Voltage};

#[cfg(doc)]
use crate::gamma::Chain;

/// A [`Chain`] whose length is known only at run time, up to `CAPACITY` chips.
///
/// | to | call |
/// |---|---|
/// | make the driver | [`new`](Self::new) |
/// | count the chips, or state their number | [`detect_length`](Self::detect_length) or [`set_length`](Self::set_length) |
/// | load a table into each chip | [`set_all`](Self::set_all) |
/// | change one channel of one chip | [`set`](Self::set) |
/// | on the EL5625, choose the oscillators and the trims | [`set_control_each`](Self::set_control_each) |
/// | on the EL5625, set VCOM | [`set_vcom_each`](Self::set_vcom_each) |
///
/// State the length with [`set_length`](Self::set_length), or have
/// [`detect_length`](Self::detect_length) count the chips. Calls for the whole chain take a slice
/// with one entry for each chip, and refuse any other with [`InputError::FrameLength`].
///
/// ```
/// # #[cfg(feature = "sim")] {
/// use display_chips::el5525::{Channel, Code, VarChain};
/// # let board = display_chips::sim::Board::new();
/// # let fitted = display_chips::sim::El5525::new(&board, 3);
/// # let spi = fitted.spi_device();
///
/// let tables = [[Code::new(512)?; 18]; 8];
/// let mut chain = VarChain::<_, 8>::new(spi);
/// let chips = chain.detect_length(Channel::A, tables[0][0])?;
/// chain.set_all(&tables[..chips])?;
/// # assert_eq!((chips, fitted.codes(2)), (3, [Some(512); 18]));
/// # board.assert_no_violations();
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Name it as [`el5525::VarChain`](crate::el5525::VarChain) or
/// [`el5625::VarChain`](crate::el5625::VarChain).
#[derive(Debug)]
pub struct VarChain<P: Part, SPI, const CAPACITY: usize> {
    pub(crate) core: ChainCore<P, SPI, CAPACITY, usize>,
}

impl<C: Part, SPI, const CAPACITY: usize> VarChain<C, SPI, CAPACITY> {
    /// Takes the device, as [`Chain::new`] does. The length starts at `CAPACITY`.
    pub const fn new(spi: SPI) -> Self {
        Self {
            core: ChainCore::new(spi, CAPACITY),
        }
    }

    /// States how many chips there are, and sends nothing. No chip's last word is known
    /// afterwards, so the next call must write the whole chain.
    ///
    /// # Errors
    /// [`InputError::ChainLength`] for zero, or above `CAPACITY`.
    pub fn set_length(&mut self, chips: usize) -> Result<(), InputError> {
        self.core.stage.frame.set_length(chips)
    }

    /// How many chips the driver takes the chain to have.
    pub fn length(&self) -> usize {
        self.core.stage.frame.chips()
    }
}

impl<C: Part, SPI: SpiDevice, const CAPACITY: usize> VarChain<C, SPI, CAPACITY> {
    /// Counts the chips with a [link check](Chain::check_link), and takes that as the length. It
    /// sets `channel` to `code` on every chip, and changes no other output.
    ///
    /// # Errors
    /// [`Error::Link`] for a broken chain, or one that is longer than `CAPACITY`. After any error
    /// the length is `CAPACITY`.
    pub fn detect_length(
        &mut self,
        channel: Channel,
        code: Code<C>,
    ) -> Result<usize, Error<SPI::Error>> {
        let word = encode_channel(channel, code);
        // A frame that is too long does no harm: the spare words fall out of the far end.
        self.set_length(CAPACITY)?;
        self.core.stage.frame.fill(word);
        let found = match self.core.check_link() {
            Err(Error::Link(LinkError::WrongLength { found }))
                if (1..CAPACITY).contains(&found) =>
            {
                found
            }
            verdict => return verdict.map(|()| CAPACITY),
        };

        // Only a check at the right length compares every frame.
        self.set_length(found)?;
        self.core.stage.frame.fill(word);
        let verdict = self.core.check_link();
        if verdict.is_err() {
            self.set_length(CAPACITY)?;
        }
        verdict.map(|()| found)
    }

    /// Sets one channel on each chip, and checks that the chain is whole and has the stated length,
    /// as [`Chain::check_link`] does.
    pub fn check_link(&mut self, words: &[(Channel, Code<C>)]) -> Result<(), Error<SPI::Error>> {
        self.core.stage.each(words)?;
        self.core.check_link()
    }

    /// Sets channels A to R on each chip, in 18 frames.
    pub fn set_all(&mut self, tables: &[[Code<C>; 18]]) -> Result<(), Error<SPI::Error>> {
        for &channel in &Channel::ALL {
            self.core.stage.each_of_tables(tables, channel)?;
            self.core.send()?;
        }
        Ok(())
    }

    /// Sets one channel on each chip, in one frame.
    pub fn set_each(&mut self, words: &[(Channel, Code<C>)]) -> Result<(), Error<SPI::Error>> {
        self.core.stage.each(words)?;
        self.core.send()
    }

    /// Sets one channel of one chip, as [`Chain::set`] does.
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

impl<P: Part, SPI, const CAPACITY: usize> VarChain<P, SPI, CAPACITY> {
    /// Gives the device back.
    pub fn release(self) -> SPI {
        self.core.spi
    }
}
