//! What a blocking chain of run-time length can do on the EL5625 alone.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiDevice;

use super::control::change_control;
use super::driver::pulse_reset;
use super::{Chip, Code, Control, Error, Oscillator, References, Trim, Word};
use crate::gamma::VarChain;
use crate::{PinError, Voltage};

/// On the EL5625 only. The calls for one chip fail where [`set`](Self::set) does.
impl<SPI: SpiDevice, const CAPACITY: usize> VarChain<Chip, SPI, CAPACITY> {
    /// Sets VCOM on each chip, in one frame.
    pub fn set_vcom_each(&mut self, codes: &[Code]) -> Result<(), Error<SPI::Error>> {
        self.frame
            .set_each(codes, |&code| Word::Vcom(code).encode())?;
        self.send()
    }

    /// Sets VCOM on one chip.
    pub fn set_vcom(&mut self, chip: usize, code: Code) -> Result<(), Error<SPI::Error>> {
        self.frame.set_one(chip, Word::Vcom(code).encode())?;
        self.send()
    }

    /// Sets VCOM on one chip to the code nearest to `voltage`, by that chip's own references.
    pub fn set_vcom_voltage(
        &mut self,
        chip: usize,
        voltage: Voltage,
        references: &References,
    ) -> Result<(), Error<SPI::Error>> {
        self.set_vcom(chip, references.code(voltage)?)
    }

    /// Sets the oscillator and the trim of each chip, in one frame.
    pub fn set_control_each(&mut self, controls: &[Control]) -> Result<(), Error<SPI::Error>> {
        self.frame
            .set_each(controls, |&control| Word::Control(control).encode())?;
        let kept = self.controls.iter_mut();
        kept.zip(controls).for_each(|(kept, new)| *kept = *new);
        self.send()
    }

    /// Selects one chip's oscillator, and keeps the trim that was last asked for.
    pub fn set_oscillator(
        &mut self,
        chip: usize,
        oscillator: Oscillator,
    ) -> Result<(), Error<SPI::Error>> {
        let change = |old| Control { oscillator, ..old };
        change_control(&mut self.frame, &mut self.controls, chip, change)?;
        self.send()
    }

    /// Trims one chip's band gap, and keeps the oscillator that was last asked for.
    pub fn set_trim(&mut self, chip: usize, trim: Trim) -> Result<(), Error<SPI::Error>> {
        let change = |old| Control { trim, ..old };
        change_control(&mut self.frame, &mut self.controls, chip, change)?;
        self.send()
    }

    /// Pulses a RESET line that the chips share, as [`Driver::reset`](crate::gamma::Driver::reset) does. No word is known
    /// afterwards, so the next call must write the whole chain.
    pub fn reset<P: OutputPin>(
        &mut self,
        reset: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<(), PinError<P::Error>> {
        self.frame.forget();
        pulse_reset(reset, delay).map_err(PinError)
    }
}
