//! One error type for twelve pins.

use core::fmt::Debug;

use embedded_hal::digital::{self, ErrorKind, ErrorType, OutputPin, PinState};

use super::DataPin;

/// The error of a [`MixedErrors`](super::MixedErrors) bus: which pin failed, with its HAL's error.
///
/// Each parameter is the error type of one pin. You will rarely need more than two of them:
/// `PinFault<A, B>` is for data pins that fail with `A`, and control pins that fail with `B`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum PinFault<
    D0,
    WR,
    RS0 = WR,
    RS1 = RS0,
    RD = WR,
    D1 = D0,
    D2 = D0,
    D3 = D0,
    D4 = D0,
    D5 = D0,
    D6 = D0,
    D7 = D0,
> {
    /// Data line 0.
    D0(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] D0),
    /// Data line 1.
    D1(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] D1),
    /// Data line 2.
    D2(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] D2),
    /// Data line 3.
    D3(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] D3),
    /// Data line 4.
    D4(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] D4),
    /// Data line 5.
    D5(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] D5),
    /// Data line 6.
    D6(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] D6),
    /// Data line 7.
    D7(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] D7),
    /// RS0.
    Rs0(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] RS0),
    /// RS1.
    Rs1(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] RS1),
    /// notWR.
    NotWr(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] WR),
    /// notRD.
    NotRd(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] RD),
}

impl<D0, WR, RS0, RS1, RD, D1, D2, D3, D4, D5, D6, D7> digital::Error
    for PinFault<D0, WR, RS0, RS1, RD, D1, D2, D3, D4, D5, D6, D7>
where
    Self: Debug,
{
    // embedded-hal has no other kind of pin error.
    fn kind(&self) -> ErrorKind {
        ErrorKind::Other
    }
}

/// A borrowed pin, and the variant of [`PinFault`] that its errors go into.
pub(super) struct WithFault<'a, P, F>(pub(super) &'a mut P, pub(super) F);

impl<P: ErrorType, F: Fn(P::Error) -> E, E: digital::Error> ErrorType for WithFault<'_, P, F> {
    type Error = E;
}

impl<P: OutputPin, F: Fn(P::Error) -> E, E: digital::Error> OutputPin for WithFault<'_, P, F> {
    fn set_low(&mut self) -> Result<(), E> {
        self.0.set_low().map_err(&self.1)
    }

    fn set_high(&mut self) -> Result<(), E> {
        self.0.set_high().map_err(&self.1)
    }

    fn set_state(&mut self, state: PinState) -> Result<(), E> {
        self.0.set_state(state).map_err(&self.1)
    }
}

impl<P: DataPin, F: Fn(P::Error) -> E, E: digital::Error> DataPin for WithFault<'_, P, F> {
    fn drive(&mut self, state: PinState) -> Result<(), E> {
        self.0.drive(state).map_err(&self.1)
    }

    fn float(&mut self) -> Result<(), E> {
        self.0.float().map_err(&self.1)
    }

    fn sample(&mut self) -> Result<PinState, E> {
        self.0.sample().map_err(&self.1)
    }
}
