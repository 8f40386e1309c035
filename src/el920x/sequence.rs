//! Every operation as a series of edges and waits. It touches no pin and no clock, so the blocking,
//! polled and async drivers all run this one copy.
//!
//! A [`Job`] says what is wanted, and the [`Phase`] says where the pins are. Each arrow is one edge,
//! and the wait after it:
//!
//! ```text
//!         open the switch              rest CTL          move CE
//! Unsure ────────────────► SwitchOpen ─────────► Resting ───────► CeMoved
//!                                                 │   ▲
//!                                 start a pulse   ▼   │   end it
//!                                                Pulsing
//! ```
//!
//! | job | from `Resting` |
//! |---|---|
//! | `Enable`, `Disable` | moves CE |
//! | `Move` | pulses CTL until the [route](super::route) has arrived |
//! | `Store` | pulses the programming switch once, and lowers CE |
//!
//! A job that ends well leaves the phase at `Resting`. One that fails or is cancelled leaves it
//! `Unsure`, and `Enable` and `Disable` always start from there.

use super::route::{Counter, Route};
use super::{CtlLevel, ENABLE_TIME, Error, FirstPulse, STORE_TIME, Setting, Timing};
use crate::clock::Micros;
use crate::input::require;

/// Added to each edge of the programming pulse, since the board's switch may be slow.
const SWITCH_ALLOWANCE_MICROS: u32 = 800;
const ENABLE_MICROS: u32 = Micros::covering(ENABLE_TIME).0;
const STORE_MICROS: u32 = Micros::covering(STORE_TIME).0;

/// What a caller asks for.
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

/// An operation under way. Once their routes are planned, all moves are alike.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Job {
    Enable,
    Disable,
    Move,
    Store,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Edge {
    Ctl(CtlLevel),
    Ce { high: bool },
    Switch { closed: bool },
}

#[derive(Clone, Copy, Debug)]
enum Phase {
    Unsure,
    SwitchOpen,
    Resting,
    Pulsing,
    CeMoved,
}

#[derive(Debug)]
pub(super) struct Sequence {
    pulse: Micros,
    rest: Micros,
    pub(super) job: Option<Job>,
    phase: Phase,
    route: Route,
    enabled: bool,
    /// The EEPROM may be in the middle of a write, during which the chip drops every pulse.
    writing: bool,
}

impl Sequence {
    pub(super) const fn new() -> Self {
        Self {
            pulse: Micros::covering(Timing::DEFAULT.pulse()),
            rest: Micros::covering(Timing::DEFAULT.rest()),
            job: None,
            phase: Phase::Unsure,
            route: Route::new(),
            enabled: false,
            // The microcontroller may have restarted during a store.
            writing: true,
        }
    }

    pub(super) const fn set_timing(&mut self, timing: Timing) {
        self.pulse = Micros::covering(timing.pulse());
        self.rest = Micros::covering(timing.rest());
    }

    pub(super) const fn setting(&self) -> Option<Setting> {
        self.route.counter.setting()
    }

    pub(super) fn assume<C, E, S>(
        &mut self,
        setting: Setting,
        first_pulse: FirstPulse,
    ) -> Result<(), Error<C, E, S>> {
        require!(self.job.is_none(), Error::Busy);
        require!(self.enabled, Error::NotEnabled);
        (self.route.counter, self.route.first_pulse) = (Counter::At(setting), first_pulse);
        Ok(())
    }

    /// Whatever the operation might change is forgotten here, before its first edge.
    #[inline(always)]
    pub(super) fn start<C, E, S>(&mut self, operation: Operation) -> Result<Job, Error<C, E, S>> {
        require!(self.job.is_none(), Error::Busy);
        let job = match operation {
            Operation::Enable => self.start_over(Job::Enable),
            Operation::Disable => self.start_over(Job::Disable),
            Operation::Store if self.route.counter == Counter::Programmed => Job::Store,
            _ if !self.enabled => return Err(Error::NotEnabled),
            Operation::Store => {
                require!(self.route.counter.is_fit_to_store(), Error::NoSettingChosen);
                self.route.counter = Counter::Adjusted;
                Job::Store
            }
            Operation::Set(target) => {
                self.route.plan_set(target, Counter::At(target));
                Job::Move
            }
            Operation::Try(target) => {
                self.route.plan_set(target, Counter::Trying(target));
                Job::Move
            }
            Operation::Step(steps) => {
                self.route.plan_step(steps);
                Job::Move
            }
        };
        self.job = Some(job);
        Ok(job)
    }

    fn start_over(&mut self, job: Job) -> Job {
        (self.phase, self.enabled) = (Phase::Unsure, false);
        self.route.allow_for_reload();
        job
    }

    /// Gives up the job, and says whether there was one.
    pub(super) fn abandon(&mut self) -> bool {
        let had_job = self.job.take().is_some();
        if had_job {
            self.phase = Phase::Unsure;
        }
        had_job
    }

    /// Has the next job open a switch that was added after `enable`.
    pub(super) fn add_switch(&mut self) {
        if self.job.is_none() {
            self.phase = Phase::Unsure;
        }
    }

    /// The next edge, and the time to wait after it. Call this only after the last wait has ended.
    ///
    /// `has_switch` is a constant, and in a blocking call so is `job`. Inlining therefore leaves
    /// only the arms that the call can reach.
    #[inline(always)]
    pub(super) fn next(&mut self, job: Job, has_switch: bool) -> Option<(Edge, Micros)> {
        const REST: Edge = Edge::Ctl(CtlLevel::Rest);
        const OPEN: Edge = Edge::Switch { closed: false };
        const CLOSE: Edge = Edge::Switch { closed: true };

        let (pulse, rest) = (self.pulse.0, self.rest.0);
        // The write may start only once the switch has opened and CTL has come down.
        let switch_time = pulse + SWITCH_ALLOWANCE_MICROS;
        let write_time = switch_time + STORE_MICROS;
        let storing = has_switch && job == Job::Store;

        let (edge, wait, phase) = match (self.phase, job) {
            (Phase::Unsure, _) if has_switch => {
                let wait = if self.writing { write_time } else { 0 };
                (OPEN, wait, Phase::SwitchOpen)
            }
            (Phase::Unsure | Phase::SwitchOpen, _) => {
                self.end_write(has_switch);
                (REST, rest, Phase::Resting)
            }

            (Phase::Resting, Job::Move) => match self.route.next_pulse() {
                Some(level) => (Edge::Ctl(level), pulse, Phase::Pulsing),
                None => return self.finish(),
            },
            (Phase::Pulsing, Job::Move) => {
                self.route.count_pulse();
                (REST, rest, Phase::Resting)
            }

            (Phase::Resting, _) if storing && self.route.counter != Counter::Programmed => {
                self.writing = true;
                (CLOSE, switch_time, Phase::Pulsing)
            }
            (Phase::Pulsing, _) if storing => {
                self.route.counter = Counter::Programmed;
                (OPEN, write_time, Phase::Resting)
            }

            (Phase::Resting, Job::Enable) => {
                (Edge::Ce { high: true }, ENABLE_MICROS, Phase::CeMoved)
            }
            (Phase::Resting, _) => {
                self.enabled = false;
                self.end_write(has_switch);
                (Edge::Ce { high: false }, 0, Phase::CeMoved)
            }
            (Phase::CeMoved | Phase::Pulsing, _) => {
                self.enabled |= job == Job::Enable;
                if storing {
                    self.route.counter = Counter::Untouched;
                }
                return self.finish();
            }
        };
        self.phase = phase;
        Some((edge, Micros(wait)))
    }

    /// The wait for the EEPROM is over. A driver with no switch has not waited, and one may be added.
    fn end_write(&mut self, has_switch: bool) {
        if has_switch {
            self.writing = false;
        }
    }

    fn finish<T>(&mut self) -> Option<T> {
        (self.job, self.phase) = (None, Phase::Resting);
        None
    }
}
