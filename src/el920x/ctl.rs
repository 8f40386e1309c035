//! Driving the three-level CTL input.

use core::fmt::Debug;

use embedded_hal::digital::OutputPin;

use super::CtlLevel;

/// An output with three levels, for CTL.
///
/// [`TwoPinCtl`] makes one from two ordinary pins. With a divider that holds CTL at VSD/2, one pin
/// is enough: implement this for it, and make it an input for [`CtlLevel::Rest`].
pub trait Ctl {
    /// What the pins report when they fail.
    type Error: Debug;

    /// Drives CTL to `level`. The driver always goes through rest between two pulses.
    fn set_level(&mut self, level: CtlLevel) -> Result<(), Self::Error>;
}

impl<T: Ctl + ?Sized> Ctl for &mut T {
    type Error = T::Error;

    fn set_level(&mut self, level: CtlLevel) -> Result<(), Self::Error> {
        T::set_level(self, level)
    }
}

/// CTL from two push-pull pins, joined through equal resistors.
///
/// Start with `a` high and `b` low, which is rest. Every call sets **both** pins, so that CTL comes
/// right even after a failed call. Between rest and a pulse only one of them changes its level.
///
/// | level | first call | second call |
/// |---|---|---|
/// | [`Low`](CtlLevel::Low) | `b.set_low()` | `a.set_low()` |
/// | [`Rest`](CtlLevel::Rest) | `a.set_high()` | `b.set_low()` |
/// | [`High`](CtlLevel::High) | `a.set_high()` | `b.set_high()` |
#[derive(Debug)]
pub struct TwoPinCtl<A, B = A> {
    a: A,
    b: B,
}

impl<A, B> TwoPinCtl<A, B> {
    /// Takes the pins, and moves neither.
    pub const fn new(a: A, b: B) -> Self {
        Self { a, b }
    }

    /// Gives the pins back.
    pub fn release(self) -> (A, B) {
        (self.a, self.b)
    }
}

impl<A: OutputPin, B: OutputPin<Error = A::Error>> Ctl for TwoPinCtl<A, B> {
    type Error = A::Error;

    fn set_level(&mut self, level: CtlLevel) -> Result<(), Self::Error> {
        match level {
            CtlLevel::Low => self.b.set_low().and_then(|()| self.a.set_low()),
            CtlLevel::High => self.a.set_high().and_then(|()| self.b.set_high()),
            // Both are tried, so that one broken pin cannot keep the other in a pulse.
            CtlLevel::Rest => self.a.set_high().and(self.b.set_low()),
        }
    }
}
