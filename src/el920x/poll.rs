//! The polled calls, whose waits are measured on the caller's clock.

use embedded_hal::digital::OutputPin;

use super::engine::ErrorOf;
use super::sequence::Operation;
use super::{Ctl, El920x, ProgramSwitch, Setting};
use crate::Instant;
use crate::wait::Micros;

#[cfg(doc)]
use super::Error;

/// For a main loop that cannot block.
impl<CTL: Ctl, CE: OutputPin, SW: ProgramSwitch> El920x<CTL, CE, SW> {
    /// Starts [`enable`](Self::enable), for [`poll`](Self::poll) to carry out.
    pub fn start_enable(&mut self) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.engine.sequence.start(Operation::Enable).map(drop)
    }

    /// Starts [`disable`](Self::disable), for [`poll`](Self::poll) to carry out.
    pub fn start_disable(&mut self) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.engine.sequence.start(Operation::Disable).map(drop)
    }

    /// Starts [`set`](Self::set), for [`poll`](Self::poll) to carry out.
    pub fn start_set(&mut self, setting: Setting) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.engine
            .sequence
            .start(Operation::Set(setting))
            .map(drop)
    }

    /// Starts [`step`](Self::step), for [`poll`](Self::poll) to carry out.
    pub fn start_step(&mut self, steps: i8) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.engine.sequence.start(Operation::Step(steps)).map(drop)
    }

    /// Carries the started operation on, and returns `Ok` once it is over or if there is none.
    /// Until then other calls give [`Error::Busy`].
    ///
    /// Read the clock afresh for each call. Slow polling or a coarse clock makes the waits longer, never
    /// shorter. Do not drop the driver in the middle: [`cancel`](Self::cancel) first.
    ///
    /// ```
    /// # use display_chips::{Instant, el920x::{Ctl, El920x, Error}};
    /// # use embedded_hal::digital::OutputPin;
    /// # fn micros() -> u32 { 0 }
    /// # fn other_work() {}
    /// # fn recipe<C: Ctl, P: OutputPin>(mut vcom: El920x<C, P, P>) -> Result<(), Error<C::Error, P::Error, P::Error>> {
    /// vcom.start_store()?;
    /// loop {
    ///     match vcom.poll(Instant::from_micros(micros())) {
    ///         Err(nb::Error::WouldBlock) => other_work(),
    ///         Err(nb::Error::Other(error)) => return Err(error),
    ///         Ok(()) => return Ok(()),
    ///     }
    /// }
    /// # }
    /// ```
    pub fn poll(&mut self, now: Instant) -> nb::Result<(), ErrorOf<CTL, CE, SW>> {
        let Some(job) = self.engine.sequence.job else {
            return Ok(());
        };
        if self.wait.is_over(now) {
            match self.engine.advance(job)? {
                Some(Micros(micros)) => self.wait = Wait::EdgeMade { micros },
                None => return Ok(()),
            }
        }
        Err(nb::Error::WouldBlock)
    }

    /// Ends the started operation at once, with the switch open and CTL at rest. If a pin fails,
    /// the next call tries again.
    pub fn cancel(&mut self) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.wait = Wait::Over;
        self.engine.cancel()
    }
}

/// For a main loop that cannot block, with a programming switch.
impl<CTL: Ctl, CE: OutputPin, SW: OutputPin> El920x<CTL, CE, SW> {
    /// Starts [`store`](Self::store), for [`poll`](Self::poll) to carry out.
    pub fn start_store(&mut self) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.engine.sequence.start(Operation::Store).map(drop)
    }
}

/// Waits at least a given time, however coarse the clock.
///
/// The time passed to the poll that made an edge was taken before that edge, and the next one
/// may be nearly a tick old. So the time counts from the first tick that is seen to begin after it.
/// Ticks are rounded to the clock's unit, so the count must pass the time, not merely reach it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Wait {
    Over,
    EdgeMade { micros: u32 },
    AwaitingTick { micros: u32, seen: Instant },
    Counting { micros: u32, since: Instant },
}

impl Wait {
    fn is_over(&mut self, now: Instant) -> bool {
        *self = match *self {
            Self::EdgeMade { micros } => Self::AwaitingTick { micros, seen: now },
            Self::AwaitingTick { micros, seen } if now != seen => {
                Self::Counting { micros, since: now }
            }
            Self::Counting { micros, since } if now.micros_since(since) > micros => Self::Over,
            unchanged => unchanged,
        };
        matches!(self, Self::Over)
    }
}
