//! Making the driver, and lending it a bus.

use embedded_hal::digital::OutputPin;
use embedded_hal::pwm::SetDutyCycle;
use embedded_hal_async::spi::SpiBus;

use super::Max6978Async;
use crate::Duration;
use crate::max6978::{DriverState, Max6978, NoBus, OePin, OePwm};

/// Making the driver.
impl<SPI, LE, const N: usize> Max6978Async<SPI, LE, N> {
    /// Takes the bus and LE, and moves no pin. The frame starts dark. See [`Max6978::new`].
    pub const fn new(spi: SPI, le: LE) -> Self {
        Self(Max6978::new(spi, le))
    }

    /// Adds OE as a pin that starts high. **Call [`init`](Self::init) before anything else, or the
    /// LEDs stay dark** while `write` returns `Ok`. See [`Max6978::with_oe_pin`].
    pub fn with_oe_pin<P: OutputPin>(self, oe: P) -> Max6978Async<SPI, LE, N, OePin<P>> {
        Max6978Async(self.0.with_oe_pin(oe))
    }

    /// Adds OE as a PWM output whose duty is the dark time, and starts at its maximum. **Call
    /// [`init`](Self::init) before anything else, or the LEDs stay dark** while `write` returns `Ok`.
    /// See [`Max6978::with_oe_pwm`].
    pub fn with_oe_pwm<P: SetDutyCycle>(
        self,
        pwm: P,
        period: Duration,
    ) -> Max6978Async<SPI, LE, N, OePwm<P>> {
        Max6978Async(self.0.with_oe_pwm(pwm, period))
    }

    /// Adds OE as a PWM output whose duty is the lit time, and starts at 0. **Call
    /// [`init`](Self::init) before anything else, or the LEDs stay dark** while `write` returns `Ok`.
    /// See [`Max6978::with_inverted_oe_pwm`].
    pub fn with_inverted_oe_pwm<P: SetDutyCycle>(
        self,
        pwm: P,
        period: Duration,
    ) -> Max6978Async<SPI, LE, N, OePwm<P>> {
        Max6978Async(self.0.with_inverted_oe_pwm(pwm, period))
    }
}

/// For a bus that other devices share.
impl<LE, const N: usize> Max6978Async<NoBus, LE, N> {
    /// Makes a driver that keeps its frame and brightness, and borrows the bus for each call through
    /// [`on`](Self::on). See [`Max6978::without_bus`].
    pub const fn without_bus(le: LE) -> Self {
        Self::new(NoBus, le)
    }
}

impl<LE, const N: usize, OE> Max6978Async<NoBus, LE, N, OE> {
    /// Lends the driver `bus`, for one call or several: `leds.on(&mut *bus.lock().await).write(..)`.
    /// See [`Max6978::on`].
    pub fn on<SPI: SpiBus>(
        &mut self,
        bus: SPI,
    ) -> Max6978Async<SPI, &mut LE, N, &mut OE, &mut DriverState<N>> {
        Max6978Async(self.0.attach(bus))
    }
}
