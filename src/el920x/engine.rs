//! Puts the sequence's edges on the pins. Only the waiting is left to the drivers.

use embedded_hal::digital::OutputPin;

use super::sequence::{Edge, Sequence};
use super::{Ctl, CtlLevel, Error};
use crate::NoPin;

/// The programming switch: an [`OutputPin`] with error `E`, or [`NoPin`] on a board that cannot
/// store. Sealed.
pub trait ProgramSwitch<E>: SetClosed<E> {}

/// Out of users' reach, which seals [`ProgramSwitch`].
#[expect(unnameable_types, reason = "sealed")]
pub trait SetClosed<E> {
    /// Puts the programming voltage on CTL, or takes it off.
    fn set_closed(&mut self, closed: bool) -> Result<(), E>;
}

impl<E> ProgramSwitch<E> for NoPin {}

impl<E> SetClosed<E> for NoPin {
    fn set_closed(&mut self, _closed: bool) -> Result<(), E> {
        Ok(())
    }
}

impl<P: OutputPin> ProgramSwitch<P::Error> for P {}

impl<P: OutputPin> SetClosed<P::Error> for P {
    fn set_closed(&mut self, closed: bool) -> Result<(), P::Error> {
        self.set_state(closed.into())
    }
}

#[derive(Debug)]
pub(super) struct Engine<CTL, CE, SW> {
    ctl: CTL,
    ce: CE,
    switch: SW,
    pub(super) sequence: Sequence,
}

impl<CTL, CE> Engine<CTL, CE, NoPin> {
    pub(super) const fn new(ctl: CTL, ce: CE) -> Self {
        Self {
            ctl,
            ce,
            switch: NoPin,
            sequence: Sequence::new(),
        }
    }

    pub(super) fn with_switch<SW>(self, switch: SW) -> Engine<CTL, CE, SW> {
        Engine {
            ctl: self.ctl,
            ce: self.ce,
            switch,
            sequence: self.sequence,
        }
    }
}

impl<CTL: Ctl, CE: OutputPin, SW: ProgramSwitch<CE::Error>> Engine<CTL, CE, SW> {
    /// Makes edges up to the next wait, and returns its nanoseconds, or `None` at the end.
    pub(super) fn advance(&mut self) -> Result<Option<u32>, Error<CTL::Error, CE::Error>> {
        while let Some((edge, wait)) = self.sequence.next() {
            let made = match edge {
                Edge::Ctl(level) => self.ctl.set_level(level).map_err(Error::Ctl),
                Edge::Ce { high } => self.ce.set_state(high.into()).map_err(Error::Ce),
                Edge::Switch { closed } => self.switch.set_closed(closed).map_err(Error::Switch),
            };
            if let Err(error) = made {
                // The first error is the cause, and the next operation tidies up once more.
                let _ = self.cancel();
                return Err(error);
            }
            if wait > 0 {
                return Ok(Some(wait));
            }
        }
        Ok(None)
    }

    /// Ends any operation at once, with the switch open and CTL at rest.
    pub(super) fn cancel(&mut self) -> Result<(), Error<CTL::Error, CE::Error>> {
        if !self.sequence.abandon() {
            return Ok(());
        }
        let opened = self.switch.set_closed(false).map_err(Error::Switch);
        opened.and(self.ctl.set_level(CtlLevel::Rest).map_err(Error::Ctl))
    }

    pub(super) fn release(mut self) -> (CTL, CE, SW) {
        // The pins go back to the caller either way.
        let _ = self.cancel();
        (self.ctl, self.ce, self.switch)
    }
}
