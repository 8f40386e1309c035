//! The calls that show a frame.

use core::borrow::BorrowMut;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiBus;

use super::Max6978;
use crate::max6978::bus::latch::{pulse_le, shift};
use crate::max6978::driver::Outcome;
use crate::max6978::oe::{DimError, Light, SETTLE_NANOS, Wait};
use crate::max6978::{DriverState, ExclusiveBus, Led, Oe};
use crate::{Instant, wait::at_least};

/// Showing a frame.
impl<SPI: SpiBus, LE: OutputPin, const N: usize, OE: Oe, S: BorrowMut<DriverState<N>>>
    Max6978<SPI, LE, N, OE, S>
{
    /// Starts the chips up: it blanks the LEDs, sends the frame, and goes to the wanted brightness.
    /// Call it after every start of the microcontroller, and at any time to put the chips right.
    ///
    /// The frame is dark unless you have written one. With a PWM on OE, `init` waits one period for
    /// the blanking. At start-up it waits another for the brightness, so that the first
    /// [`status`](Self::status) need not.
    pub fn init(&mut self, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        self.state.borrow_mut().end_start_up_blanking();
        let starts_pwm = self.oe.forget_pwm();
        self.light(0, delay)?;
        self.refresh(delay)?;
        if starts_pwm {
            self.light(self.state.borrow().light(), delay)
        } else {
            self.apply_brightness()
        }
    }

    /// Shows a frame: one byte per chip, with bit n lighting OUTn. It does not need DOUT.
    /// It sets every LED, including those that `set_led` or an `LedPin` has set.
    ///
    /// It sends all `N` bytes. On a shorter chain, those that have no chip fall out of the far end.
    #[inline]
    pub fn write(&mut self, frame: &[u8; N], delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        self.state.borrow_mut().frame.set(frame);
        self.prepare_to_latch(delay)?;
        shift!(self, write(self.state.borrow().frame.wire()));
        pulse_le!(self, delay)
    }

    /// As [`write`](Self::write), for a chain whose [length](Self::set_length) is set at run time.
    /// It sends only the bytes of that chain.
    ///
    /// # Errors
    /// [`InputError::FrameLength`](crate::InputError::FrameLength) unless `frame` has one byte for
    /// each chip, or two for a 16-output part.
    pub fn write_slice(
        &mut self,
        frame: &[u8],
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        self.state.borrow_mut().set_slice(frame)?;
        self.refresh(delay)
    }

    /// Changes one LED, and sends the frame.
    ///
    /// # Errors
    /// [`Error::Input`](crate::max6978::Error::Input) if the chain has no such LED.
    pub fn set_led(
        &mut self,
        led: Led,
        lit: bool,
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        self.state.borrow_mut().set_led(led, lit)?;
        self.refresh(delay)
    }

    /// Sends the frame again. That restarts the watchdog, and relights a sign that it has blanked.
    pub fn refresh(&mut self, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        self.prepare_to_latch(delay)?;
        shift!(self, write(self.state.borrow_mut().wire()));
        pulse_le!(self, delay)
    }

    /// Calls [`refresh`](Self::refresh) once every
    /// [`KEEP_ALIVE_INTERVAL`](crate::max6978::KEEP_ALIVE_INTERVAL), and otherwise does nothing.
    /// Poll it at least that often. The clock may wrap.
    pub fn keep_alive(
        &mut self,
        now: Instant,
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        if self.state.borrow_mut().keep_alive_is_due(now) {
            self.refresh(delay)?;
            self.state.borrow_mut().silence.note_refresh();
        }
        Ok(())
    }

    /// Lets a PWM finish blanking or dimming.
    #[inline]
    fn prepare_to_latch(&mut self, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        if let Some(brightness) = self.begin_latch() {
            self.light(brightness, delay)?;
        }
        Ok(())
    }

    /// Sets OE, and waits until the LEDs have followed.
    pub(super) fn light(
        &mut self,
        brightness: u8,
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        match self.oe.start_change(brightness).map_err(DimError::widen)? {
            Wait::Nothing => {}
            Wait::Outputs => delay.delay_ns(SETTLE_NANOS),
            Wait::Period(time) => {
                at_least(delay, time);
                self.oe.note_period(brightness);
            }
        }
        Ok(())
    }
}

/// The two halves of [`write`](Self::write), for a frame that must appear at an exact moment.
impl<SPI: SpiBus, LE: OutputPin, const N: usize, OE: Oe, S: BorrowMut<DriverState<N>>>
    Max6978<ExclusiveBus<SPI>, LE, N, OE, S>
{
    /// Sends a frame to the chips' shift registers. The LEDs do not change until
    /// [`latch`](Self::latch).
    ///
    /// It becomes the driver's frame, so any call that sends that, such as a scan, shows it early.
    ///
    /// Shifting and latching feed the watchdog by themselves, so the first
    /// [`keep_alive`](Self::keep_alive) after a `latch` leaves a waiting frame alone. So do later
    /// ones, for one interval from the poll before that `latch`. Start polling before you latch:
    /// otherwise the driver cannot tell how old the latch is, and the second poll shows the frame.
    ///
    /// ```
    /// use display_chips::max6978::{ExclusiveBus, Max6978};
    /// # use embedded_hal::{delay::DelayNs, digital::OutputPin, spi::SpiBus};
    /// # fn wait_for_the_beat() {}
    /// # fn recipe(spi: impl SpiBus<Error: 'static>, le: impl OutputPin<Error: 'static>, mut delay: impl DelayNs) -> Result<(), Box<dyn std::error::Error>> {
    ///
    /// let mut leds = Max6978::new(ExclusiveBus::new(spi), le);
    /// leds.shift(&[0xFF; 32])?;
    /// wait_for_the_beat();
    /// leds.latch(&mut delay)?;
    /// # Ok(()) }
    /// ```
    #[inline]
    pub fn shift(&mut self, frame: &[u8; N]) -> Outcome<(), SPI, LE, OE> {
        let state = self.state.borrow_mut();
        state.shifted = false;
        state.frame.set(frame);
        shift!(self, write(state.frame.wire()));
        state.shifted = true;
        Ok(())
    }

    /// As [`shift`](Self::shift), for a chain whose [length](Self::set_length) is set at run time.
    /// It sends only the bytes of that chain, where `shift` sends all `N`.
    ///
    /// # Errors
    /// As [`write_slice`](Self::write_slice).
    pub fn shift_slice(&mut self, frame: &[u8]) -> Outcome<(), SPI, LE, OE> {
        let state = self.state.borrow_mut();
        state.set_slice(frame)?;
        state.shifted = false;
        shift!(self, write(state.wire()));
        state.shifted = true;
        Ok(())
    }

    /// Shows the driver's frame. After [`shift`](Self::shift), that takes only a pulse on LE.
    ///
    /// If the shift failed, or anything was sent or latched since, the shift registers do not hold
    /// the frame. Then this sends it first, so `Ok` always means that the frame is latched.
    #[inline]
    pub fn latch(&mut self, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        self.state.borrow_mut().silence.note_latch();
        if !self.state.borrow().shifted {
            return self.refresh(delay);
        }
        self.prepare_to_latch(delay)?;
        pulse_le!(self, delay)
    }
}
