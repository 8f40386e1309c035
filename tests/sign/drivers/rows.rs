//! The recipe for multiplexed rows, with transistors that are slow to turn off.

use display_chips::max6978::sign::{GreySign, Layout, Levels, Timing};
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
    let mut rig = Rig::<8, ROWS>::new(timing, switching, 0..=late_ns).with_transistors(TURN_OFF_NS);
    rig.modulator.show(&ramp());
    // The first cycle is left to settle.
    rig.run(9 * ROWS + 1, |_| ());
    rig.chips.clear_light();
    let mut shortest = u32::MAX;
    rig.run(9 * ROWS, |step| {
        if step.new_row.is_none() {
            shortest = shortest.min(step.ticks);
        }
    });
    rig.board.assert_no_violations();
    let light = rig.chips.row_light_ns().concat().concat();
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

#[test]
fn row_code_that_is_counted_in_the_switching_time_shows_no_ghost_at_any_lateness() {
    const ROW_CODE_NS: u64 = 3_000;
    let timing = Timing {
        refresh: Frequency::from_hz(100),
        overhead: Duration::from_micros(5),
        ..TIMING
    };
    // Only row 1 is lit, so any light in row 0 is a ghost. Only row 1's dark step is late.
    let ghost_ns = |switching_ns: u64, late_ns| {
        let switching = Duration::from_nanos(switching_ns as u32);
        let mut rig = Rig::<1, 2>::new(timing, switching, 0..=0).with_transistors(TURN_OFF_NS);
        let mut levels = Levels::new();
        levels.set(8, 255).unwrap();
        rig.modulator.show(&levels);
        rig.run(9, |_| ());
        let board = rig.board.clone();
        rig.timer.be_late(late_ns..=late_ns);
        rig.run(1, |_| board.advance_ns(ROW_CODE_NS));
        rig.timer.be_late(0..=0);
        rig.run(2, |_| ());
        rig.chips.row_light_ns()[0][0][0]
    };
    assert!(ghost_ns(TURN_OFF_NS, 4_000) >= 2_000);
    for late_ns in (0..20_000).step_by(250) {
        assert_eq!(ghost_ns(TURN_OFF_NS + ROW_CODE_NS, late_ns), 0, "{late_ns}");
    }
}

#[test]
fn however_late_the_steps_come_the_rows_switch_in_the_dark() {
    let timing = Timing {
        refresh: Frequency::from_hz(100),
        ..TIMING
    };
    for late_ns in [3_000, 40_000, 3_000_000, 50_000_000] {
        let switching = Duration::from_nanos(TURN_OFF_NS as u32);
        let mut rig = Rig::<8, ROWS>::new(timing, switching, 0..=late_ns);
        rig.modulator.show(&ramp());
        let (board, mut dark_until) = (rig.board.clone(), 0);
        for _ in 0..20 * 9 {
            // A timer that is late only at times, since steady lateness keeps the gap whole.
            rig.timer
                .be_late(if dark_until > 0 { 0..=0 } else { 0..=late_ns });
            rig.run(1, |step| {
                assert!(board.now_ns() >= dark_until, "{late_ns}");
                dark_until = step.new_row.map_or(0, |_| board.now_ns() + TURN_OFF_NS);
            });
        }
    }
}

#[test]
fn a_scan_in_each_dark_step_names_the_open_pixel_and_spoils_no_level() {
    let timing = Timing {
        refresh: Frequency::from_hz(100),
        spi_clock: Frequency::from_mhz(10),
        ..TIMING
    };
    let mut rig = Rig::<1, ROWS>::new(timing, Duration::default(), 0..=0);
    let mut sign = GreySign::new(Layout::rows(8, 4)).unwrap();
    sign.fill(0x81);
    rig.modulator.show(sign.levels());
    let (chips, mut pixels) = (rig.chips.clone(), Vec::new());
    for row in 0..ROWS {
        rig.timer.sleep();
        call!(rig.leds.latch(&mut rig.latch_delay)).unwrap();
        if row > 0 {
            // A row has 2,500 ticks, less a gap of 5, so a level is 9 ticks.
            assert_eq!(chips.light_ns()[0][0], 0x81 * 9_000);
        }
        let step = rig.modulator.step(rig.timer.late_ticks());
        assert_eq!((step.new_row, step.too_late), (Some(row), false));
        chips.set_open(0, 5, row == 2);
        let open = call!(rig.leds.find_open_leds(&mut rig.latch_delay)).unwrap();
        pixels.extend(open.iter().map(|led| sign.pixel_of(led, row)));
        rig.timer.deadline = rig.timer.now() + u64::from(step.ticks);
        chips.clear_light();
        call!(rig.leds.shift(rig.modulator.next_frame())).unwrap();
        rig.run(8, |step| assert!(!step.too_late));
    }
    assert_eq!(pixels, [Some((5, 2))]);
    rig.board.assert_no_violations();
}
