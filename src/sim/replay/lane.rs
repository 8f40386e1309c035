//! One simulator for each way of reading a datasheet.

use std::{boxed::Box, vec::Vec};

use super::follower::{Change, Follower, Log};
use crate::sim::{Board, Reading, Summary};

/// A simulator that plays one combination of readings.
pub(super) struct Lane {
    pub(super) readings: Vec<Reading>,
    pub(super) board: Board,
    pub(super) follower: Box<dyn Follower>,
    pub(super) log: Log,
    pub(super) violations: Summary,
}

impl Lane {
    /// A lane for each combination of `readings`, from the fewest second readings to the most. Only
    /// the first keeps its traffic.
    pub(super) fn all<F: Follower + 'static>(
        readings: &[Reading],
        build: impl Fn(&Board) -> F,
    ) -> Vec<Self> {
        let lane = |choice: usize| {
            let chosen = (0..readings.len()).filter(|bit| (choice >> bit) & 1 == 1);
            let readings: Vec<_> = chosen.map(|bit| readings[bit]).collect();
            let board = Board::with_readings(&readings);
            Self {
                follower: Box::new(build(&board)),
                log: Log {
                    lines: readings.is_empty().then(Vec::new),
                    ..Log::default()
                },
                violations: board.summary(),
                readings,
                board,
            }
        };
        let mut lanes: Vec<_> = (0..1 << readings.len()).map(lane).collect();
        lanes.sort_by_key(|lane| lane.readings.len());
        lanes
    }

    pub(super) fn advance_to(&mut self, time: u64) {
        self.board.advance_to_ns(time);
        self.tally();
    }

    pub(super) fn change(&mut self, change: &Change<'_>) {
        self.follower.change(change, &mut self.log);
        self.tally();
    }

    /// Moves the board's violations into the summary, so that a bad capture needs no more memory
    /// than a good one.
    fn tally(&mut self) {
        let mut world = self.board.world();
        if !world.violations.is_empty() {
            for violation in world.violations.drain(..) {
                self.violations
                    .add(violation.chip, violation.rule, || violation);
            }
        }
    }
}
