//! What is known of the chip's counter, and which pulses take it where it should go.
//!
//! A move is one or two legs of pulses. From a known setting it goes straight there. From an unknown
//! one it first *homes*: it runs into the nearer end stop, where spare pulses do nothing.
//!
//! ```text
//! setting  1              target           ?                     128
//!          │◄───────── out: 128 pulses ────┘                      │
//!          └──── back ──────►
//! ```

use super::{CtlLevel, Setting};

/// Reaches an end stop from anywhere, even if the first pulse is ignored.
const HOMING_PULSES: i16 = Setting::MAX.get() as i16;

/// What the chip will do with the next pulse, for [`El920x::assume`](super::El920x::assume).
///
/// The chip ignores its first pulse after power-up, and may do so again after each rise of CE. So
/// once CE has risen a second time, neither answer is certain: use `set` without `assume`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum FirstPulse {
    /// It will be ignored: the chip has had no pulse since power-up.
    Ignored,
    /// It will count: the chip has had a pulse since CE last rose.
    Counts,
}

/// What the driver knows of the counter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Counter {
    /// The driver has not moved it, or has stored it.
    Untouched,
    /// At a setting that the user chose.
    At(Setting),
    /// At a setting that a calibration only tries.
    Trying(Setting),
    /// Where the user wants it, but the number is not known.
    Adjusted,
    /// Part of the way through this many relative steps, which the same call again finishes.
    Stepping(i8),
    /// Anywhere: a move stopped half-way, or the chip may have reloaded the EEPROM over it.
    Lost,
    /// Sent to the EEPROM by a store that has yet to lower CE.
    Programmed,
}

impl Counter {
    pub(super) const fn setting(self) -> Option<Setting> {
        match self {
            Self::At(setting) | Self::Trying(setting) => Some(setting),
            _ => None,
        }
    }

    pub(super) const fn is_fit_to_store(self) -> bool {
        matches!(self, Self::Untouched | Self::At(_) | Self::Adjusted)
    }
}

#[derive(Debug)]
pub(super) struct Route {
    pub(super) counter: Counter,
    pub(super) first_pulse: FirstPulse,
    /// What `counter` becomes when the pulses have all been sent.
    destination: Counter,
    /// The pulses left in each leg. Positive ones raise the setting.
    out: i16,
    back: i16,
}

impl Route {
    pub(super) const fn new() -> Self {
        Self {
            counter: Counter::Untouched,
            first_pulse: FirstPulse::Ignored,
            destination: Counter::Lost,
            out: 0,
            back: 0,
        }
    }

    /// CE is about to move, or power may have been lost. Either can reload the counter.
    pub(super) fn allow_for_reload(&mut self) {
        self.first_pulse = FirstPulse::Ignored;
        if self.counter != Counter::Untouched {
            self.counter = Counter::Lost;
        }
    }

    /// Plans a move to `target`, after which the counter is `destination`.
    #[inline]
    pub(super) fn plan_set(&mut self, target: Setting, destination: Counter) {
        (self.out, self.back) = match self.counter.setting() {
            Some(start) => (self.pulses_for(start.steps_to(target)), 0),
            None if target.get() <= Setting::MAX.get() / 2 => {
                (-HOMING_PULSES, Setting::MIN.steps_to(target))
            }
            None => (HOMING_PULSES, Setting::MAX.steps_to(target)),
        };
        (self.counter, self.destination) = (Counter::Lost, destination);
    }

    pub(super) fn plan_step(&mut self, steps: i8) {
        if steps == 0 {
            return self.plan_to_stay();
        }
        let is_repeat = self.counter == Counter::Stepping(steps);
        let target = if is_repeat {
            self.destination.setting()
        } else {
            self.counter.setting().map(|start| start.after(steps))
        };
        match target {
            Some(target) => self.plan_set(target, Counter::At(target)),
            None if is_repeat => {} // The pulses that were left are still planned.
            None => {
                (self.out, self.back) = (self.pulses_for(steps.into()), 0);
                self.destination = Counter::Adjusted;
            }
        }
        self.counter = Counter::Stepping(steps);
    }

    /// `step(0)` does not make the setting fit to store.
    fn plan_to_stay(&mut self) {
        (self.out, self.back) = (0, 0);
        self.destination = match self.counter {
            Counter::Stepping(_) => Counter::Lost,
            counter => counter,
        };
        self.counter = Counter::Lost;
    }

    /// The level of the next pulse, or `None` on arrival.
    #[inline]
    pub(super) fn next_pulse(&mut self) -> Option<CtlLevel> {
        if self.out == 0 {
            self.out = core::mem::take(&mut self.back);
        }
        match self.out {
            0 => {
                self.counter = self.destination;
                None
            }
            1.. => Some(CtlLevel::Low),
            _ => Some(CtlLevel::High),
        }
    }

    /// Books a pulse that has lasted its full time.
    #[inline]
    pub(super) fn count_pulse(&mut self) {
        self.out += if self.out > 0 { -1 } else { 1 };
        self.first_pulse = FirstPulse::Counts;
    }

    /// A pulse for each step, and one more if the chip will ignore the first.
    fn pulses_for(&self, steps: i16) -> i16 {
        match self.first_pulse {
            FirstPulse::Ignored => steps + steps.signum(),
            FirstPulse::Counts => steps,
        }
    }
}
