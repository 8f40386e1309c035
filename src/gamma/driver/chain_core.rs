//! What the four chain drivers share. Each of their calls puts a frame together on the stage, and
//! then sends it.

use embedded_hal::spi::SpiDevice;
#[cfg(feature = "async")]
use embedded_hal_async::spi::SpiDevice as AsyncSpiDevice;

use crate::gamma::{Error, Length, Part, Stage};

#[derive(Debug)]
pub(crate) struct ChainCore<P: Part, SPI, const N: usize, L> {
    pub(super) spi: SPI,
    pub(crate) stage: Stage<P, N, L>,
}

impl<P: Part, SPI, const N: usize, L: Length> ChainCore<P, SPI, N, L> {
    pub(super) const fn new(spi: SPI, length: L) -> Self {
        Self {
            spi,
            stage: Stage::new(length),
        }
    }
}

impl<P: Part, SPI: SpiDevice, const N: usize, L: Length> ChainCore<P, SPI, N, L> {
    pub(crate) fn send(&mut self) -> Result<(), Error<SPI::Error>> {
        let sending = self.stage.frame.start_write();
        self.spi.write(sending.0.bytes()).map_err(Error::Spi)?;
        sending.arrived();
        Ok(())
    }

    /// Sends the frame as a link check. Its words are known only if that passes.
    pub(super) fn check_link(&mut self) -> Result<(), Error<SPI::Error>> {
        let sending = self.stage.frame.start_link_check();
        let mut buffer = [[0; 4]; N];
        let window = sending.0.link_window(&mut buffer);
        let verdict = {
            let mut echo = sending.0.link_check();
            loop {
                let transfer = self.spi.transfer_in_place(echo.fill(window));
                transfer.map_err(Error::Spi)?;
                if let Some(verdict) = echo.judge(window) {
                    break verdict;
                }
            }
        };
        verdict.map_err(Error::Link)?;
        sending.arrived();
        Ok(())
    }
}

#[cfg(feature = "async")]
impl<P: Part, SPI: AsyncSpiDevice, const N: usize, L: Length> ChainCore<P, SPI, N, L> {
    pub(crate) async fn send_async(&mut self) -> Result<(), Error<SPI::Error>> {
        let sending = self.stage.frame.start_write();
        let written = self.spi.write(sending.0.bytes()).await;
        written.map_err(Error::Spi)?;
        sending.arrived();
        Ok(())
    }

    pub(super) async fn check_link_async(&mut self) -> Result<(), Error<SPI::Error>> {
        let sending = self.stage.frame.start_link_check();
        let mut buffer = [[0; 4]; N];
        let window = sending.0.link_window(&mut buffer);
        let verdict = {
            let mut echo = sending.0.link_check();
            loop {
                let transfer = self.spi.transfer_in_place(echo.fill(window)).await;
                transfer.map_err(Error::Spi)?;
                if let Some(verdict) = echo.judge(window) {
                    break verdict;
                }
            }
        };
        verdict.map_err(Error::Link)?;
        sending.arrived();
        Ok(())
    }
}
