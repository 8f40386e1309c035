//! What is known of the counter, and which pulses take it where it should go.

use super::{CtlLevel, Setting};

/// Reaches an end stop from anywhere, even if the first pulse is ignored.
const HOMING_PULSES: i16 = Setting::MAX.get() as i16;

/// What the chip will do with the next pulse, for [`El920x::assume`](super::El920x::assume).
///
/// When CE has risen again without a power cycle, neither is certain. Use `set` then.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum FirstPulse {
    /// It will be ignored: the chip has had no pulse since power-up.
    Ignored,
    /// It will count: the chip has had a pulse since CE last rose.
    Counts,
}

#[derive(Clone, Copy, Debug)]
enum Position {
    Unknown,
    At(Setting),
    /// On the way from a known setting.
    Leaving(Setting),
    /// On the way from an unknown setting, and this many steps along.
    Drifted(i16),
}

/// The driver's picture of the counter, and the pulses that the current move still needs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    position: Position,
    first_pulse: FirstPulse,
    /// Steps up (positive) or down to send first, and those to send after them.
    out: i16,
    back: i16,
    target: Option<Setting>,
}

impl Route {
    /// As after CE has been low.
    pub(super) const UNKNOWN: Self = Self::resting(Position::Unknown, FirstPulse::Ignored);

    const fn resting(position: Position, first_pulse: FirstPulse) -> Self {
        Self {
            position,
            first_pulse,
            out: 0,
            back: 0,
            target: None,
        }
    }

    pub(super) const fn at(setting: Setting, first_pulse: FirstPulse) -> Self {
        Self::resting(Position::At(setting), first_pulse)
    }

    pub(super) const fn setting(&self) -> Option<Setting> {
        match self.position {
            Position::At(setting) => Some(setting),
            _ => None,
        }
    }

    pub(super) fn is_unfinished(&self) -> bool {
        matches!(self.position, Position::Leaving(_) | Position::Drifted(_))
    }

    pub(super) fn forget(&mut self) {
        self.position = Position::Unknown;
    }

    pub(super) fn plan_set(&mut self, target: Setting) {
        self.target = Some(target);
        if let Position::At(start) = self.position {
            self.position = Position::Leaving(start);
            (self.out, self.back) = (start.steps_to(target), 0);
            return;
        }
        if !matches!(self.position, Position::Leaving(_)) {
            self.position = Position::Drifted(0);
        }
        (self.out, self.back) = if target.get() <= Setting::MAX.get() / 2 {
            (-HOMING_PULSES, Setting::MIN.steps_to(target))
        } else {
            (HOMING_PULSES, Setting::MAX.steps_to(target))
        };
    }

    /// Steps count from where the last finished move ended, so that a failed call can be repeated.
    pub(super) fn plan_step(&mut self, steps: i8) {
        let done = match self.position {
            Position::At(start) | Position::Leaving(start) => {
                return self.plan_set(start.after(steps));
            }
            Position::Drifted(done) => done,
            Position::Unknown => 0,
        };
        self.position = Position::Drifted(done);
        (self.out, self.back, self.target) = (i16::from(steps) - done, 0, None);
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
        let ignored = self.first_pulse == FirstPulse::Ignored;
        self.first_pulse = FirstPulse::Counts;
        let homing = self.target.is_some() && self.out.abs() == HOMING_PULSES;
        if ignored && !homing {
            return;
        }
        let step = self.out.signum();
        self.out -= step;
        if let (Position::Drifted(done), None) = (&mut self.position, self.target) {
            *done += step;
        }
    }

    pub(super) fn arrive(&mut self) {
        self.position = self.target.map_or(Position::Unknown, Position::At);
    }
}
