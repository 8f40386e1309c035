//! Every operation as a series of edges and waits. It touches no pin and no clock, so the blocking,
//! polled and async drivers all run this one copy.

use super::route::Route;
use super::{CtlLevel, ENABLE_TIME, Error, FirstPulse, STORE_TIME, Setting, Timing};
use crate::Duration;
use crate::input::require;

/// Added to each edge of the programming pulse, since the board's switch may be slow.
const SWITCH_ALLOWANCE: Duration = Duration::from_micros(800);

#[derive(Clone, Copy, Debug)]
pub(super) enum Operation {
    Enable,
    Disable,
    Set(Setting),
    Step(i8),
    Store,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Edge {
    Ctl(CtlLevel),
    Ce { high: bool },
    Switch { closed: bool },
}

/// What happens next.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Stage {
    Idle,
    RaiseCe,
    Enabled,
    StartPulse,
    EndPulse,
    CloseSwitch,
    OpenSwitch,
    LowerCe,
    Disabled,
}

/// The edges that make the pins safe, sent ahead of an operation when they are in doubt.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Tidying {
    OpenSwitch,
    RestCtl,
    Done,
}

#[derive(Debug)]
pub(super) struct Sequence {
    pub(super) timing: Timing,
    route: Route,
    stage: Stage,
    tidying: Tidying,
    enabled: bool,
    /// The EEPROM may be in the middle of a write.
    writing: bool,
    /// An unfinished store has sent its whole programming pulse.
    written: bool,
}

impl Sequence {
    pub(super) const fn new() -> Self {
        Self {
            timing: Timing::DEFAULT,
            route: Route::UNKNOWN,
            stage: Stage::Idle,
            tidying: Tidying::OpenSwitch,
            enabled: false,
            writing: false,
            written: false,
        }
    }

    pub(super) const fn setting(&self) -> Option<Setting> {
        self.route.setting()
    }

    pub(super) fn assume<C, P>(
        &mut self,
        setting: Setting,
        first_pulse: FirstPulse,
    ) -> Result<(), Error<C, P>> {
        require!(self.stage == Stage::Idle, Error::Busy);
        require!(self.enabled, Error::NotEnabled);
        self.route = Route::at(setting, first_pulse);
        Ok(())
    }

    /// Whatever the operation might change is forgotten here, before its first edge.
    pub(super) fn start<C, P>(&mut self, operation: Operation) -> Result<(), Error<C, P>> {
        require!(self.stage == Stage::Idle, Error::Busy);
        self.stage = match operation {
            Operation::Enable => {
                (self.enabled, self.tidying) = (false, Tidying::OpenSwitch);
                self.route.forget();
                Stage::RaiseCe
            }
            Operation::Disable => {
                (self.enabled, self.tidying) = (false, Tidying::OpenSwitch);
                self.route.forget();
                Stage::LowerCe
            }
            Operation::Store if self.written => {
                self.stage = Stage::LowerCe;
                return Ok(());
            }
            _ if !self.enabled => return Err(Error::NotEnabled),
            Operation::Set(target) => {
                self.route.plan_set(target);
                Stage::StartPulse
            }
            Operation::Step(steps) => {
                self.route.plan_step(steps);
                Stage::StartPulse
            }
            Operation::Store => {
                require!(!self.route.is_unfinished(), Error::MoveUnfinished);
                self.route.forget();
                Stage::CloseSwitch
            }
        };
        self.written = false;
        Ok(())
    }

    /// Gives up the operation, and says whether there was one.
    pub(super) fn abandon(&mut self) -> bool {
        let was_running = self.stage != Stage::Idle;
        if was_running {
            (self.stage, self.tidying) = (Stage::Idle, Tidying::OpenSwitch);
        }
        was_running
    }

    /// The next edge, and the nanoseconds to wait after it. Asking says that the last wait is over.
    pub(super) fn next(&mut self) -> Option<(Edge, u32)> {
        let (pulse, rest) = (self.timing.pulse().nanos(), self.timing.rest().nanos());
        // The write may start only once the switch has opened and CTL has come down.
        let switch_time = pulse + SWITCH_ALLOWANCE.nanos();
        let write_time = switch_time + STORE_TIME.nanos();

        match self.tidying {
            _ if self.stage == Stage::Idle => return None,
            Tidying::OpenSwitch => {
                self.tidying = Tidying::RestCtl;
                return Some((
                    Edge::Switch { closed: false },
                    if self.writing { write_time } else { 0 },
                ));
            }
            Tidying::RestCtl => {
                (self.tidying, self.writing) = (Tidying::Done, false);
                return Some((Edge::Ctl(CtlLevel::Rest), rest));
            }
            Tidying::Done => {}
        }

        let (next_stage, edge) = match self.stage {
            Stage::Idle => (Stage::Idle, None),
            Stage::RaiseCe => (
                Stage::Enabled,
                Some((Edge::Ce { high: true }, ENABLE_TIME.nanos())),
            ),
            Stage::Enabled => {
                self.enabled = true;
                (Stage::Idle, None)
            }
            Stage::StartPulse => match self.route.next_pulse() {
                Some(level) => (Stage::EndPulse, Some((Edge::Ctl(level), pulse))),
                None => {
                    self.route.arrive();
                    (Stage::Idle, None)
                }
            },
            Stage::EndPulse => {
                self.route.count_pulse();
                (Stage::StartPulse, Some((Edge::Ctl(CtlLevel::Rest), rest)))
            }
            Stage::CloseSwitch => {
                self.writing = true;
                (
                    Stage::OpenSwitch,
                    Some((Edge::Switch { closed: true }, switch_time)),
                )
            }
            Stage::OpenSwitch => {
                self.written = true;
                (
                    Stage::LowerCe,
                    Some((Edge::Switch { closed: false }, write_time)),
                )
            }
            Stage::LowerCe => {
                (self.enabled, self.writing, self.route) = (false, false, Route::UNKNOWN);
                (Stage::Disabled, Some((Edge::Ce { high: false }, 0)))
            }
            Stage::Disabled => {
                self.written = false;
                (Stage::Idle, None)
            }
        };
        self.stage = next_stage;
        edge
    }
}
