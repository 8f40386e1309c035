//! The calls that show a frame.

use core::borrow::BorrowMut;

use embedded_hal::digital::OutputPin;
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::spi::SpiBus;

use super::Max6978Async;
use crate::max6978::error::Outcome;
use crate::max6978::latch::{pulse_le, shift};
use crate::max6978::oe::{DimError, Light, SETTLE_NANOS, Wait};
use crate::max6978::{DriverState, ExclusiveBus, Led, Oe};
use crate::{Instant, wait::at_least_async};

#[cfg(doc)]
use crate::max6978::Max6978;

/// Showing a frame.
impl<SPI: SpiBus, LE: OutputPin, const N: usize, OE: Oe, S: BorrowMut<DriverState<N>>>
    Max6978Async<SPI, LE, N, OE, S>
{
    /// Puts the chips right. See [`Max6978::init`].
    pub async fn init(&mut self, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        let starts_pwm = self.oe.lag().is_some_and(|lag| !lag.forget());
        self.light(0, delay).await?;
        self.refresh(delay).await?;
        if starts_pwm {
            self.light(self.state.borrow().light(), delay).await
        } else {
            self.apply_brightness()
        }
    }

    /// Shows a frame. See [`Max6978::write`].
    pub async fn write(
        &mut self,
        frame: &[u8; N],
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        self.state.borrow_mut().frame.set(frame);
        self.prepare_to_latch(delay).await?;
        shift!(self, write(self.state.borrow().frame.wire()), await);
        pulse_le!(self, delay, await)
    }

    /// Shows a frame on a chain of a set length. See [`Max6978::write_slice`].
    pub async fn write_slice(
        &mut self,
        frame: &[u8],
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        self.state.borrow_mut().set_slice(frame)?;
        self.refresh(delay).await
    }

    /// Changes one LED. See [`Max6978::set_led`].
    pub async fn set_led(
        &mut self,
        led: Led,
        lit: bool,
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        self.state.borrow_mut().set_led(led, lit)?;
        self.refresh(delay).await
    }

    /// Sends the frame again. See [`Max6978::refresh`].
    pub async fn refresh(&mut self, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        self.prepare_to_latch(delay).await?;
        shift!(self, write(self.state.borrow_mut().wire()), await);
        pulse_le!(self, delay, await)
    }

    /// Feeds the watchdog when that is due. See [`Max6978::keep_alive`].
    pub async fn keep_alive(
        &mut self,
        now: Instant,
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        if self.state.borrow_mut().keep_alive_is_due(now) {
            self.refresh(delay).await?;
            self.state.borrow_mut().silence = Some(0);
        }
        Ok(())
    }

    /// Uses up any shifted frame, and lets a PWM finish blanking or dimming.
    async fn prepare_to_latch(&mut self, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        self.state.borrow_mut().shifted = false;
        let brightness = self.state.borrow().light();
        if self.oe.may_exceed(brightness) {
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
        match self.oe.start_change(brightness).map_err(DimError::widen)? {
            Wait::Nothing => {}
            Wait::Outputs => delay.delay_ns(SETTLE_NANOS).await,
            Wait::Period(nanos) => {
                at_least_async(delay, nanos).await;
                self.oe.note_period(brightness);
            }
        }
        Ok(())
    }
}

/// The two halves of [`write`](Self::write), for a frame that must appear at an exact moment.
impl<SPI: SpiBus, LE: OutputPin, const N: usize, OE: Oe, S: BorrowMut<DriverState<N>>>
    Max6978Async<ExclusiveBus<SPI>, LE, N, OE, S>
{
    /// Sends a frame without showing it. See [`Max6978::shift`].
    pub async fn shift(&mut self, frame: &[u8; N]) -> Outcome<(), SPI, LE, OE> {
        let state = self.state.borrow_mut();
        state.shifted = false;
        state.frame.set(frame);
        shift!(self, write(state.frame.wire()), await);
        state.shifted = true;
        Ok(())
    }

    /// Sends a frame to a chain of a set length. See [`Max6978::shift_slice`].
    pub async fn shift_slice(&mut self, frame: &[u8]) -> Outcome<(), SPI, LE, OE> {
        let state = self.state.borrow_mut();
        state.set_slice(frame)?;
        state.shifted = false;
        shift!(self, write(state.wire()), await);
        state.shifted = true;
        Ok(())
    }

    /// Shows the frame that was shifted. See [`Max6978::latch`].
    pub async fn latch(&mut self, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        self.state.borrow_mut().silence = None;
        if !self.state.borrow().shifted {
            return self.refresh(delay).await;
        }
        self.prepare_to_latch(delay).await?;
        pulse_le!(self, delay, await)
    }
}
