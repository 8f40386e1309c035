//! The search on the async drivers.

use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::spi::SpiDevice;

use super::{CalibrationError, Minimum, VcomSearch};
use crate::el5625::{Chip, Code, Error};
use crate::gamma::{ChainAsync, DriverAsync, MAX_SUPPLY, RefreshClock, VarChainAsync};

#[cfg(doc)]
use crate::gamma::{Chain, Driver};

/// Calibrating VCOM, on the EL5625 only.
impl<SPI: SpiDevice> DriverAsync<Chip, SPI> {
    /// Finds the VCOM code with the least flicker, and leaves the output there. See
    /// [`Driver::calibrate_vcom`].
    pub async fn calibrate_vcom<D: DelayNs, M>(
        &mut self,
        mut search: VcomSearch,
        clock: RefreshClock,
        delay: &mut D,
        measure: impl AsyncFnMut(Code, &mut D) -> Result<u32, M>,
    ) -> Result<Minimum<Code>, CalibrationError<M, Error<SPI::Error>>> {
        let set_vcom = async |code| self.set_vcom(code).await;
        calibrate(set_vcom, &mut search, clock, delay, measure).await
    }
}

/// Calibrating VCOM, on the EL5625 only.
impl<SPI: SpiDevice, const N: usize> ChainAsync<Chip, SPI, N> {
    /// Finds the VCOM code with the least flicker on one chip, and leaves that chip's output there. See
    /// [`Chain::calibrate_vcom`].
    pub async fn calibrate_vcom<D: DelayNs, M>(
        &mut self,
        chip: usize,
        mut search: VcomSearch,
        clock: RefreshClock,
        delay: &mut D,
        measure: impl AsyncFnMut(Code, &mut D) -> Result<u32, M>,
    ) -> Result<Minimum<Code>, CalibrationError<M, Error<SPI::Error>>> {
        let set_vcom = async |code| self.set_vcom(chip, code).await;
        calibrate(set_vcom, &mut search, clock, delay, measure).await
    }
}

/// Calibrating VCOM, on the EL5625 only.
impl<SPI: SpiDevice, const CAPACITY: usize> VarChainAsync<Chip, SPI, CAPACITY> {
    /// Finds the VCOM code with the least flicker on one chip, and leaves that chip's output there. See
    /// [`Chain::calibrate_vcom`].
    pub async fn calibrate_vcom<D: DelayNs, M>(
        &mut self,
        chip: usize,
        mut search: VcomSearch,
        clock: RefreshClock,
        delay: &mut D,
        measure: impl AsyncFnMut(Code, &mut D) -> Result<u32, M>,
    ) -> Result<Minimum<Code>, CalibrationError<M, Error<SPI::Error>>> {
        let set_vcom = async |code| self.set_vcom(chip, code).await;
        calibrate(set_vcom, &mut search, clock, delay, measure).await
    }
}

/// The search is borrowed, so that the future holds one copy fewer.
async fn calibrate<D: DelayNs, M, E>(
    mut set_vcom: impl AsyncFnMut(Code) -> Result<(), E>,
    search: &mut VcomSearch,
    clock: RefreshClock,
    delay: &mut D,
    mut measure: impl AsyncFnMut(Code, &mut D) -> Result<u32, M>,
) -> Result<Minimum<Code>, CalibrationError<M, E>> {
    let mut settled_at = None;
    let mut move_to = async |code, delay: &mut D| {
        if settled_at.replace(code) != Some(code) {
            set_vcom(code).await.map_err(CalibrationError::Driver)?;
            clock.wait_settled_async(MAX_SUPPLY, delay).await;
        }
        Ok(())
    };
    while let Some(code) = search.next_code() {
        move_to(code, delay).await?;
        let flicker = measure(code, delay).await;
        search.record(flicker.map_err(CalibrationError::Sensor)?);
    }
    let least = search.result().map_err(CalibrationError::Search)?;
    move_to(least.at, delay).await?;
    Ok(least)
}
