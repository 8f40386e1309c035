//! The async driver for a daisy chain.

use embedded_hal_async::spi::SpiDevice;

use super::chain_core::ChainCore;
use crate::Voltage;
use crate::gamma::frame::Full;
use crate::gamma::{Channel, Code, Error, Part, References};

#[cfg(doc)]
use crate::gamma::Chain;

/// The async form of [`Chain`]. Mind
/// [what a dropped future can do](crate::gamma#after-an-error-or-a-cancellation).
///
/// Name it as [`el5525::ChainAsync`](crate::el5525::ChainAsync) or
/// [`el5625::ChainAsync`](crate::el5625::ChainAsync).
#[derive(Debug)]
pub struct ChainAsync<P: Part, SPI, const N: usize> {
    pub(crate) core: ChainCore<P, SPI, N, Full>,
}

impl<P: Part, SPI, const N: usize> ChainAsync<P, SPI, N> {
    /// See [`Chain::new`].
    pub const fn new(spi: SPI) -> Self {
        Self {
            core: ChainCore::new(spi, Full),
        }
    }

    /// Gives the device back.
    pub fn release(self) -> SPI {
        self.core.spi
    }
}

impl<P: Part, SPI: SpiDevice, const N: usize> ChainAsync<P, SPI, N> {
    /// Sets one channel on each chip. See [`Chain::set_each`].
    pub async fn set_each(
        &mut self,
        words: &[(Channel, Code<P>); N],
    ) -> Result<(), Error<SPI::Error>> {
        self.core.stage.each(words)?;
        self.core.send_async().await
    }

    /// Sets channels A to R on each chip. See [`Chain::set_all`].
    pub async fn set_all(&mut self, tables: &[[Code<P>; 18]; N]) -> Result<(), Error<SPI::Error>> {
        for &channel in &Channel::ALL {
            self.core.stage.each_of_tables(tables, channel)?;
            self.core.send_async().await?;
        }
        Ok(())
    }

    /// Sets one channel of one chip. See [`Chain::set`].
    pub async fn set(
        &mut self,
        chip: usize,
        channel: Channel,
        code: Code<P>,
    ) -> Result<(), Error<SPI::Error>> {
        self.core.stage.channel(chip, channel, code)?;
        self.core.send_async().await
    }

    /// Sets one channel of one chip by voltage. See [`Chain::set_voltage`].
    pub async fn set_voltage(
        &mut self,
        chip: usize,
        channel: Channel,
        voltage: Voltage,
        references: &References<P>,
    ) -> Result<(), Error<SPI::Error>> {
        self.set(chip, channel, references.code(voltage)?).await
    }

    /// Sets one channel on each chip and checks the link. See [`Chain::check_link`].
    pub async fn check_link(
        &mut self,
        words: &[(Channel, Code<P>); N],
    ) -> Result<(), Error<SPI::Error>> {
        self.core.stage.each(words)?;
        self.core.check_link_async().await
    }
}
