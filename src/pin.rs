//! Pins that are absent, and pins that must not be left active.

use embedded_hal::digital::{OutputPin, PinState};

/// Stands in for an optional pin that the board does not wire to the microcontroller.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct NoPin;

/// A pulse in progress. An error or a dropped future ends it too.
pub(crate) struct Pulse<'a, P: OutputPin> {
    pin: &'a mut P,
    idle: PinState,
    ended: bool,
}

impl<'a, P: OutputPin> Pulse<'a, P> {
    #[inline]
    pub(crate) fn start(pin: &'a mut P, active: PinState) -> Result<Self, P::Error> {
        let pulse = Self {
            pin,
            idle: !active,
            ended: false,
        };
        pulse.pin.set_state(active)?;
        Ok(pulse)
    }

    #[inline]
    pub(crate) fn end(mut self) -> Result<(), P::Error> {
        self.pin.set_state(self.idle)?;
        self.ended = true;
        Ok(())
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
