//! The blocking driver for one chip.

use embedded_hal::spi::SpiDevice;

use crate::Voltage;
use crate::gamma::part::{encode_channel, encode_table};
use crate::gamma::{Chain, Channel, Code, Error, Part, References};

/// One gamma chip on an SPI device whose chip select is ENA.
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
/// Name it as [`El5525`](crate::el5525::El5525) or [`El5625`](crate::el5625::El5625).
#[derive(Debug)]
pub struct Driver<P: Part, SPI> {
    spi: SPI,
    pub(crate) control: P::Control,
}

impl<C: Part, SPI> Driver<C, SPI> {
    /// Takes the device, and sends nothing. Set it to [`SPI_MODE`](crate::gamma::SPI_MODE) and at most
    /// [`MAX_SPI_CLOCK`](crate::gamma::MAX_SPI_CLOCK).
    pub const fn new(spi: SPI) -> Self {
        Self {
            spi,
            control: C::DEFAULT_CONTROL,
        }
    }
}

impl<C: Part, SPI: SpiDevice> Driver<C, SPI> {
    /// Sets one channel, and checks through SDO that exactly one chip is there. No other output
    /// changes. SDO must be wired to MISO. See [`Chain::check_link`].
    ///
    /// # Errors
    /// [`Error::Link`] says what came back instead.
    pub fn check_link(&mut self, channel: Channel, code: Code<C>) -> Result<(), Error<SPI::Error>> {
        Chain::new(&mut self.spi).check_link(&[(channel, code)])
    }

    /// Sets channels A to R. [`References::codes`] makes the table from voltages.
    pub fn set_all(&mut self, table: &[Code<C>; 18]) -> Result<(), Error<SPI::Error>> {
        encode_table(table).try_for_each(|word| self.send(word))
    }

    /// Sets one channel. The output follows within the
    /// [settling time](crate::gamma::RefreshClock::settling_time).
    #[inline]
    pub fn set(&mut self, channel: Channel, code: Code<C>) -> Result<(), Error<SPI::Error>> {
        self.send(encode_channel(channel, code))
    }

    /// Sets one channel to the code nearest to `voltage`.
    ///
    /// # Errors
    /// [`Error::Input`] if the voltage is outside the references.
    pub fn set_voltage(
        &mut self,
        channel: Channel,
        voltage: Voltage,
        references: &References<C>,
    ) -> Result<(), Error<SPI::Error>> {
        self.set(channel, references.code(voltage)?)
    }

    /// Sets several channels, in the order given.
    pub fn set_many(&mut self, codes: &[(Channel, Code<C>)]) -> Result<(), Error<SPI::Error>> {
        codes
            .iter()
            .try_for_each(|&(channel, code)| self.set(channel, code))
    }

    #[inline]
    pub(crate) fn send(&mut self, word: [u8; 2]) -> Result<(), Error<SPI::Error>> {
        self.spi.write(&word).map_err(Error::Spi)
    }
}

impl<P: Part, SPI> Driver<P, SPI> {
    /// Gives the device back.
    pub fn release(self) -> SPI {
        self.spi
    }
}
