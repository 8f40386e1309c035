//! Each step of a cycle, upset in every way.

use display_chips::Duration;
use display_chips::max6978::sign::Levels;
use display_chips::sim::Rule;

use super::IS_ASYNC;
use super::rig::{Rig, TIMING};
use crate::common::board::forgive;
use crate::common::upset::every_upset;

/// The planes of `LEVELS`, which is on OUT0 and OUT7 of each chip.
const PLANES: [[u8; 2]; 5] = [[0, 0], [0x01, 0x80], [0x80, 0x01], [0x81, 0], [0, 0x81]];
const LEVELS: [(usize, u8); 4] = [(0, 0xAA), (7, 0x66), (8, 0x55), (15, 0x99)];

#[test]
fn only_whole_planes_are_latched_and_the_next_cycle_is_right() {
    for steps_before in [0, 1, 8] {
        every_upset(IS_ASYNC, |upset| {
            let mut rig = Rig::<2>::new(TIMING, Duration::default(), 0..=0);
            let mut levels = Levels::new();
            for (output, level) in LEVELS {
                levels.set(output, level).unwrap();
            }
            rig.modulator.show(&levels);
            rig.run(steps_before, |_| ());
            let (board, chips) = (rig.board.clone(), rig.chips.clone());
            let struck = upset.strike(&board, rig.step(|_| ())).is_none();
            forgive(
                &board,
                if upset.is_drop() {
                    &[Rule::LeWidth]
                } else {
                    &[]
                },
            );

            rig.run(3, |_| ());
            let mut totals = Vec::new();
            rig.run(9, |_| totals.push(chips.light_ns().concat()));
            for (output, level) in LEVELS {
                let light = totals[8][output] - totals[0][output];
                assert_eq!(light, 19_000 * u64::from(level), "{upset:?}");
            }
            for shown in chips.latch_history() {
                assert!(
                    PLANES.iter().any(|plane| shown == plane),
                    "{upset:?}: {shown:02X?}"
                );
            }
            board.assert_no_violations();
            struck
        });
    }
}
