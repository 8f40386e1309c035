//! Making the driver, and lending it a bus.

use embedded_hal::digital::OutputPin;
use embedded_hal::pwm::SetDutyCycle;
use embedded_hal::spi::SpiBus;

use super::Max6978;
use crate::max6978::oe::pwm::Duty;
use crate::max6978::state::Blanking;
use crate::max6978::{DriverState, NoBus, OePin, OePwm};
use crate::{Duration, NoPin};

/// Making the driver.
impl<SPI, LE, const N: usize> Max6978<SPI, LE, N> {
    /// Takes the bus and LE, and moves no pin. The frame starts dark. Set the bus to
    /// [`SPI_MODE`](crate::max6978::SPI_MODE). A chain of no chips fails the build.
    pub const fn new(spi: SPI, le: LE) -> Self {
        Self {
            spi,
            le,
            oe: NoPin,
            state: DriverState::new(),
        }
    }

    /// Adds OE as a pin. **Call [`init`](Self::init) before anything else, or the LEDs stay dark**
    /// while `write` returns `Ok`.
    ///
    /// The pin must start high, which blanks the LEDs, and `init` lowers it.
    pub fn with_oe_pin<P: OutputPin>(self, oe: P) -> Max6978<SPI, LE, N, OePin<P>> {
        self.with_oe(OePin(oe))
    }

    /// Adds OE as a PWM output. **Call [`init`](Self::init) before anything else, or the LEDs stay
    /// dark** while `write` returns `Ok`.
    ///
    /// The duty is the time that OE is **high** and the LEDs are dark, and it must start at its
    /// maximum.
    ///
    /// Most timers take a new duty only when their next period starts. So the driver waits one
    /// `period` before any step that depends on a new duty. **Never give less than the real period,**
    /// or a scan can run in the dark and find no dead LED.
    pub fn with_oe_pwm<P: SetDutyCycle>(
        self,
        pwm: P,
        period: Duration,
    ) -> Max6978<SPI, LE, N, OePwm<P>> {
        self.with_oe(OePwm::new(pwm, period, Duty::Dark))
    }

    /// Adds OE as an inverted PWM output. **Call [`init`](Self::init) before anything else, or the
    /// LEDs stay dark** while `write` returns `Ok`.
    ///
    /// The duty is the time that OE is **low** and the LEDs are lit, as behind an inverting buffer,
    /// and it must start at 0. All else is as for [`with_oe_pwm`](Self::with_oe_pwm).
    pub fn with_inverted_oe_pwm<P: SetDutyCycle>(
        self,
        pwm: P,
        period: Duration,
    ) -> Max6978<SPI, LE, N, OePwm<P>> {
        self.with_oe(OePwm::new(pwm, period, Duty::Lit))
    }

    fn with_oe<OE>(mut self, oe: OE) -> Max6978<SPI, LE, N, OE> {
        self.state.blanking = Blanking::SinceStart;
        Max6978 {
            spi: self.spi,
            le: self.le,
            oe,
            state: self.state,
        }
    }
}

/// For a bus that other devices share.
impl<LE, const N: usize> Max6978<NoBus, LE, N> {
    /// A driver that keeps its frame and brightness, and borrows the bus for each call through
    /// [`on`](Max6978::on). It is `Send` if its pins are, so it can be an RTIC resource or live in
    /// a `static`. See [the recipe](crate::max6978#recipe-a-bus-that-other-devices-share).
    pub const fn without_bus(le: LE) -> Self {
        Self::new(NoBus, le)
    }
}

impl<LE, const N: usize, OE> Max6978<NoBus, LE, N, OE> {
    /// Lends the driver `bus`, for one call or several: `leds.on(&mut spi).write(..)`. The driver
    /// keeps the frame and the brightness that those calls set. `on` itself moves no pin.
    pub fn on<SPI: SpiBus>(
        &mut self,
        bus: SPI,
    ) -> Max6978<SPI, &mut LE, N, &mut OE, &mut DriverState<N>> {
        self.attach(bus)
    }

    pub(in crate::max6978) fn attach<SPI>(
        &mut self,
        bus: SPI,
    ) -> Max6978<SPI, &mut LE, N, &mut OE, &mut DriverState<N>> {
        // Others have had the bus since the last call.
        self.state.shifted = false;
        Max6978 {
            spi: bus,
            le: &mut self.le,
            oe: &mut self.oe,
            state: &mut self.state,
        }
    }
}
