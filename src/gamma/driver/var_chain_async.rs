//! The async driver for a daisy chain whose length is known only at run time.

use embedded_hal_async::spi::SpiDevice;

use super::chain_core::ChainCore;
use crate::gamma::part::encode_channel;
use crate::gamma::{Channel, Code, Error, Part, References};
use crate::{InputError, LinkError, Voltage};

#[cfg(doc)]
use crate::gamma::VarChain;

/// The async form of [`VarChain`]. Mind
/// [what a dropped future can do](crate::gamma#after-an-error-or-a-cancellation).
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
/// Name it as [`el5525::VarChainAsync`](crate::el5525::VarChainAsync) or
/// [`el5625::VarChainAsync`](crate::el5625::VarChainAsync).
#[derive(Debug)]
pub struct VarChainAsync<P: Part, SPI, const CAPACITY: usize> {
    pub(crate) core: ChainCore<P, SPI, CAPACITY, usize>,
}

impl<C: Part, SPI, const CAPACITY: usize> VarChainAsync<C, SPI, CAPACITY> {
    /// Takes the device, and sends nothing. See [`VarChain::new`].
    pub const fn new(spi: SPI) -> Self {
        Self {
            core: ChainCore::new(spi, CAPACITY),
        }
    }

    /// States how many chips there are, and sends nothing. See [`VarChain::set_length`].
    pub fn set_length(&mut self, chips: usize) -> Result<(), InputError> {
        self.core.stage.frame.set_length(chips)
    }

    /// How many chips the driver takes the chain to have. See [`VarChain::length`].
    pub fn length(&self) -> usize {
        self.core.stage.frame.chips()
    }
}

impl<C: Part, SPI: SpiDevice, const CAPACITY: usize> VarChainAsync<C, SPI, CAPACITY> {
    /// Counts the chips through SDO, and takes that as the length. It sets `channel` to `code` on every
    /// chip. See [`VarChain::detect_length`].
    pub async fn detect_length(
        &mut self,
        channel: Channel,
        code: Code<C>,
    ) -> Result<usize, Error<SPI::Error>> {
        let word = encode_channel(channel, code);
        // A frame that is too long does no harm: the spare words fall out of the far end.
        self.set_length(CAPACITY)?;
        self.core.stage.frame.fill(word);
        let found = match self.core.check_link_async().await {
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
        let verdict = self.core.check_link_async().await;
        if verdict.is_err() {
            self.set_length(CAPACITY)?;
        }
        verdict.map(|()| found)
    }

    /// Sets one channel on each chip, and checks that the chain is whole and has the right length. See
    /// [`VarChain::check_link`].
    pub async fn check_link(
        &mut self,
        words: &[(Channel, Code<C>)],
    ) -> Result<(), Error<SPI::Error>> {
        self.core.stage.each(words)?;
        self.core.check_link_async().await
    }

    /// Sets channels A to R on each chip, from a table for each. See [`VarChain::set_all`].
    pub async fn set_all(&mut self, tables: &[[Code<C>; 18]]) -> Result<(), Error<SPI::Error>> {
        for &channel in &Channel::ALL {
            self.core.stage.each_of_tables(tables, channel)?;
            self.core.send_async().await?;
        }
        Ok(())
    }

    /// Sets one channel on each chip, in one frame. See [`VarChain::set_each`].
    pub async fn set_each(
        &mut self,
        words: &[(Channel, Code<C>)],
    ) -> Result<(), Error<SPI::Error>> {
        self.core.stage.each(words)?;
        self.core.send_async().await
    }

    /// Sets one channel of one chip. The other chips must have been written before. See
    /// [`VarChain::set`].
    pub async fn set(
        &mut self,
        chip: usize,
        channel: Channel,
        code: Code<C>,
    ) -> Result<(), Error<SPI::Error>> {
        self.core.stage.channel(chip, channel, code)?;
        self.core.send_async().await
    }

    /// Sets one channel of one chip to the code nearest to `voltage`. See [`VarChain::set_voltage`].
    pub async fn set_voltage(
        &mut self,
        chip: usize,
        channel: Channel,
        voltage: Voltage,
        references: &References<C>,
    ) -> Result<(), Error<SPI::Error>> {
        self.set(chip, channel, references.code(voltage)?).await
    }
}

impl<P: Part, SPI, const CAPACITY: usize> VarChainAsync<P, SPI, CAPACITY> {
    /// Gives the device back.
    pub fn release(self) -> SPI {
        self.core.spi
    }
}
