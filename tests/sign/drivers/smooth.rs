//! The light of fades and of dim levels.

use display_chips::max6978::sign::{Levels, Modulator, Timing};
use display_chips::{Duration, Frequency};

use super::rig::{Rig, SMOOTH_STEPS, TIMING};
use crate::modulator::ramp;

/// The light is read 20 ns after each latch, which is up to this many levels.
const READING_ERROR: f64 = 0.003;

/// The light in each of 256 LEDs' windows of one cycle, in levels, where LED n fades from level n
/// to n + 1 and back. The first window is all of level n, and the middle one all of n + 1.
///
/// Light changes at a steady rate between latches, and these come at the same times in each cycle.
/// So the windows that start at a latch include the brightest and the dimmest of all.
fn fade<const N: usize, const ROWS: usize>(mut rig: Rig<N, ROWS>, steps: usize) -> Vec<Vec<f64>> {
    let mut brighter = Levels::new();
    for led in 0..=255_u8 {
        brighter.set(led.into(), led.saturating_add(1)).unwrap();
    }
    let (chips, mut totals) = (rig.chips.clone(), Vec::new());
    let mut record = |_| {
        totals.push(match ROWS {
            1 => chips.light_ns().concat(),
            _ => chips.row_light_ns().concat().concat(),
        })
    };
    rig.modulator.show(&ramp());
    rig.run(1, |_| ());
    // Each picture is given in the cycle before its own.
    for next in [&brighter, &ramp(), &ramp()] {
        rig.modulator.show(next);
        rig.run(steps, &mut record);
    }
    rig.run(1, &mut record);
    rig.board.assert_no_violations();

    let level_ns = (totals[steps][255] - totals[0][255]) as f64 / 255.0;
    let light = |led: usize| {
        let windows = totals.windows(steps + 1);
        Vec::from_iter(
            windows.map(|window| (window[steps][led] - window[0][led]) as f64 / level_ns),
        )
    };
    (0..256).map(light).collect()
}

/// How far any window goes beyond the two steady lights, and how far it is from the farther one.
fn worst(leds: &[Vec<f64>]) -> (f64, f64) {
    let (mut beyond, mut from_both) = (0.0_f64, 0.0_f64);
    for windows in leds {
        let (dimmer, brighter) = (windows[0], windows[windows.len() / 2]);
        for light in windows {
            beyond = beyond.max(dimmer - light).max(light - brighter);
            from_both = from_both.max(brighter - light).max(light - dimmer);
        }
    }
    (beyond, from_both)
}

fn timing(bits: u8) -> Timing {
    Timing {
        refresh: Frequency::from_hz(100),
        bits,
        ..TIMING
    }
}

/// For each number of bits, with an output for each LED and with four multiplexed rows.
fn smooth_fades() -> impl Iterator<Item = (u8, Vec<Vec<f64>>)> {
    (1..=8).zip(SMOOTH_STEPS).flat_map(|(bits, steps)| {
        let direct = Rig::<32>::new(timing(bits), Duration::default(), 0..=0);
        let rows = Rig::<8, 4>::new(timing(bits), Duration::from_micros(20), 0..=0);
        let rows = rows.with_transistors(20_000).smooth();
        [fade(direct.smooth(), steps), fade(rows, 4 * (steps + 1))].map(|light| (bits, light))
    })
}

#[test]
fn every_window_of_every_fade_by_one_level_stays_near_both_levels() {
    for (bits, light) in smooth_fades() {
        let (beyond, from_both) = worst(&light);
        println!("{bits} bits: {beyond:.1} levels beyond either, {from_both:.1} from both");
        assert!(beyond < 17.0 + READING_ERROR, "{bits} bits: {beyond}");
        // With fewer bits, the two levels are themselves 4 to 255 levels apart.
        assert!(bits < 7 || from_both <= 20.0, "{bits} bits: {from_both}");
    }
}

#[test]
fn steady_levels_are_exact_and_only_0_is_dark() {
    for (bits, light) in smooth_fades() {
        let ideal = |level: u8| {
            let shown = (level >> (8 - bits)).max(level.min(1));
            f64::from(shown) * 255.0 / f64::from(u8::MAX >> (8 - bits))
        };
        for (level, windows) in (0..=u8::MAX).zip(light) {
            let found = [0, windows.len() / 2, windows.len() - 1].map(|at| windows[at]);
            let expected = [level, level.saturating_add(1), level].map(ideal);
            let mut errors = (0..3).map(|at| (found[at] - expected[at]).abs());
            assert!(
                errors.all(|error| error < READING_ERROR),
                "{bits} bits, {level}: {found:?}"
            );
        }
    }
}

#[test]
fn the_plain_steps_go_fully_dark_and_fully_lit_between_127_and_128() {
    let light = fade(Rig::<32>::new(timing(8), Duration::default(), 0..=0), 8);
    let has = |level: f64| {
        light[127]
            .iter()
            .any(|light| (light - level).abs() < READING_ERROR)
    };
    assert!(has(0.0) && has(255.0));
}

#[test]
fn an_led_turns_on_at_most_four_times_a_cycle() {
    for (bits, steps) in (1..=8).zip(SMOOTH_STEPS) {
        let mut rig = Rig::<32>::new(timing(bits), Duration::default(), 0..=0).smooth();
        rig.modulator.show(&ramp());
        rig.run(1, |_| ());
        let (chips, mut frames) = (rig.chips.clone(), Vec::new());
        rig.run(steps + 1, |_| frames.push(chips.latched()));
        for led in 0..256 {
            let is_lit = |frame: &[u8]| frame[led / 8] >> (led % 8) & 1 == 1;
            let turns_on = |pair: &&[Vec<u8>]| !is_lit(&pair[0]) && is_lit(&pair[1]);
            assert!(frames.windows(2).filter(turns_on).count() <= 4);
        }
    }
}

#[test]
fn a_picture_that_was_given_before_smooth_keeps_its_dim_leds_too() {
    let mut modulator = Modulator::<1>::new(timing(1)).unwrap();
    modulator.show(&ramp());
    let mut modulator = modulator.smooth();
    let _ = modulator.step(0);
    assert_eq!(modulator.next_frame(), &[0xFE]);
}
