//! The async driver for one chip.

use embedded_hal_async::spi::SpiDevice;

use crate::Voltage;
use crate::gamma::part::{encode_channel, encode_table};
use crate::gamma::{ChainAsync, Channel, Code, Error, Part, References};

#[cfg(doc)]
use crate::gamma::Driver;

/// The async form of [`Driver`]. Mind
/// [what a dropped future can do](crate::gamma#after-an-error-or-a-cancellation).
///
/// | to | call |
/// |---|---|
/// | make the driver | [`new`](Self::new) |
/// | check the wiring, if SDO reaches MISO | [`check_link`](Self::check_link) |
/// | load a table | [`set_all`](Self::set_all) |
/// | change one channel | [`set`](Self::set) or [`set_voltage`](Self::set_voltage) |
/// | on the EL5625, choose the oscillator and the trim | [`set_control`](Self::set_control) |
/// | on the EL5625, set VCOM | [`set_vcom`](Self::set_vcom) |
///
/// Name it as [`El5525Async`](crate::el5525::El5525Async) or
/// [`El5625Async`](crate::el5625::El5625Async).
#[derive(Debug)]
pub struct DriverAsync<P: Part, SPI> {
    spi: SPI,
    pub(crate) control: P::Control,
}

impl<C: Part, SPI> DriverAsync<C, SPI> {
    /// Takes the device, and sends nothing. See [`Driver::new`].
    pub const fn new(spi: SPI) -> Self {
        Self {
            spi,
            control: C::DEFAULT_CONTROL,
        }
    }
}

impl<C: Part, SPI: SpiDevice> DriverAsync<C, SPI> {
    /// Sets one channel, and checks through SDO that exactly one chip is there. See
    /// [`Driver::check_link`].
    pub async fn check_link(
        &mut self,
        channel: Channel,
        code: Code<C>,
    ) -> Result<(), Error<SPI::Error>> {
        ChainAsync::new(&mut self.spi)
            .check_link(&[(channel, code)])
            .await
    }

    /// Sets channels A to R from a table. See [`Driver::set_all`].
    pub async fn set_all(&mut self, table: &[Code<C>; 18]) -> Result<(), Error<SPI::Error>> {
        for word in encode_table(table) {
            self.send(word).await?;
        }
        Ok(())
    }

    /// Sets one channel to a code. See [`Driver::set`].
    pub async fn set(&mut self, channel: Channel, code: Code<C>) -> Result<(), Error<SPI::Error>> {
        self.send(encode_channel(channel, code)).await
    }

    /// Sets one channel to the code nearest to `voltage`. See [`Driver::set_voltage`].
    pub async fn set_voltage(
        &mut self,
        channel: Channel,
        voltage: Voltage,
        references: &References<C>,
    ) -> Result<(), Error<SPI::Error>> {
        self.set(channel, references.code(voltage)?).await
    }

    /// Sets several channels, in the order given. See [`Driver::set_many`].
    pub async fn set_many(
        &mut self,
        codes: &[(Channel, Code<C>)],
    ) -> Result<(), Error<SPI::Error>> {
        for &(channel, code) in codes {
            self.set(channel, code).await?;
        }
        Ok(())
    }

    pub(crate) async fn send(&mut self, word: [u8; 2]) -> Result<(), Error<SPI::Error>> {
        self.spi.write(&word).await.map_err(Error::Spi)
    }
}

impl<P: Part, SPI> DriverAsync<P, SPI> {
    /// Gives the device back.
    pub fn release(self) -> SPI {
        self.spi
    }
}
