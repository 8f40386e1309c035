//! The light that each level gives, on time and late.

use display_chips::max6978::sign::{Levels, Modulator, Timing};
use display_chips::sim::{self, Board};
use display_chips::{Duration, Frequency, Instant};
use embedded_hal::spi::SpiBus as _;

use super::Driver;
use super::rig::{Rig, SMOOTH_STEPS, TIMING, Timer};
use crate::common::manual::assert_table;
use crate::modulator::ramp;

/// The light of 256 LEDs at levels 0 to 255 in each of some cycles, in steps of the lowest bit.
struct Light {
    cycles: Vec<Vec<f64>>,
    bits: u8,
    smooth: bool,
    reported_late: bool,
}

impl Light {
    /// `step` calls its argument at each latch.
    fn measure(
        chips: &sim::Max6978,
        (bits, smooth): (u8, bool),
        cycles: usize,
        mut step: impl FnMut(&mut dyn FnMut()),
    ) -> Self {
        let plain = usize::from(bits);
        let steps = if smooth {
            SMOOTH_STEPS[plain - 1]
        } else {
            plain
        };
        let mut totals = Vec::new();
        // The first step is dark, and the first cycle is left to settle.
        step(&mut || ());
        for index in 0..=(cycles + 1) * steps {
            step(&mut || {
                if index > 0 && index % steps == 0 {
                    totals.push(chips.light_ns().concat());
                }
            });
        }
        let always_lit = (totals[cycles][255] - totals[0][255]) as f64;
        let unit = always_lit / cycles as f64 / f64::from((1 << bits) - 1);
        let between = |pair: &[Vec<u64>]| {
            Vec::from_iter((0..256).map(|led| (pair[1][led] - pair[0][led]) as f64 / unit))
        };
        let cycles = totals.windows(2).map(between).collect();
        Self {
            cycles,
            bits,
            smooth,
            reported_late: false,
        }
    }

    fn of_rig(mut rig: Rig<32>, mode: (u8, bool), cycles: usize) -> Self {
        rig.modulator.show(&ramp());
        let mut reported_late = false;
        let light = Self::measure(&rig.chips.clone(), mode, cycles, |latched| {
            rig.run(1, |step| {
                latched();
                reported_late |= step.too_late;
            })
        });
        rig.board.assert_no_violations();
        Self {
            reported_late,
            ..light
        }
    }

    fn of_late_steps(timing: Timing, late_us: u64, cycles: usize, smooth: bool) -> Self {
        let rig = Rig::new(timing, Duration::default(), 0..=1_000 * late_us);
        let rig = if smooth { rig.smooth() } else { rig };
        Self::of_rig(rig, (timing.bits, smooth), cycles)
    }

    /// With the plain steps, and with the smooth ones.
    fn with_lateness(timing: Timing, late_us: u64, cycles: usize) -> [Self; 2] {
        [false, true].map(|smooth| Self::of_late_steps(timing, late_us, cycles, smooth))
    }

    fn mean(&self) -> Vec<f64> {
        let sum = |led| {
            self.cycles
                .iter()
                .map(|cycle: &Vec<f64>| cycle[led])
                .sum::<f64>()
        };
        Vec::from_iter((0..256).map(|led: usize| sum(led) / self.cycles.len() as f64))
    }

    fn error(&self, light: &[f64]) -> f64 {
        let ideal = |level: u32| (level >> (8 - self.bits)).max((self.smooth && level > 0).into());
        let errors = (0..)
            .zip(light)
            .map(|(level, light)| (light - f64::from(ideal(level))).abs());
        errors.fold(0.0, f64::max)
    }

    fn worst_cycle(&self) -> f64 {
        self.cycles
            .iter()
            .map(|cycle| self.error(cycle))
            .fold(0.0, f64::max)
    }

    fn rises_strictly(&self) -> bool {
        self.mean()
            .iter()
            .step_by(1 << (8 - self.bits))
            .is_sorted_by(|dimmer, brighter| dimmer < brighter)
    }
}

fn timing(timer_hz: u32, refresh_hz: u32, bits: u8, late_us: u32) -> Timing {
    Timing {
        refresh: Frequency::from_hz(refresh_hz),
        bits,
        timer: Frequency::from_hz(timer_hz),
        overhead: Duration::from_micros(late_us + 1),
        ..TIMING
    }
}

#[test]
fn on_time_every_level_is_exact_at_any_tick_rate() {
    for (timer_hz, refresh_hz, bits) in [(1_000_000, 200, 8), (32_768, 128, 8), (1_000, 66, 4)] {
        for light in Light::with_lateness(timing(timer_hz, refresh_hz, bits, 0), 0, 2) {
            assert!(light.worst_cycle() < 0.001 && light.rises_strictly());
        }
    }
}

#[test]
fn lateness_under_an_eighth_of_the_shortest_plane_keeps_each_cycle_within_half_a_level() {
    for (timer_hz, refresh_hz, bits, late_us) in [(1_000_000, 200, 8, 2), (1_000, 66, 4, 40)] {
        let timing = timing(timer_hz, refresh_hz, bits, late_us);
        for light in Light::with_lateness(timing, late_us.into(), 20) {
            assert!(light.worst_cycle() < 0.5 && light.rises_strictly() && !light.reported_late);
        }
    }
}

#[test]
fn more_lateness_averages_out_if_the_overhead_allows_for_it() {
    for (timer_hz, refresh_hz, bits, late_us) in [(32_768, 128, 8, 18), (1_000_000, 200, 6, 40)] {
        let timing = timing(timer_hz, refresh_hz, bits, late_us);
        for light in Light::with_lateness(timing, late_us.into(), 40) {
            assert!(light.error(&light.mean()) < 0.5 && light.rises_strictly());
            assert!(light.worst_cycle() > 0.5 && !light.reported_late);
        }
    }
}

#[test]
fn lateness_that_the_overhead_leaves_out_spoils_the_levels_and_is_reported() {
    assert!(Modulator::<32>::new(timing(1_000_000, 200, 8, 40)).is_err());
    for light in Light::with_lateness(timing(1_000_000, 200, 8, 0), 40, 40) {
        assert!(light.error(&light.mean()) > 0.5 && light.reported_late);
    }
}

#[test]
fn the_manual_has_the_errors_that_late_steps_cause() {
    let heading = [
        "timer",
        "bits",
        "refresh",
        "steps late by up to",
        "`overhead`",
        "`too_late` is set",
        "worst error in one cycle",
        "worst error of the average",
    ];
    let mut rows = vec![heading.map(String::from).to_vec()];
    for (timer, timer_hz, bits, refresh_hz, late_us, allowed_us) in [
        ("1 MHz", 1_000_000, 8, 200, 0, 0),
        ("1 MHz", 1_000_000, 8, 200, 2, 2),
        ("1 MHz", 1_000_000, 8, 200, 40, 0),
        ("1 MHz", 1_000_000, 6, 200, 40, 40),
        ("32,768 Hz", 32_768, 8, 128, 18, 18),
        ("1 kHz", 1_000, 4, 66, 40, 40),
    ] {
        let timing = timing(timer_hz, refresh_hz, bits, allowed_us);
        let light = Light::of_late_steps(timing, late_us, 20, true);
        rows.push(vec![
            timer.into(),
            bits.to_string(),
            format!("{refresh_hz} Hz"),
            format!("{late_us} µs"),
            format!("{} µs", timing.overhead.nanos() / 1_000),
            (if light.reported_late { "yes" } else { "no" }).into(),
            format!("{:.2}", light.worst_cycle()),
            format!("{:.2}", light.error(&light.mean())),
        ]);
    }
    assert_table("docs/accuracy.md", "late steps", &rows);
}

#[test]
fn the_cycle_after_a_long_stall_is_right() {
    for steps_before in 1..9 {
        let mut rig = Rig::<32>::new(TIMING, Duration::default(), 0..=0);
        rig.modulator.show(&ramp());
        rig.run(steps_before, |_| ());
        rig.board.advance_ns(400_000_000);
        rig.run(1, |step| assert!(step.too_late));
        let (chips, mut totals) = (rig.chips.clone(), Vec::new());
        rig.run(9, |_| totals.push(chips.light_ns().concat()));
        for (level, (after, before)) in (0..).zip(totals[8].iter().zip(&totals[0])) {
            assert_eq!(after - before, 19_000 * level);
        }
    }
}

#[test]
fn a_keep_alive_between_the_steps_changes_no_level() {
    let mut rig = Rig::<32>::new(timing(1_000, 10, 4, 0), Duration::default(), 0..=0);
    rig.modulator.show(&ramp());
    let light = Light::measure(&rig.chips.clone(), (4, false), 8, |latched| {
        rig.run(1, |_| latched());
        for _ in 0..2 {
            let now = Instant::from_millis(rig.timer.now() as u32);
            call!(rig.leds.keep_alive(now, &mut rig.latch_delay)).unwrap();
        }
    });
    assert!(light.worst_cycle() < 0.001);
}

#[test]
fn a_keep_alive_feeds_the_watchdog_once_the_steps_stop() {
    for poll_ms in [1, 249, 250] {
        let mut rig = Rig::<1>::new(TIMING, Duration::default(), 0..=0);
        let mut levels = Levels::new();
        levels.fill(255);
        rig.modulator.show(&levels);
        rig.run(2, |_| ());
        for millis in (poll_ms..3_000).step_by(poll_ms as usize) {
            rig.board.advance_to_ns(1_000_000 * u64::from(millis));
            let now = Instant::from_millis(millis);
            call!(rig.leds.keep_alive(now, &mut rig.latch_delay)).unwrap();
        }
        assert_eq!(
            (rig.chips.lit(), rig.chips.watchdog_blanks()),
            (vec![0xFF], 0)
        );
    }
}

#[test]
fn a_timers_delay_serves_the_latch_if_the_overhead_allows_for_its_two_ticks() {
    let mut rig = Rig::new(timing(1_000_000, 200, 8, 2), Duration::default(), 0..=0);
    rig.latch_delay = rig.board.delay().with_grain_ns(1_000);
    assert!(Light::of_rig(rig, (8, false), 2).worst_cycle() < 0.001);
}

#[test]
fn counting_from_the_present_makes_127_outshine_128() {
    let mut rig = Rig::<32>::new(TIMING, Duration::default(), 0..=0);
    rig.modulator.show(&ramp());
    let light = Light::measure(&rig.chips.clone(), (8, false), 1, |latched| {
        let mut ticks = 0;
        rig.run(1, |step| {
            latched();
            ticks = step.ticks;
        });
        rig.timer.deadline = rig.timer.now() + u64::from(ticks);
    });
    assert!(light.mean()[127] > light.mean()[128]);
}

#[test]
fn on_a_shared_bus_a_write_at_each_deadline_gives_the_same_levels() {
    let board = Board::new();
    let chips = sim::Max6978::new(&board, 32);
    chips.set_supply_volts(5.0);
    chips.tie_oe_low();
    chips.spi_bus().set_clock_hz(TIMING.spi_clock.hz());
    let mut leds = Driver::new(chips.spi_bus(), chips.le());
    let mut modulator = Modulator::<32>::new(TIMING).unwrap();
    let mut timer = Timer::new(&board, TIMING.timer, 0..=0);
    modulator.show(&ramp());
    let light = Light::measure(&chips, (8, false), 2, |latched| {
        timer.sleep();
        let late_ticks = timer.late_ticks();
        call!(leds.write(modulator.next_frame(), &mut board.delay())).unwrap();
        latched();
        timer.deadline += u64::from(modulator.step(late_ticks).ticks);
        // Another device's traffic.
        chips.spi_bus().write(&[0xFF; 4]).unwrap();
    });
    assert!(light.worst_cycle() < 0.001);
    board.assert_no_violations();
}

#[test]
fn the_steps_feed_the_watchdog_even_when_all_is_lit() {
    let mut rig = Rig::<1>::new(timing(1_000, 2, 1, 0), Duration::default(), 0..=0);
    let mut levels = Levels::new();
    levels.fill(255);
    rig.modulator.show(&levels);
    rig.run(8, |_| ());
    assert!(rig.board.now_ns() > 3_000_000_000);
    assert_eq!(
        (rig.chips.lit(), rig.chips.watchdog_blanks()),
        (vec![0xFF], 0)
    );
}
