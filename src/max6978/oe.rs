//! The three ways to wire OE.

use core::convert::Infallible;
use core::fmt::Debug;

use embedded_hal::digital::OutputPin;
use embedded_hal::pwm::SetDutyCycle;

use crate::{Duration, NoPin};

/// How OE is wired: [`NoPin`] for ground, [`OePin`] or [`OePwm`]. Sealed.
pub trait Oe: Sealed {
    /// The error of the pin or PWM output.
    type Error: Debug;

    /// Lets the LEDs light for `brightness` / 255 of the time.
    #[doc(hidden)]
    fn dim(&mut self, brightness: u8) -> Result<(), Self::Error>;

    /// The nanoseconds that a change may take to reach the pin.
    #[doc(hidden)]
    fn lag(&self) -> u32 {
        0
    }
}

/// An [`Oe`] that can blank the LEDs: [`OePin`] or [`OePwm`]. Sealed.
pub trait SwitchedOe: Oe {}

#[expect(unnameable_types, reason = "sealed")]
pub trait Sealed {}

impl Sealed for NoPin {}

impl Oe for NoPin {
    type Error = Infallible;

    fn dim(&mut self, _brightness: u8) -> Result<(), Infallible> {
        Ok(())
    }
}

/// OE on a pin, from [`Max6978::with_oe_pin`](super::Max6978::with_oe_pin).
#[derive(Debug)]
pub struct OePin<P>(pub(super) P);

impl<P> OePin<P> {
    /// Gives the pin back.
    pub fn release(self) -> P {
        self.0
    }
}

impl<P: OutputPin> Sealed for OePin<P> {}

impl<P: OutputPin> SwitchedOe for OePin<P> {}

impl<P: OutputPin> Oe for OePin<P> {
    type Error = P::Error;

    fn dim(&mut self, brightness: u8) -> Result<(), P::Error> {
        self.0.set_state((brightness == 0).into())
    }
}

/// OE on a PWM output, from [`Max6978::with_oe_pwm`](super::Max6978::with_oe_pwm).
#[derive(Debug)]
pub struct OePwm<P> {
    pub(super) pwm: P,
    pub(super) period: Duration,
}

impl<P> OePwm<P> {
    /// Gives the PWM output back.
    pub fn release(self) -> P {
        self.pwm
    }
}

impl<P: SetDutyCycle> Sealed for OePwm<P> {}

impl<P: SetDutyCycle> SwitchedOe for OePwm<P> {}

impl<P: SetDutyCycle> Oe for OePwm<P> {
    type Error = P::Error;

    fn dim(&mut self, brightness: u8) -> Result<(), P::Error> {
        // The duty is the time spent high, which is the time spent dark.
        let dark = u32::from(u8::MAX - brightness) * u32::from(self.pwm.max_duty_cycle());
        self.pwm.set_duty_cycle(((dark + 127) / 255) as u16)
    }

    /// Most timers take a new duty only at the start of a period.
    fn lag(&self) -> u32 {
        self.period.nanos()
    }
}
