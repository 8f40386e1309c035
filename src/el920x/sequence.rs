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
    /// A move to a setting that a calibration only tries, and that must not be stored.
    Try(Setting),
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

/// How far an unfinished store got with its programming pulse.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Programming {
    NotBegun,
    Begun,
    Sent,
}

/// Whether the counter is at a setting that the user chose, which alone may be stored.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Chosen {
    Yes,
    OnArrival,
    No,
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
    programming: Programming,
    chosen: Chosen,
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
            programming: Programming::NotBegun,
            chosen: Chosen::Yes,
        }
    }

    pub(super) const fn setting(&self) -> Option<Setting> {
        self.route.setting()
    }

    pub(super) fn assume<C, E, S>(
        &mut self,
        setting: Setting,
        first_pulse: FirstPulse,
    ) -> Result<(), Error<C, E, S>> {
        require!(self.stage == Stage::Idle, Error::Busy);
        require!(self.enabled, Error::NotEnabled);
        (self.route, self.chosen) = (Route::at(Some(setting), first_pulse), Chosen::Yes);
        Ok(())
    }

    /// Whatever the operation might change is forgotten here, before its first edge.
    pub(super) fn start<C, E, S>(&mut self, operation: Operation) -> Result<(), Error<C, E, S>> {
        require!(self.stage == Stage::Idle, Error::Busy);
        self.stage = match operation {
            Operation::Enable => self.start_over(Stage::RaiseCe),
            Operation::Disable => self.start_over(Stage::LowerCe),
            Operation::Store if self.programming == Programming::Sent => Stage::LowerCe,
            _ if !self.enabled => return Err(Error::NotEnabled),
            Operation::Set(target) => {
                self.route.plan_set(target);
                self.start_move(Chosen::OnArrival)
            }
            Operation::Try(target) => {
                self.route.plan_set(target);
                self.start_move(Chosen::No)
            }
            Operation::Step(steps) => {
                self.route.plan_step(steps);
                self.start_move(Chosen::OnArrival)
            }
            Operation::Store => {
                require!(self.chosen == Chosen::Yes, Error::NoSettingChosen);
                self.route.forget();
                Stage::CloseSwitch
            }
        };
        Ok(())
    }

    fn start_over(&mut self, stage: Stage) -> Stage {
        if core::mem::replace(&mut self.programming, Programming::NotBegun) == Programming::Begun {
            // The counter may be reloaded from an EEPROM that the cut pulse has spoilt.
            self.chosen = Chosen::No;
        }
        (self.enabled, self.tidying, self.route) = (false, Tidying::OpenSwitch, Route::UNKNOWN);
        stage
    }

    fn start_move(&mut self, chosen: Chosen) -> Stage {
        if self.programming == Programming::Sent {
            self.programming = Programming::NotBegun;
        }
        self.chosen = chosen;
        Stage::StartPulse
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
                    if self.chosen == Chosen::OnArrival {
                        self.chosen = Chosen::Yes;
                    }
                    (Stage::Idle, None)
                }
            },
            Stage::EndPulse => {
                self.route.count_pulse();
                (Stage::StartPulse, Some((Edge::Ctl(CtlLevel::Rest), rest)))
            }
            Stage::CloseSwitch => {
                (self.writing, self.programming) = (true, Programming::Begun);
                (
                    Stage::OpenSwitch,
                    Some((Edge::Switch { closed: true }, switch_time)),
                )
            }
            Stage::OpenSwitch => {
                self.programming = Programming::Sent;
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
                self.programming = Programming::NotBegun;
                (Stage::Idle, None)
            }
        };
        self.stage = next_stage;
        edge
    }
}
