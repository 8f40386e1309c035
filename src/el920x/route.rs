//! What is known of the counter, and which pulses take it where it should go.

use super::{CtlLevel, Setting};

/// Reaches an end stop from anywhere, even if the first pulse is ignored.
const HOMING_PULSES: i16 = Setting::MAX.get() as i16;

/// What the chip will do with the next pulse, for [`El920x::assume`](super::El920x::assume).
///
/// When CE has risen again without a power cycle, neither is certain. Use `set` then.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum FirstPulse {
    /// It will be ignored: the chip has had no pulse since power-up.
    Ignored,
    /// It will count: the chip has had a pulse since CE last rose.
    Counts,
}

/// The driver's picture of the counter, and the pulses that the current move still needs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    setting: Option<Setting>,
    first_pulse: FirstPulse,
    /// Steps up (positive) or down to send first, and those to send after them.
    out: i16,
    back: i16,
    target: Option<Setting>,
    /// The relative move that has not arrived, so that repeating it finishes it.
    unfinished_steps: Option<i8>,
}

impl Route {
    /// As after power-up.
    pub(super) const UNKNOWN: Self = Self::at(None, FirstPulse::Ignored);

    pub(super) const fn at(setting: Option<Setting>, first_pulse: FirstPulse) -> Self {
        Self {
            setting,
            first_pulse,
            out: 0,
            back: 0,
            target: None,
            unfinished_steps: None,
        }
    }

    pub(super) const fn setting(&self) -> Option<Setting> {
        self.setting
    }

    pub(super) fn forget(&mut self) {
        self.setting = None;
    }

    pub(super) fn plan_set(&mut self, target: Setting) {
        (self.target, self.unfinished_steps) = (Some(target), None);
        (self.out, self.back) = match self.setting.take() {
            Some(start) => (start.steps_to(target), 0),
            None if target.get() <= Setting::MAX.get() / 2 => {
                (-HOMING_PULSES, Setting::MIN.steps_to(target))
            }
            None => (HOMING_PULSES, Setting::MAX.steps_to(target)),
        };
    }

    pub(super) fn plan_step(&mut self, steps: i8) {
        let repeated = self.unfinished_steps == Some(steps);
        match (self.setting, self.target) {
            (Some(start), _) => self.plan_set(start.after(steps)),
            (None, Some(target)) if repeated => self.plan_set(target),
            (None, None) if repeated => {}
            (None, _) => (self.out, self.back, self.target) = (steps.into(), 0, None),
        }
        self.unfinished_steps = Some(steps);
    }

    pub(super) fn next_pulse(&mut self) -> Option<CtlLevel> {
        if self.out == 0 {
            self.out = core::mem::take(&mut self.back);
        }
        match self.out {
            0 => None,
            1.. => Some(CtlLevel::Low),
            _ => Some(CtlLevel::High),
        }
    }

    /// Books a pulse that has lasted its full time.
    pub(super) fn count_pulse(&mut self) {
        let homing = self.target.is_some() && self.out.abs() == HOMING_PULSES;
        if self.first_pulse == FirstPulse::Counts || homing {
            self.out -= self.out.signum();
        }
        self.first_pulse = FirstPulse::Counts;
    }

    pub(super) fn arrive(&mut self) {
        *self = Self::at(self.target, self.first_pulse);
    }
}
