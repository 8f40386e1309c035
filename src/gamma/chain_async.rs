//! The async driver for a daisy chain.

use embedded_hal_async::spi::SpiDevice;

use super::frame::{Full, Length};
use super::part::encode_channel;
use super::{Channel, Code, Error, Frame, Part, References};
use crate::Voltage;

#[cfg(doc)]
use super::Chain;

/// The async form of [`Chain`]. Mind
/// [what a dropped future can do](super#after-an-error-or-a-cancellation).
///
/// Name it as [`el5525::ChainAsync`](crate::el5525::ChainAsync) or
/// [`el5625::ChainAsync`](crate::el5625::ChainAsync).
#[derive(Debug)]
pub struct ChainAsync<P: Part, SPI, const N: usize> {
    spi: SPI,
    pub(crate) frame: Frame<N>,
    pub(crate) controls: [P::Control; N],
}

impl<P: Part, SPI, const N: usize> ChainAsync<P, SPI, N> {
    /// See [`Chain::new`].
    pub const fn new(spi: SPI) -> Self {
        Self {
            spi,
            frame: Frame::unknown(Full),
            controls: [P::DEFAULT_CONTROL; N],
        }
    }

    /// Gives the device back.
    pub fn release(self) -> SPI {
        self.spi
    }
}

impl<P: Part, SPI: SpiDevice, const N: usize> ChainAsync<P, SPI, N> {
    /// Sets one channel on each chip. See [`Chain::set_each`].
    pub async fn set_each(
        &mut self,
        words: &[(Channel, Code<P>); N],
    ) -> Result<(), Error<SPI::Error>> {
        self.frame.set_channels(words);
        self.send().await
    }

    /// Sets channels A to R on each chip. See [`Chain::set_all`].
    pub async fn set_all(&mut self, tables: &[[Code<P>; 18]; N]) -> Result<(), Error<SPI::Error>> {
        for &channel in &Channel::ALL {
            self.frame.set_from_tables(tables, channel);
            self.send().await?;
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
        self.frame.set_one(chip, encode_channel(channel, code))?;
        self.send().await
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
        self.frame.set_channels(words);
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

/// Sends `frame` as a link check. Its words are known only if that passes.
pub(super) async fn check_link<SPI: SpiDevice, const N: usize>(
    spi: &mut SPI,
    frame: &mut Frame<N, impl Length>,
) -> Result<(), Error<SPI::Error>> {
    frame.forget();
    let mut room = [[0; 4]; N];
    let window = frame.link_window(&mut room);
    let verdict = {
        let mut echo = frame.link_check();
        loop {
            spi.transfer_in_place(echo.fill(window))
                .await
                .map_err(Error::Spi)?;
            if let Some(verdict) = echo.judge(window) {
                break verdict;
            }
        }
    };
    verdict.map_err(Error::Link)?;
    frame.mark_arrived();
    Ok(())
}
