//! Puts the sequence's edges on the pins. Only the waiting is left to the drivers.

use embedded_hal::digital::{ErrorType, OutputPin};

use super::sequence::{Edge, Job, Sequence};
use super::{CalibrationError, Ctl, CtlLevel, Error, ProgramSwitch};
use crate::NoPin;
use crate::wait::Micros;

/// A driver's error, by the types of its pins.
pub(super) type ErrorOf<CTL, CE, SW> =
    Error<<CTL as Ctl>::Error, <CE as ErrorType>::Error, <SW as ProgramSwitch>::Error>;

/// A calibration's error, by that of the measurement and the types of the pins.
pub(super) type CalibrationErrorOf<M, CTL, CE, SW> = CalibrationError<M, ErrorOf<CTL, CE, SW>>;

#[derive(Debug)]
pub(super) struct Engine<CTL, CE, SW> {
    ctl: CTL,
    ce: CE,
    switch: SW,
    pub(super) sequence: Sequence,
    /// A cancellation has yet to get the pins to safety.
    pins_unsafe: bool,
}

impl<CTL, CE> Engine<CTL, CE, NoPin> {
    pub(super) const fn new(ctl: CTL, ce: CE) -> Self {
        Self {
            ctl,
            ce,
            switch: NoPin,
            sequence: Sequence::new(),
            pins_unsafe: false,
        }
    }

    pub(super) fn with_switch<SW>(mut self, switch: SW) -> Engine<CTL, CE, SW> {
        self.sequence.add_switch();
        Engine {
            ctl: self.ctl,
            ce: self.ce,
            switch,
            sequence: self.sequence,
            pins_unsafe: self.pins_unsafe,
        }
    }
}

impl<CTL: Ctl, CE: OutputPin, SW: ProgramSwitch> Engine<CTL, CE, SW> {
    /// Makes edges up to the next wait, and returns its length, or `None` at the end.
    #[inline(always)]
    pub(super) fn advance(&mut self, job: Job) -> Result<Option<Micros>, ErrorOf<CTL, CE, SW>> {
        while let Some((edge, wait)) = self.sequence.next(job, self.switch.is_fitted()) {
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
            if wait.0 > 0 {
                return Ok(Some(wait));
            }
        }
        Ok(None)
    }

    /// Ends any operation at once, with the switch open and CTL at rest.
    pub(super) fn cancel(&mut self) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.pins_unsafe |= self.sequence.abandon();
        if !self.pins_unsafe {
            return Ok(());
        }
        let opened = self.switch.set_closed(false).map_err(Error::Switch);
        opened.and(self.ctl.set_level(CtlLevel::Rest).map_err(Error::Ctl))?;
        self.pins_unsafe = false;
        Ok(())
    }

    pub(super) fn release(mut self) -> (CTL, CE, SW) {
        // The pins go back to the caller either way.
        let _ = self.cancel();
        (self.ctl, self.ce, self.switch)
    }
}
