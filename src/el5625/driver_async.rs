//! What the async drivers can do on an EL5625 alone.

use embedded_hal::digital::{OutputPin, PinState};
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::spi::SpiDevice;

use super::{Chip, Code, Control, Error, Oscillator, RESET_TIME, References, Trim, Word};
use crate::gamma::{ChainAsync, DriverAsync, VarChainAsync};
use crate::pin::Pulse;
use crate::wait::{Micros, at_least_async};
use crate::{PinError, Voltage};

#[cfg(doc)]
use crate::gamma::{Chain, Driver, VarChain};

async fn pulse_reset<P: OutputPin>(
    reset: &mut P,
    delay: &mut impl DelayNs,
) -> Result<(), P::Error> {
    let pulse = Pulse::start(reset, PinState::Low);
    at_least_async(delay, Micros::covering(RESET_TIME)).await;
    pulse.end()?;
    at_least_async(delay, Micros::covering(RESET_TIME)).await;
    Ok(())
}

/// On the EL5625 only.
impl<SPI: SpiDevice> DriverAsync<Chip, SPI> {
    /// Sets VCOM to a code. See [`Driver::set_vcom`].
    pub async fn set_vcom(&mut self, code: Code) -> Result<(), Error<SPI::Error>> {
        self.send(Word::Vcom(code).encode()).await
    }

    /// Sets VCOM to the code nearest to `voltage`. See [`Driver::set_vcom_voltage`].
    pub async fn set_vcom_voltage(
        &mut self,
        voltage: Voltage,
        references: &References,
    ) -> Result<(), Error<SPI::Error>> {
        self.set_vcom(references.code(voltage)?).await
    }

    /// Sets the oscillator and the trim together. See [`Driver::set_control`].
    pub async fn set_control(&mut self, control: Control) -> Result<(), Error<SPI::Error>> {
        self.control = control;
        self.send(Word::Control(control).encode()).await
    }

    /// Selects the oscillator, and keeps the trim that was last asked for. See
    /// [`Driver::set_oscillator`].
    pub async fn set_oscillator(
        &mut self,
        oscillator: Oscillator,
    ) -> Result<(), Error<SPI::Error>> {
        self.set_control(Control {
            oscillator,
            ..self.control
        })
        .await
    }

    /// Trims the band gap, and keeps the oscillator that was last asked for. See [`Driver::set_trim`].
    pub async fn set_trim(&mut self, trim: Trim) -> Result<(), Error<SPI::Error>> {
        self.set_control(Control {
            trim,
            ..self.control
        })
        .await
    }

    /// Pulses RESET low. Write every register afterwards. See [`Driver::reset`].
    pub async fn reset<P: OutputPin>(
        &mut self,
        reset: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<(), PinError<P::Error>> {
        pulse_reset(reset, delay).await.map_err(PinError)
    }
}

/// On the EL5625 only.
impl<SPI: SpiDevice, const N: usize> ChainAsync<Chip, SPI, N> {
    /// Sets VCOM on each chip, in one frame. See [`Chain::set_vcom_each`].
    pub async fn set_vcom_each(&mut self, codes: &[Code; N]) -> Result<(), Error<SPI::Error>> {
        self.core.stage.vcom_each(codes)?;
        self.core.send_async().await
    }

    /// Sets VCOM on one chip. See [`Chain::set_vcom`].
    pub async fn set_vcom(&mut self, chip: usize, code: Code) -> Result<(), Error<SPI::Error>> {
        self.core.stage.vcom(chip, code)?;
        self.core.send_async().await
    }

    /// Sets VCOM on one chip to the code nearest to `voltage`. See [`Chain::set_vcom_voltage`].
    pub async fn set_vcom_voltage(
        &mut self,
        chip: usize,
        voltage: Voltage,
        references: &References,
    ) -> Result<(), Error<SPI::Error>> {
        self.set_vcom(chip, references.code(voltage)?).await
    }

    /// Sets the oscillator and the trim of each chip, in one frame. See [`Chain::set_control_each`].
    pub async fn set_control_each(
        &mut self,
        controls: &[Control; N],
    ) -> Result<(), Error<SPI::Error>> {
        self.core.stage.control_each(controls)?;
        self.core.send_async().await
    }

    /// Selects one chip's oscillator, and keeps the trim that was last asked for. See
    /// [`Chain::set_oscillator`].
    pub async fn set_oscillator(
        &mut self,
        chip: usize,
        oscillator: Oscillator,
    ) -> Result<(), Error<SPI::Error>> {
        self.core.stage.oscillator(chip, oscillator)?;
        self.core.send_async().await
    }

    /// Trims one chip's band gap, and keeps the oscillator that was last asked for. See
    /// [`Chain::set_trim`].
    pub async fn set_trim(&mut self, chip: usize, trim: Trim) -> Result<(), Error<SPI::Error>> {
        self.core.stage.trim(chip, trim)?;
        self.core.send_async().await
    }

    /// Pulses a RESET line that the chips share. Write every register of every chip afterwards. See
    /// [`Chain::reset`].
    pub async fn reset<P: OutputPin>(
        &mut self,
        reset: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<(), PinError<P::Error>> {
        self.core.stage.frame.forget();
        pulse_reset(reset, delay).await.map_err(PinError)
    }
}

/// On the EL5625 only.
impl<SPI: SpiDevice, const CAPACITY: usize> VarChainAsync<Chip, SPI, CAPACITY> {
    /// Sets VCOM on each chip, in one frame. See [`VarChain::set_vcom_each`].
    pub async fn set_vcom_each(&mut self, codes: &[Code]) -> Result<(), Error<SPI::Error>> {
        self.core.stage.vcom_each(codes)?;
        self.core.send_async().await
    }

    /// Sets VCOM on one chip. See [`VarChain::set_vcom`].
    pub async fn set_vcom(&mut self, chip: usize, code: Code) -> Result<(), Error<SPI::Error>> {
        self.core.stage.vcom(chip, code)?;
        self.core.send_async().await
    }

    /// Sets VCOM on one chip to the code nearest to `voltage`. See [`VarChain::set_vcom_voltage`].
    pub async fn set_vcom_voltage(
        &mut self,
        chip: usize,
        voltage: Voltage,
        references: &References,
    ) -> Result<(), Error<SPI::Error>> {
        self.set_vcom(chip, references.code(voltage)?).await
    }

    /// Sets the oscillator and the trim of each chip, in one frame. See [`VarChain::set_control_each`].
    pub async fn set_control_each(
        &mut self,
        controls: &[Control],
    ) -> Result<(), Error<SPI::Error>> {
        self.core.stage.control_each(controls)?;
        self.core.send_async().await
    }

    /// Selects one chip's oscillator, and keeps the trim that was last asked for. See
    /// [`VarChain::set_oscillator`].
    pub async fn set_oscillator(
        &mut self,
        chip: usize,
        oscillator: Oscillator,
    ) -> Result<(), Error<SPI::Error>> {
        self.core.stage.oscillator(chip, oscillator)?;
        self.core.send_async().await
    }

    /// Trims one chip's band gap, and keeps the oscillator that was last asked for. See
    /// [`VarChain::set_trim`].
    pub async fn set_trim(&mut self, chip: usize, trim: Trim) -> Result<(), Error<SPI::Error>> {
        self.core.stage.trim(chip, trim)?;
        self.core.send_async().await
    }

    /// Pulses a RESET line that the chips share. Write every register of every chip afterwards. See
    /// [`VarChain::reset`].
    pub async fn reset<P: OutputPin>(
        &mut self,
        reset: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<(), PinError<P::Error>> {
        self.core.stage.frame.forget();
        pulse_reset(reset, delay).await.map_err(PinError)
    }
}
