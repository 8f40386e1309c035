//! The recipe for multiplexed rows, with transistors that are slow to turn off.

use display_chips::max6978::sign::Timing;
use display_chips::{Duration, Frequency};

use super::rig::{Rig, TIMING};
use crate::common::assert_near;
use crate::modulator::ramp;

const ROWS: usize = 4;
const TURN_OFF_NS: u64 = 20_000;

/// The nanoseconds of light from each LED in one cycle, and those of one level.
fn light(row_switching_ns: u64, late_ns: u64) -> (Vec<u64>, u64) {
    let timing = Timing {
        refresh: Frequency::from_hz(100),
        ..TIMING
    };
    let switching = Duration::from_nanos(row_switching_ns as u32);
    let mut rig = Rig::<8, ROWS>::new(timing, switching, 0..=late_ns);
    rig.modulator.show(&ramp());
    let (board, chips) = (rig.board.clone(), rig.chips.clone());
    // When each frame was latched, and each row was switched on. Cycle 0 is left to settle.
    let (mut frames, mut switches, mut shortest) = (Vec::new(), Vec::new(), u32::MAX);
    rig.run(9 * ROWS, |_| ());
    rig.run(9 * ROWS + 1, |step| {
        frames.push((board.now_ns(), chips.latched()));
        match step.new_row {
            Some(row) => switches.push((board.now_ns(), row)),
            None => shortest = shortest.min(step.ticks),
        }
    });
    board.assert_no_violations();

    let mut light = vec![0; 64 * ROWS];
    for pair in switches.windows(2) {
        let ((on, row), off) = (pair[0], pair[1].0 + TURN_OFF_NS);
        for pair in frames.windows(2) {
            let ((start, frame), end) = (&pair[0], pair[1].0);
            for led in (0..64).filter(|led| frame[led / 8] >> (led % 8) & 1 == 1) {
                light[64 * row + led] += end.min(off).saturating_sub(on.max(*start));
            }
        }
    }
    (light, 1_000 * u64::from(shortest))
}

#[test]
fn each_row_gets_its_own_levels_and_nothing_of_its_neighbours() {
    for (late_ns, tolerance) in [(0, 0.001), (1_000, 0.5)] {
        let (light, unit) = light(TURN_OFF_NS, late_ns);
        for (level, light) in (0..).zip(light) {
            assert_near(light as f64 / unit as f64, f64::from(level), tolerance);
        }
    }
}

#[test]
fn too_little_time_for_switching_shows_a_ghost_of_the_next_row() {
    let (light, unit) = light(0, 0);
    // Output 64 is the first of row 1, and below it is a level with its top bit set.
    assert!(light[64] > 65 * unit);
}
