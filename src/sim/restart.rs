//! A restart of the microcontroller alone.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::Board;
use super::engine::Halt;

/// When the microcontroller restarts, for [`Board::run_until_restart`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Restart {
    /// In place of this HAL call. The firmware's first call is 0, and [`Board::call_count`] says
    /// which calls count.
    AtCall(u64),
    /// After this much time, even inside a delay or an SPI transfer.
    AfterNs(u64),
}

impl Board {
    /// Restarts the microcontroller now, as a watchdog or a debugger does. The chips keep their
    /// power and their state.
    ///
    /// Every pin lets go, and its line returns to the idle level that its pull resistor gives. SPI
    /// and PWM stop at once. Video timing and an external oscillator run on. The simulated pins and
    /// buses stay usable, for the new drivers that your start-up code makes.
    ///
    /// A restart can cut a pulse or a frame short, which no firmware can help. That is logged as a
    /// violation, so call [`clear_violations`](Self::clear_violations) before the start-up.
    pub fn restart(&self) {
        self.world().restart();
    }

    /// Runs `firmware`, and [restarts](Self::restart) the microcontroller in the middle of it.
    /// Returns `None` then, or the firmware's result if it ended first, with no restart.
    ///
    /// The firmware gets no error and cannot clean up: its stack unwinds, and what its `Drop`s do
    /// reaches no pin. For async firmware, call your executor inside the closure.
    ///
    /// ```
    /// use display_chips::sim::{Board, Restart};
    /// use embedded_hal::{delay::DelayNs, digital::{OutputPin, PinState}};
    ///
    /// let board = Board::new();
    /// let mut lamp = board.spare_pin("LAMP", PinState::Low);
    /// let finished = board.run_until_restart(Restart::AfterNs(3_000), || {
    ///     lamp.set_high().unwrap();
    ///     board.delay().delay_us(10);
    /// });
    /// assert_eq!((finished, board.now_ns()), (None, 3_000));
    /// assert_eq!(lamp.level(), Some(PinState::Low));
    /// ```
    ///
    /// # Panics
    ///
    /// If `firmware` does, or if it calls this method itself. Tests must unwind on a panic, as they
    /// do by default.
    pub fn run_until_restart<T>(&self, when: Restart, firmware: impl FnOnce() -> T) -> Option<T> {
        self.plan(when);
        let outcome = catch_unwind(AssertUnwindSafe(firmware));
        let mut world = self.world();
        let processor = &mut world.processor;
        (processor.halts_at_call, processor.halts_at_ns) = (None, None);
        let halted = core::mem::take(&mut processor.halted);
        match outcome {
            Err(panic) if !(halted && panic.is::<Halt>()) => resume_unwind(panic),
            Ok(result) if !halted => Some(result),
            _ => {
                world.restart();
                None
            }
        }
    }

    fn plan(&self, when: Restart) {
        let (calls, now) = (self.call_count(), self.now_ns());
        let processor = &mut self.world().processor;
        assert!(
            processor.halts_at_call.or(processor.halts_at_ns).is_none(),
            "run_until_restart is already running on this board"
        );
        match when {
            Restart::AtCall(call) => processor.halts_at_call = Some(calls.saturating_add(call)),
            Restart::AfterNs(ns) => processor.halts_at_ns = Some(now.saturating_add(ns)),
        }
    }
}
