//! What the blocking drivers can do on an EL5625 alone.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{OutputPin, PinState};
use embedded_hal::spi::SpiDevice;

use super::{Chip, Code, Control, Error, Oscillator, RESET_TIME, References, Trim, Word};
use crate::gamma::{Chain, Driver, VarChain};
use crate::pin::Pulse;
use crate::wait::{Micros, at_least};
use crate::{PinError, Voltage};

/// Drives RD_WRBAR low, without which the chip takes no word. Most boards ground it instead.
pub fn enable_writes<P: OutputPin>(rd_wrbar: &mut P) -> Result<(), PinError<P::Error>> {
    rd_wrbar.set_low().map_err(PinError)
}

fn pulse_reset<P: OutputPin>(reset: &mut P, delay: &mut impl DelayNs) -> Result<(), P::Error> {
    let pulse = Pulse::start(reset, PinState::Low);
    at_least(delay, Micros::covering(RESET_TIME));
    pulse.end()?;
    at_least(delay, Micros::covering(RESET_TIME));
    Ok(())
}

/// On the EL5625 only.
impl<SPI: SpiDevice> Driver<Chip, SPI> {
    /// Sets VCOM.
    pub fn set_vcom(&mut self, code: Code) -> Result<(), Error<SPI::Error>> {
        self.send(Word::Vcom(code).encode())
    }

    /// Sets VCOM to the code nearest to `voltage`, for an amplifier wired at unity gain.
    ///
    /// # Errors
    /// [`Error::Input`] if the voltage is outside the references.
    pub fn set_vcom_voltage(
        &mut self,
        voltage: Voltage,
        references: &References,
    ) -> Result<(), Error<SPI::Error>> {
        self.set_vcom(references.code(voltage)?)
    }

    /// Sets the oscillator and the trim together.
    pub fn set_control(&mut self, control: Control) -> Result<(), Error<SPI::Error>> {
        self.control = control;
        self.send(Word::Control(control).encode())
    }

    /// Selects the oscillator, and keeps the trim that was last asked for.
    pub fn set_oscillator(&mut self, oscillator: Oscillator) -> Result<(), Error<SPI::Error>> {
        self.set_control(Control {
            oscillator,
            ..self.control
        })
    }

    /// Trims the band gap, and keeps the oscillator that was last asked for.
    pub fn set_trim(&mut self, trim: Trim) -> Result<(), Error<SPI::Error>> {
        self.set_control(Control {
            trim,
            ..self.control
        })
    }

    /// Pulses RESET low for at least [`RESET_TIME`], and waits as long again. Every register is
    /// then unknown: follow it with the [start-up](crate::gamma#start-up).
    pub fn reset<P: OutputPin>(
        &mut self,
        reset: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<(), PinError<P::Error>> {
        pulse_reset(reset, delay).map_err(PinError)
    }
}

/// On the EL5625 only. The calls for one chip fail where [`set`](Self::set) does.
impl<SPI: SpiDevice, const N: usize> Chain<Chip, SPI, N> {
    /// Sets VCOM on each chip, in one frame.
    pub fn set_vcom_each(&mut self, codes: &[Code; N]) -> Result<(), Error<SPI::Error>> {
        self.core.stage.vcom_each(codes)?;
        self.core.send()
    }

    /// Sets VCOM on one chip.
    pub fn set_vcom(&mut self, chip: usize, code: Code) -> Result<(), Error<SPI::Error>> {
        self.core.stage.vcom(chip, code)?;
        self.core.send()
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
    pub fn set_control_each(&mut self, controls: &[Control; N]) -> Result<(), Error<SPI::Error>> {
        self.core.stage.control_each(controls)?;
        self.core.send()
    }

    /// Selects one chip's oscillator, and keeps the trim that was last asked for.
    pub fn set_oscillator(
        &mut self,
        chip: usize,
        oscillator: Oscillator,
    ) -> Result<(), Error<SPI::Error>> {
        self.core.stage.oscillator(chip, oscillator)?;
        self.core.send()
    }

    /// Trims one chip's band gap, and keeps the oscillator that was last asked for.
    pub fn set_trim(&mut self, chip: usize, trim: Trim) -> Result<(), Error<SPI::Error>> {
        self.core.stage.trim(chip, trim)?;
        self.core.send()
    }

    /// Pulses a RESET line that the chips share, as [`Driver::reset`] does. No word is known
    /// afterwards, so the next call must write the whole chain.
    pub fn reset<P: OutputPin>(
        &mut self,
        reset: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<(), PinError<P::Error>> {
        self.core.stage.frame.forget();
        pulse_reset(reset, delay).map_err(PinError)
    }
}

/// On the EL5625 only. The calls for one chip fail where [`set`](Self::set) does.
impl<SPI: SpiDevice, const CAPACITY: usize> VarChain<Chip, SPI, CAPACITY> {
    /// Sets VCOM on each chip, in one frame.
    pub fn set_vcom_each(&mut self, codes: &[Code]) -> Result<(), Error<SPI::Error>> {
        self.core.stage.vcom_each(codes)?;
        self.core.send()
    }

    /// Sets VCOM on one chip.
    pub fn set_vcom(&mut self, chip: usize, code: Code) -> Result<(), Error<SPI::Error>> {
        self.core.stage.vcom(chip, code)?;
        self.core.send()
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
        self.core.stage.control_each(controls)?;
        self.core.send()
    }

    /// Selects one chip's oscillator, and keeps the trim that was last asked for.
    pub fn set_oscillator(
        &mut self,
        chip: usize,
        oscillator: Oscillator,
    ) -> Result<(), Error<SPI::Error>> {
        self.core.stage.oscillator(chip, oscillator)?;
        self.core.send()
    }

    /// Trims one chip's band gap, and keeps the oscillator that was last asked for.
    pub fn set_trim(&mut self, chip: usize, trim: Trim) -> Result<(), Error<SPI::Error>> {
        self.core.stage.trim(chip, trim)?;
        self.core.send()
    }

    /// Pulses a RESET line that the chips share, as [`Driver::reset`] does. No word is known
    /// afterwards, so the next call must write the whole chain.
    pub fn reset<P: OutputPin>(
        &mut self,
        reset: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<(), PinError<P::Error>> {
        self.core.stage.frame.forget();
        pulse_reset(reset, delay).map_err(PinError)
    }
}
