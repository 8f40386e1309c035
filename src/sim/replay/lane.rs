//! One simulator for each way to interpret a datasheet.

use std::{boxed::Box, string::String, vec::Vec};

use super::follower::{Change, Follower};
use super::log::Log;
use crate::sim::engine::NetId;
use crate::sim::{Board, Reading, Summary};

/// Puts a simulated chip on a board, and returns that chip's follower.
pub(super) type Build = dyn Fn(&Board) -> Box<dyn Follower>;

/// A simulator that plays one combination of interpretations.
pub(super) struct Lane {
    pub(super) readings: Vec<Reading>,
    pub(super) board: Board,
    pub(super) follower: Box<dyn Follower>,
    pub(super) log: Log,
    pub(super) violations: Summary,
    /// The violations that a wrong [`Guess`](super::Guess) could explain.
    pub(super) unproven: Summary,
    /// The chip's state at the latest gap, or at the end.
    pub(super) state: Vec<String>,
}

impl Lane {
    /// A lane for each combination of these interpretations, with the smallest first. Only the
    /// first lane, which has none of them, keeps its lines of traffic.
    pub(super) fn all(readings: &[Reading], build: &Build) -> Vec<Self> {
        let lane = |choice: usize| {
            let chosen = (0..readings.len()).filter(|bit| (choice >> bit) & 1 == 1);
            let readings: Vec<_> = chosen.map(|bit| readings[bit]).collect();
            let board = Board::with_readings(&readings);
            Self {
                follower: build(&board),
                log: Log {
                    lines: readings.is_empty().then(Vec::new),
                    ..Log::default()
                },
                violations: board.summary(),
                unproven: board.summary(),
                state: Vec::new(),
                readings,
                board,
            }
        };
        let mut lanes: Vec<_> = (0..1 << readings.len()).map(lane).collect();
        lanes.sort_by_key(|lane| lane.readings.len());
        lanes
    }

    /// Sets the inputs to their first `levels`, and then advances the simulator to `time`, so that
    /// those levels have stood for long enough to break no rule.
    pub(super) fn begin(
        &mut self,
        time: u64,
        levels: &[(NetId, Option<bool>)],
        connected: &[bool],
    ) {
        let mut world = self.board.world();
        let sampling = world.sampling.clone();
        for &(net, level) in levels {
            world.stick(net, Some(level.into()));
        }
        world.advance_to(time);
        // Setting the first levels made edges that the real board never had.
        world.violations.clear();
        world.sampling = sampling;
        drop(world);
        self.follower.begin(connected, &self.log);
    }

    /// Replaces the simulator after a gap, since the chip's state is no longer known. The log and the
    /// violations are kept.
    pub(super) fn restart(&mut self, build: &Build) {
        let sampling = core::mem::take(&mut self.board.world().sampling);
        self.board = Board::with_readings(&self.readings);
        self.follower = build(&self.board);
        self.board.world().sampling = sampling;
        self.log.is_after_gap = true;
    }

    pub(super) fn end(&mut self, ending: &'static str) {
        self.log.ending = ending;
        self.state = self.follower.end(&mut self.log);
    }

    /// Moves the violations that a guess could explain to `unproven`. It runs at the very end,
    /// because a late sign of coarse sampling also casts doubt on the earlier traffic.
    pub(super) fn set_aside_unproven(&mut self) {
        let groups = core::mem::take(&mut self.violations.groups).into_iter();
        let (unproven, proven): (Vec<_>, _) =
            groups.partition(|(first, _)| self.log.guess_could_explain(first.rule));
        self.violations.groups = proven;
        self.unproven.groups.extend(unproven);
    }

    pub(super) fn advance_to(&mut self, time: u64) {
        self.board.advance_to_ns(time);
        self.collect_violations();
    }

    pub(super) fn change(&mut self, change: &Change<'_>) {
        self.follower.change(change, &mut self.log);
        self.collect_violations();
        self.log.change_is_guess = false;
    }

    /// Moves the board's violations into the summary, so that a bad capture needs no more memory
    /// than a good one.
    fn collect_violations(&mut self) {
        let mut world = self.board.world();
        if !world.violations.is_empty() {
            for violation in world.violations.drain(..) {
                let summary = if self.log.change_is_guess && !self.log.guesses.is_empty() {
                    &mut self.unproven
                } else {
                    &mut self.violations
                };
                summary.add(violation.chip, violation.rule, || violation);
            }
        }
    }
}
