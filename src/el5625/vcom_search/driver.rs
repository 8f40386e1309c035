//! The search on the blocking drivers.

use embedded_hal::delay::DelayNs;
use embedded_hal::spi::SpiDevice;

use super::{CalibrationError, Minimum, VcomSearch};
use crate::el5625::{Chip, Code, Error};
use crate::gamma::{Chain, Driver, MAX_SUPPLY, RefreshClock, VarChain};

/// Calibrating VCOM, on the EL5625 only.
impl<SPI: SpiDevice> Driver<Chip, SPI> {
    /// Finds the VCOM code with the least flicker, and leaves the output settled there. The chip has
    /// no EEPROM: keep the code yourself, and [`set_vcom`](Self::set_vcom) at each start-up.
    ///
    /// At each code to try, this waits until the output has settled, which is 8 ms on the internal
    /// `clock`. It then calls `measure`, which returns the flicker in any unit. `measure` gets the
    /// delay, because the panel and the sensor need time of their own.
    ///
    /// ```
    /// # #[cfg(feature = "sim")] {
    /// use display_chips::el5625::{Code, El5625, VcomSearch};
    /// use display_chips::gamma::RefreshClock;
    /// use embedded_hal::delay::DelayNs;
    /// # let board = display_chips::sim::Board::new();
    /// # let chip = display_chips::sim::El5625::new(&board, 1);
    /// # let (mut gamma, mut delay) = (El5625::new(chip.spi_device()), board.delay());
    /// # let read_sensor = || chip.vcom_code(0).map(|code| code.abs_diff(873).into()).ok_or(());
    ///
    /// let search = VcomSearch::new().within(Code::new(700)?, Code::new(1100)?)?;
    /// let least = gamma.calibrate_vcom(search, RefreshClock::INTERNAL, &mut delay, |_code, delay| {
    ///     delay.delay_ms(50);
    ///     read_sensor()
    /// })?;
    /// assert_eq!(least.at.get(), 873);
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`CalibrationError::Search`] if the readings show no minimum that is fit to use.
    pub fn calibrate_vcom<D: DelayNs, M>(
        &mut self,
        search: VcomSearch,
        clock: RefreshClock,
        delay: &mut D,
        measure: impl FnMut(Code, &mut D) -> Result<u32, M>,
    ) -> Result<Minimum<Code>, CalibrationError<M, Error<SPI::Error>>> {
        calibrate(|code| self.set_vcom(code), search, clock, delay, measure)
    }
}

/// Calibrating VCOM, on the EL5625 only.
impl<SPI: SpiDevice, const N: usize> Chain<Chip, SPI, N> {
    /// Finds the VCOM code with the least flicker on one chip, as [`Driver::calibrate_vcom`] does. It
    /// also fails where [`set`](Self::set) does.
    pub fn calibrate_vcom<D: DelayNs, M>(
        &mut self,
        chip: usize,
        search: VcomSearch,
        clock: RefreshClock,
        delay: &mut D,
        measure: impl FnMut(Code, &mut D) -> Result<u32, M>,
    ) -> Result<Minimum<Code>, CalibrationError<M, Error<SPI::Error>>> {
        let set_vcom = |code| self.set_vcom(chip, code);
        calibrate(set_vcom, search, clock, delay, measure)
    }
}

/// Calibrating VCOM, on the EL5625 only.
impl<SPI: SpiDevice, const CAPACITY: usize> VarChain<Chip, SPI, CAPACITY> {
    /// Finds the VCOM code with the least flicker on one chip, as [`Driver::calibrate_vcom`] does. It
    /// also fails where [`set`](Self::set) does.
    pub fn calibrate_vcom<D: DelayNs, M>(
        &mut self,
        chip: usize,
        search: VcomSearch,
        clock: RefreshClock,
        delay: &mut D,
        measure: impl FnMut(Code, &mut D) -> Result<u32, M>,
    ) -> Result<Minimum<Code>, CalibrationError<M, Error<SPI::Error>>> {
        let set_vcom = |code| self.set_vcom(chip, code);
        calibrate(set_vcom, search, clock, delay, measure)
    }
}

fn calibrate<D: DelayNs, M, E>(
    mut set_vcom: impl FnMut(Code) -> Result<(), E>,
    mut search: VcomSearch,
    clock: RefreshClock,
    delay: &mut D,
    mut measure: impl FnMut(Code, &mut D) -> Result<u32, M>,
) -> Result<Minimum<Code>, CalibrationError<M, E>> {
    let mut settled_at = None;
    let mut move_to = |code, delay: &mut D| {
        if settled_at.replace(code) != Some(code) {
            set_vcom(code).map_err(CalibrationError::Driver)?;
            // The references are not known here, so allow for the largest step.
            clock.wait_settled(MAX_SUPPLY, delay);
        }
        Ok(())
    };
    while let Some(code) = search.next_code() {
        move_to(code, delay)?;
        search.record(measure(code, delay).map_err(CalibrationError::Sensor)?);
    }
    let least = search.result().map_err(CalibrationError::Search)?;
    move_to(least.at, delay)?;
    Ok(least)
}
