//! Both flicker searches, with each disturbance from none to overwhelming.
//!
//! With `--nocapture`, it prints the counts that docs/vcom.md gives.

mod count;
mod panel;

use count::{Kind, count};
use panel::{Faults, NONE};

/// Of 1,000 panels. The first holds at any strength, and the second at a mild one.
const MOST_WRONG: u32 = 5;
const MOST_REFUSED: u32 = 50;

fn sweep(name: &str, mild: &[f64], strong: &[f64], apply: impl Fn(&mut Faults, f64)) {
    for strength in mild.iter().chain(strong) {
        let mut faults = NONE;
        apply(&mut faults, *strength);
        for kind in [Kind::El920x, Kind::El920xWithin, Kind::El5625] {
            let counts = count(kind, faults);
            let report = format!("{name} {strength}, {kind:?}: {counts:?}");
            println!("{report}");
            assert!(counts.wrong <= MOST_WRONG, "{report}");
            assert!(
                counts.refused <= MOST_REFUSED || !mild.contains(strength),
                "{report}"
            );
        }
    }
}

#[test]
fn noise() {
    let strong = [1.0, 1.5, 2.8, 8.0, 1e3];
    sweep("noise", &[0.0, 0.5], &strong, |faults, noise| {
        faults.noise = noise
    });
}

#[test]
fn drift() {
    let strong = [-100.0, -4.0, -1.7, 1.7, 4.0, 100.0];
    sweep("drift", &[-0.5, 0.5], &strong, |faults, drift| {
        faults.drift = drift
    });
}

#[test]
fn lag() {
    let strong = [0.3, 0.5, 0.9, 0.99];
    sweep("lag", &[0.08, 0.2], &strong, |faults, lag| faults.lag = lag);
}

#[test]
fn a_reading_that_is_one_setting_late() {
    let strong = [0.4, 0.55, 0.7, 0.9, 1.0];
    for noise in [0.0, 0.5] {
        sweep(
            &format!("noise {noise}, stale"),
            &[0.1],
            &strong,
            |faults, part| (faults.stale, faults.noise) = (part, noise),
        );
    }
}

#[test]
fn a_backlight_that_warms_up() {
    sweep("warm-up", &[0.5], &[1.0], |faults, part| {
        faults.warm_up = part
    });
}

#[test]
fn stored_charge() {
    let rates = [0.005, 0.015, 0.03, 0.07, 0.3, 1.0];
    sweep("charge rate", &rates, &[], |faults, rate| {
        faults.charge_rate = rate
    });
}

/// At a strength of 1, each is at its own mild limit.
#[test]
fn all_at_once() {
    sweep("all", &[0.5], &[1.0, 2.0, 4.0], |faults, strength| {
        faults.noise = 0.5 * strength;
        faults.drift = -0.5 * strength;
        faults.lag = 0.2 * strength;
        faults.warm_up = (0.5 * strength).min(1.0);
        faults.charge_rate = 0.03;
    });
}

#[test]
fn noise_on_a_clipping_uneven_or_coarse_sensor() {
    sweep("clipping, noise", &[], &[0.5, 3.0], |faults, noise| {
        (faults.shape, faults.noise) = (|off: f64| 2.0 + off.abs().min(10.0), noise);
    });
    sweep("uneven, noise", &[0.5], &[3.0], |faults, noise| {
        (faults.shape, faults.noise) = (|off: f64| 2.0 + (5.0 * off).max(-off), noise);
    });
    sweep("coarse, noise", &[], &[1.0, 3.0], |faults, noise| {
        (faults.counts_per_step, faults.noise) = (0.25, noise);
    });
}

#[test]
fn a_reading_that_is_stuck_at_zero_on_one_side() {
    sweep("stuck below, noise", &[], &[0.0, 0.5], |faults, noise| {
        (faults.shape, faults.noise) = (|off: f64| off, noise);
    });
    sweep("stuck above, noise", &[], &[0.0], |faults, noise| {
        (faults.shape, faults.noise) = (|off: f64| -off, noise);
    });
}
