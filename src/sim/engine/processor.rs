//! What befalls the microcontroller: interrupts, late wake-ups and restarts.

use core::ops::RangeInclusive;
use std::boxed::Box;

use super::{Random, World};
use crate::sim::HalError;
use crate::sim::fault::Outcome;

#[derive(Default)]
pub(in crate::sim) struct Processor {
    pub(in crate::sim) luck: Random,
    /// One in how many calls is interrupted, and for how long.
    pub(in crate::sim) interrupts: Option<(u64, RangeInclusive<u64>)>,
    pub(in crate::sim) halts_at_call: Option<u64>,
    pub(in crate::sim) halts_at_ns: Option<u64>,
    /// While the firmware's stack unwinds, so that its `Drop`s reach no pin.
    pub(in crate::sim) halted: bool,
}

/// What the firmware's stack unwinds with.
pub(in crate::sim) struct Halt;

impl World {
    /// Counts a fallible HAL call. An outer error means that it must not take effect.
    pub(in crate::sim) fn begin_call(&mut self) -> Result<Outcome, HalError> {
        if self.processor.halts_at_call == Some(self.faults.calls) {
            self.halt();
        }
        if self.processor.halted {
            return Ok(Ok(()));
        }
        self.maybe_interrupt();
        self.faults.begin_call()
    }

    /// Ends a wait, some time within `lateness` after it was due.
    pub(in crate::sim) fn wake(&mut self, lateness: &RangeInclusive<u64>) {
        if *lateness.end() > 0 {
            let ns = self.processor.luck.within(lateness);
            self.advance(ns);
        }
        self.maybe_interrupt();
    }

    fn maybe_interrupt(&mut self) {
        let Processor {
            luck,
            interrupts: Some((one_in, length)),
            ..
        } = &mut self.processor
        else {
            return;
        };
        if luck.within(&(1..=*one_in)) == 1 {
            let ns = luck.within(length);
            self.advance(ns);
        }
    }

    /// Stops the firmware where it is.
    pub(super) fn halt(&mut self) {
        // Unwinding twice at once would abort the process, and hide the test's own failure.
        if !std::thread::panicking() {
            self.processor.halted = true;
            std::panic::resume_unwind(Box::new(Halt));
        }
    }

    pub(in crate::sim) fn restart(&mut self) {
        for id in 0..self.devices.len() {
            self.device(id).borrow_mut().on_restart(self);
        }
        for net in 0..self.nets.len() {
            if !self.nets[net].external {
                self.drive(net, None);
            }
        }
    }
}
