//! The async driver for a daisy chain whose length is known only at run time.

use embedded_hal_async::spi::SpiDevice;

use super::chain_async::check_link;
use super::part::encode_channel;
use super::{Channel, Code, Error, Frame, Part, References};
use crate::{InputError, LinkError, Voltage};

#[cfg(doc)]
use super::VarChain;

/// The async form of [`VarChain`]. Mind
/// [what a dropped future can do](super#after-an-error-or-a-cancellation).
///
/// Name it as [`el5525::VarChainAsync`](crate::el5525::VarChainAsync) or
/// [`el5625::VarChainAsync`](crate::el5625::VarChainAsync).
#[derive(Debug)]
pub struct VarChainAsync<P: Part, SPI, const CAPACITY: usize> {
    spi: SPI,
    pub(crate) frame: Frame<CAPACITY, usize>,
    pub(crate) controls: [P::Control; CAPACITY],
}

impl<P: Part, SPI, const CAPACITY: usize> VarChainAsync<P, SPI, CAPACITY> {
    /// See [`VarChain::new`].
    pub const fn new(spi: SPI) -> Self {
        Self {
            spi,
            frame: Frame::unknown(CAPACITY),
            controls: [P::DEFAULT_CONTROL; CAPACITY],
        }
    }

    /// See [`VarChain::release`].
    pub fn release(self) -> SPI {
        self.spi
    }

    /// See [`VarChain::length`].
    pub fn length(&self) -> usize {
        self.frame.chips()
    }

    /// See [`VarChain::set_length`].
    pub fn set_length(&mut self, chips: usize) -> Result<(), InputError> {
        self.frame.set_length(chips)
    }
}

impl<P: Part, SPI: SpiDevice, const CAPACITY: usize> VarChainAsync<P, SPI, CAPACITY> {
    /// See [`VarChain::detect_length`].
    pub async fn detect_length(
        &mut self,
        channel: Channel,
        code: Code<P>,
    ) -> Result<usize, Error<SPI::Error>> {
        // A frame that is too long does no harm: the spare words fall out of the far end.
        self.set_length(CAPACITY)?;
        self.frame.fill(encode_channel(channel, code));
        let found = match check_link(&mut self.spi, &mut self.frame).await {
            Err(Error::Link(LinkError::WrongLength { found }))
                if (1..CAPACITY).contains(&found) =>
            {
                found
            }
            verdict => return verdict.map(|()| CAPACITY),
        };

        // Only a check at the right length compares every frame.
        self.set_length(found)?;
        let verdict = check_link(&mut self.spi, &mut self.frame).await;
        if verdict.is_err() {
            self.set_length(CAPACITY)?;
        }
        verdict.map(|()| found)
    }

    /// See [`VarChain::set_each`].
    pub async fn set_each(
        &mut self,
        words: &[(Channel, Code<P>)],
    ) -> Result<(), Error<SPI::Error>> {
        self.frame.set_channels(words)?;
        self.send().await
    }

    /// See [`VarChain::set_all`].
    pub async fn set_all(&mut self, tables: &[[Code<P>; 18]]) -> Result<(), Error<SPI::Error>> {
        for &channel in &Channel::ALL {
            let encode = |table: &[_; 18]| encode_channel(channel, table[channel.index()]);
            self.frame.set_each(tables, encode)?;
            self.send().await?;
        }
        Ok(())
    }

    /// See [`VarChain::set`].
    pub async fn set(
        &mut self,
        chip: usize,
        channel: Channel,
        code: Code<P>,
    ) -> Result<(), Error<SPI::Error>> {
        self.frame.set_one(chip, encode_channel(channel, code))?;
        self.send().await
    }

    /// See [`VarChain::set_voltage`].
    pub async fn set_voltage(
        &mut self,
        chip: usize,
        channel: Channel,
        voltage: Voltage,
        references: &References<P>,
    ) -> Result<(), Error<SPI::Error>> {
        self.set(chip, channel, references.code(voltage)?).await
    }

    /// See [`VarChain::check_link`].
    pub async fn check_link(
        &mut self,
        words: &[(Channel, Code<P>)],
    ) -> Result<(), Error<SPI::Error>> {
        self.frame.set_channels(words)?;
        check_link(&mut self.spi, &mut self.frame).await
    }

    pub(crate) async fn send(&mut self) -> Result<(), Error<SPI::Error>> {
        self.spi
            .write(self.frame.bytes())
            .await
            .map_err(Error::Spi)?;
        self.frame.mark_arrived();
        Ok(())
    }
}
