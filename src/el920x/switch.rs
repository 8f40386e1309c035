//! The optional programming switch.

use core::{convert::Infallible, fmt::Debug};

use embedded_hal::digital::OutputPin;

use crate::NoPin;

/// The programming switch: any [`OutputPin`], or [`NoPin`] on a board that cannot store. Sealed.
pub trait ProgramSwitch: Sealed {
    /// The pin's error.
    type Error: Debug;

    #[doc(hidden)]
    fn set_closed(&mut self, closed: bool) -> Result<(), Self::Error>;
}

#[expect(unnameable_types, reason = "sealed")]
pub trait Sealed {
    /// Without a switch, none of the code for storing is linked.
    #[doc(hidden)]
    fn is_fitted(&self) -> bool {
        true
    }
}

impl Sealed for NoPin {
    fn is_fitted(&self) -> bool {
        false
    }
}

impl ProgramSwitch for NoPin {
    type Error = Infallible;

    fn set_closed(&mut self, _closed: bool) -> Result<(), Infallible> {
        Ok(())
    }
}

impl<P: OutputPin> Sealed for P {}

impl<P: OutputPin> ProgramSwitch for P {
    type Error = P::Error;

    fn set_closed(&mut self, closed: bool) -> Result<(), P::Error> {
        self.set_state(closed.into())
    }
}
