//! The calls that show a frame.

use core::borrow::BorrowMut;

use embedded_hal::digital::OutputPin;
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::spi::SpiBus;

use super::Max6978Async;
use crate::max6978::bus::latch::{pulse_le, shift};
use crate::max6978::driver::Outcome;
use crate::max6978::oe::{DimError, Light, SETTLE_NANOS, Wait};
use crate::max6978::{DriverState, ExclusiveBus, Led, Oe};
use crate::{Instant, wait::at_least_async};

#[cfg(doc)]
use crate::max6978::Max6978;

/// Showing a frame.
impl<SPI: SpiBus, LE: OutputPin, const N: usize, OE: Oe, S: BorrowMut<DriverState<N>>>
    Max6978Async<SPI, LE, N, OE, S>
{
    /// Starts the chips up: it blanks the LEDs, sends the frame, and goes to the wanted brightness.
    /// Call it after every start of the microcontroller. See [`Max6978::init`].
    pub async fn init(&mut self, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        self.0.state.borrow_mut().end_start_up_blanking();
        let starts_pwm = self.0.oe.forget_pwm();
        self.light(0, delay).await?;
        self.refresh(delay).await?;
        if starts_pwm {
            self.light(self.0.state.borrow().light(), delay).await
        } else {
            self.0.apply_brightness()
        }
    }

    /// Shows a frame: one byte for each chip, nearest first, with bit n lighting OUTn. See
    /// [`Max6978::write`].
    pub async fn write(
        &mut self,
        frame: &[u8; N],
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        self.0.state.borrow_mut().frame.set(frame);
        self.prepare_to_latch(delay).await?;
        shift!(self.0, write(self.0.state.borrow().frame.wire()), await);
        pulse_le!(self.0, delay, await)
    }

    /// Shows a frame on a chain whose [length](Self::set_length) is set at run time. See
    /// [`Max6978::write_slice`].
    pub async fn write_slice(
        &mut self,
        frame: &[u8],
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        self.0.state.borrow_mut().set_slice(frame)?;
        self.refresh(delay).await
    }

    /// Turns one LED on or off, and sends the frame. See [`Max6978::set_led`].
    pub async fn set_led(
        &mut self,
        led: Led,
        lit: bool,
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        self.0.state.borrow_mut().set_led(led, lit)?;
        self.refresh(delay).await
    }

    /// Sends the frame again, which restarts the watchdog and relights a sign that it has blanked.
    /// See [`Max6978::refresh`].
    pub async fn refresh(&mut self, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        self.prepare_to_latch(delay).await?;
        shift!(self.0, write(self.0.state.borrow_mut().wire()), await);
        pulse_le!(self.0, delay, await)
    }

    /// Sends the frame again every 250 ms, so that the watchdog does not turn the LEDs off. Call it
    /// at least that often. See [`Max6978::keep_alive`].
    pub async fn keep_alive(
        &mut self,
        now: Instant,
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        if self.0.state.borrow_mut().keep_alive_is_due(now) {
            self.refresh(delay).await?;
            self.0.state.borrow_mut().silence.note_refresh();
        }
        Ok(())
    }

    /// Lets a PWM finish blanking or dimming.
    async fn prepare_to_latch(&mut self, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        if let Some(brightness) = self.0.begin_latch() {
            self.light(brightness, delay).await?;
        }
        Ok(())
    }

    /// Sets OE, and waits until the LEDs have followed.
    pub(super) async fn light(
        &mut self,
        brightness: u8,
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        match self
            .0
            .oe
            .start_change(brightness)
            .map_err(DimError::widen)?
        {
            Wait::Nothing => {}
            Wait::Outputs => delay.delay_ns(SETTLE_NANOS).await,
            Wait::Period(time) => {
                at_least_async(delay, time).await;
                self.0.oe.note_period(brightness);
            }
        }
        Ok(())
    }
}

/// The two halves of [`write`](Self::write), for a frame that must appear at an exact moment.
impl<SPI: SpiBus, LE: OutputPin, const N: usize, OE: Oe, S: BorrowMut<DriverState<N>>>
    Max6978Async<ExclusiveBus<SPI>, LE, N, OE, S>
{
    /// Sends a frame to the chips, and leaves the LEDs as they are until [`latch`](Self::latch). See
    /// [`Max6978::shift`].
    pub async fn shift(&mut self, frame: &[u8; N]) -> Outcome<(), SPI, LE, OE> {
        let state = self.0.state.borrow_mut();
        state.shifted = false;
        state.frame.set(frame);
        shift!(self.0, write(state.frame.wire()), await);
        state.shifted = true;
        Ok(())
    }

    /// Does what [`shift`](Self::shift) does, on a chain whose [length](Self::set_length) is set at
    /// run time. See [`Max6978::shift_slice`].
    pub async fn shift_slice(&mut self, frame: &[u8]) -> Outcome<(), SPI, LE, OE> {
        let state = self.0.state.borrow_mut();
        state.set_slice(frame)?;
        state.shifted = false;
        shift!(self.0, write(state.wire()), await);
        state.shifted = true;
        Ok(())
    }

    /// Shows the frame that was shifted, with one pulse on LE. See [`Max6978::latch`].
    pub async fn latch(&mut self, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        self.0.state.borrow_mut().silence.note_latch();
        if !self.0.state.borrow().shifted {
            return self.refresh(delay).await;
        }
        self.prepare_to_latch(delay).await?;
        pulse_le!(self.0, delay, await)
    }
}
