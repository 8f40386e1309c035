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
/// | to | call |
/// |---|---|
/// | make the driver | [`new`](Self::new) |
/// | check the wiring, if SDO reaches MISO | [`check_link`](Self::check_link) |
/// | load a table into each chip | [`set_all`](Self::set_all) |
/// | change one channel of one chip | [`set`](Self::set) |
/// | on the EL5625, choose the oscillators and the trims | [`set_control_each`](Self::set_control_each) |
/// | on the EL5625, set VCOM | [`set_vcom_each`](Self::set_vcom_each) |
///
/// Name it as [`el5525::ChainAsync`](crate::el5525::ChainAsync) or
/// [`el5625::ChainAsync`](crate::el5625::ChainAsync).
#[derive(Debug)]
pub struct ChainAsync<P: Part, SPI, const N: usize> {
    pub(crate) core: ChainCore<P, SPI, N, Full>,
}

impl<C: Part, SPI, const N: usize> ChainAsync<C, SPI, N> {
    /// Takes the device, and sends nothing. See [`Chain::new`].
    pub const fn new(spi: SPI) -> Self {
        Self {
            core: ChainCore::new(spi, Full),
        }
    }
}

impl<C: Part, SPI: SpiDevice, const N: usize> ChainAsync<C, SPI, N> {
    /// Sets one channel on each chip, and checks that the chain is whole and has the right length. See
    /// [`Chain::check_link`].
    pub async fn check_link(
        &mut self,
        words: &[(Channel, Code<C>); N],
    ) -> Result<(), Error<SPI::Error>> {
        self.core.stage.each(words)?;
        self.core.check_link_async().await
    }

    /// Sets channels A to R on each chip, from a table for each. See [`Chain::set_all`].
    pub async fn set_all(&mut self, tables: &[[Code<C>; 18]; N]) -> Result<(), Error<SPI::Error>> {
        for &channel in &Channel::ALL {
            self.core.stage.each_of_tables(tables, channel)?;
            self.core.send_async().await?;
        }
        Ok(())
    }

    /// Sets one channel on each chip, in one frame. See [`Chain::set_each`].
    pub async fn set_each(
        &mut self,
        words: &[(Channel, Code<C>); N],
    ) -> Result<(), Error<SPI::Error>> {
        self.core.stage.each(words)?;
        self.core.send_async().await
    }

    /// Sets one channel of one chip. The other chips must have been written before. See [`Chain::set`].
    pub async fn set(
        &mut self,
        chip: usize,
        channel: Channel,
        code: Code<C>,
    ) -> Result<(), Error<SPI::Error>> {
        self.core.stage.channel(chip, channel, code)?;
        self.core.send_async().await
    }

    /// Sets one channel of one chip to the code nearest to `voltage`. See [`Chain::set_voltage`].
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

impl<P: Part, SPI, const N: usize> ChainAsync<P, SPI, N> {
    /// Gives the device back.
    pub fn release(self) -> SPI {
        self.core.spi
    }
}
