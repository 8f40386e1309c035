//! Pins that are absent, and pins that must not be left active.

use embedded_hal::digital::{OutputPin, PinState};

/// Stands in for an optional pin that the board does not wire to the microcontroller.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct NoPin;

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
