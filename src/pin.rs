//! Pins that are absent, pins that are borrowed, and pins that must not be left active.

use core::fmt;

use embedded_hal::digital::{OutputPin, PinState};

/// Stands in for an optional pin that the board does not wire to the microcontroller.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct NoPin;

/// The failure of a pin that was borrowed for one call: OSC_SELECT, RESET, RD_WRBAR or notBLANK.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct PinError<E>(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] pub(crate) E);

impl<E> PinError<E> {
    /// The HAL's own error.
    pub fn into_cause(self) -> E {
        self.0
    }
}

impl<E: fmt::Debug> fmt::Display for PinError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a control pin failed: {:?}", self.0)
    }
}

impl<E: fmt::Debug> core::error::Error for PinError<E> {}

/// A pulse in progress. A dropped future ends it too.
///
/// An error on the first edge is kept for [`end`](Self::end): the pin may have moved in spite of it,
/// and then the pulse must get its full width.
pub(crate) struct Pulse<'a, P: OutputPin> {
    pin: &'a mut P,
    idle: PinState,
    started: Result<(), P::Error>,
    ended: bool,
}

impl<'a, P: OutputPin> Pulse<'a, P> {
    #[inline]
    pub(crate) fn start(pin: &'a mut P, active: PinState) -> Self {
        Self {
            started: pin.set_state(active),
            pin,
            idle: !active,
            ended: false,
        }
    }

    #[inline]
    pub(crate) fn end(mut self) -> Result<(), P::Error> {
        let ended = self.pin.set_state(self.idle);
        self.ended = ended.is_ok();
        core::mem::replace(&mut self.started, Ok(())).and(ended)
    }
}

impl<P: OutputPin> Drop for Pulse<'_, P> {
    #[inline]
    fn drop(&mut self) {
        if !self.ended {
            // The caller already has the first error, or is gone.
            let _ = self.pin.set_state(self.idle);
        }
    }
}
