//! What the four chain drivers share. Each of their calls *stages* a frame here, and then sends it.

use embedded_hal::spi::SpiDevice;
#[cfg(feature = "async")]
use embedded_hal_async::spi::SpiDevice as AsyncSpiDevice;

use super::frame::{Frame, Length};
use super::part::encode_channel;
use super::{Channel, Code, Error, Part};
use crate::InputError;

#[derive(Debug)]
pub(crate) struct ChainCore<P: Part, SPI, const N: usize, L> {
    pub(super) spi: SPI,
    pub(crate) frame: Frame<N, L>,
    pub(crate) controls: [P::Control; N],
}

impl<P: Part, SPI, const N: usize, L: Length> ChainCore<P, SPI, N, L> {
    pub(super) const fn new(spi: SPI, length: L) -> Self {
        Self {
            spi,
            frame: Frame::unknown(length),
            controls: [P::DEFAULT_CONTROL; N],
        }
    }

    pub(super) fn stage_channel<E>(
        &mut self,
        chip: usize,
        channel: Channel,
        code: Code<P>,
    ) -> Result<(), Error<E>> {
        self.frame.set_one(chip, encode_channel(channel, code))
    }

    #[inline]
    pub(super) fn stage_each(&mut self, words: &[(Channel, Code<P>)]) -> Result<(), InputError> {
        let encode = |&(channel, code): &_| encode_channel(channel, code);
        self.frame.set_each(words, encode)
    }

    /// Takes one channel from each chip's table.
    #[inline]
    pub(super) fn stage_from_tables(
        &mut self,
        tables: &[[Code<P>; 18]],
        channel: Channel,
    ) -> Result<(), InputError> {
        let encode = |table: &[_; 18]| encode_channel(channel, table[channel.index()]);
        self.frame.set_each(tables, encode)
    }
}

impl<P: Part, SPI: SpiDevice, const N: usize, L: Length> ChainCore<P, SPI, N, L> {
    pub(crate) fn send(&mut self) -> Result<(), Error<SPI::Error>> {
        let sending = self.frame.start_write();
        self.spi.write(sending.0.bytes()).map_err(Error::Spi)?;
        sending.arrived();
        Ok(())
    }

    /// Sends the frame as a link check. Its words are known only if that passes.
    pub(super) fn check_link(&mut self) -> Result<(), Error<SPI::Error>> {
        let sending = self.frame.start_link_check();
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
        let sending = self.frame.start_write();
        let written = self.spi.write(sending.0.bytes()).await;
        written.map_err(Error::Spi)?;
        sending.arrived();
        Ok(())
    }

    pub(super) async fn check_link_async(&mut self) -> Result<(), Error<SPI::Error>> {
        let sending = self.frame.start_link_check();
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
