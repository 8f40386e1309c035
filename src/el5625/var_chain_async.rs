//! What an async chain of run-time length can do on the EL5625 alone.

use embedded_hal::digital::OutputPin;
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::spi::SpiDevice;

use super::control::change_control;
use super::driver_async::pulse_reset;
use super::{Chip, Code, Control, Error, Oscillator, References, Trim, Word};
use crate::gamma::VarChainAsync;
use crate::{PinError, Voltage};

#[cfg(doc)]
use crate::gamma::VarChain;

/// On the EL5625 only.
impl<SPI: SpiDevice, const CAPACITY: usize> VarChainAsync<Chip, SPI, CAPACITY> {
    /// See [`VarChain::set_vcom_each`].
    pub async fn set_vcom_each(&mut self, codes: &[Code]) -> Result<(), Error<SPI::Error>> {
        self.frame
            .set_each(codes, |&code| Word::Vcom(code).encode())?;
        self.send().await
    }

    /// See [`VarChain::set_vcom`].
    pub async fn set_vcom(&mut self, chip: usize, code: Code) -> Result<(), Error<SPI::Error>> {
        self.frame.set_one(chip, Word::Vcom(code).encode())?;
        self.send().await
    }

    /// See [`VarChain::set_vcom_voltage`].
    pub async fn set_vcom_voltage(
        &mut self,
        chip: usize,
        voltage: Voltage,
        references: &References,
    ) -> Result<(), Error<SPI::Error>> {
        self.set_vcom(chip, references.code(voltage)?).await
    }

    /// See [`VarChain::set_control_each`].
    pub async fn set_control_each(
        &mut self,
        controls: &[Control],
    ) -> Result<(), Error<SPI::Error>> {
        self.frame
            .set_each(controls, |&control| Word::Control(control).encode())?;
        let kept = self.controls.iter_mut();
        kept.zip(controls).for_each(|(kept, new)| *kept = *new);
        self.send().await
    }

    /// See [`VarChain::set_oscillator`].
    pub async fn set_oscillator(
        &mut self,
        chip: usize,
        oscillator: Oscillator,
    ) -> Result<(), Error<SPI::Error>> {
        let change = |old| Control { oscillator, ..old };
        change_control(&mut self.frame, &mut self.controls, chip, change)?;
        self.send().await
    }

    /// See [`VarChain::set_trim`].
    pub async fn set_trim(&mut self, chip: usize, trim: Trim) -> Result<(), Error<SPI::Error>> {
        let change = |old| Control { trim, ..old };
        change_control(&mut self.frame, &mut self.controls, chip, change)?;
        self.send().await
    }

    /// See [`VarChain::reset`].
    pub async fn reset<P: OutputPin>(
        &mut self,
        reset: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<(), PinError<P::Error>> {
        self.frame.forget();
        pulse_reset(reset, delay).await.map_err(PinError)
    }
}
