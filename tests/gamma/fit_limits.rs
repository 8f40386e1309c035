//! Each disturbance of a sweep, from none to overwhelming. `docs/panel.md` quotes these counts;
//! `--nocapture` prints them.

use display_chips::{Voltage, gamma::Panel};
use rand::{RngExt, SeedableRng, rngs::SmallRng};
use rand_distr::StandardNormal;

/// The light, as a share of white, against volts.
type Response = fn(f64) -> f64;

const BLACK: f64 = 0.001;
const WHITE_COUNTS: f64 = 1e6;
const LAST_MILLIVOLTS: u32 = 5_600;
const STEPS_MILLIVOLTS: [u32; 4] = [20, 50, 100, 200];

/// Synthetic panels of about 1,000:1.
const PANELS: [Response; 4] = [
    // Normally white: a flat start and a long tail, and then a peak before the fall.
    |volts| 1.0 / (1.0 + (volts / 2.1).powi(8)),
    |volts| ((2.48 * (-(volts - 1.9).max(0.0) / 0.85).exp()).sin()).powi(2),
    // Normally black: a sharp threshold, and then a soft one.
    |volts| ((2.5 * (1.0 - 2.0 / volts.max(2.0))).sin()).powi(2),
    |volts| 1.0 - 1.0 / (1.0 + (volts / 3.0).powi(6)),
];

#[derive(Clone, Copy, Default)]
struct Disturbance {
    /// One standard deviation, as a share of the reading.
    share: f64,
    /// One standard deviation, as a share of white.
    constant: f64,
    /// The sensor reads zero wherever less than this share of white is left.
    dead_below: f64,
    /// The share of the readings that are anything from zero to twice white.
    glitches: f64,
}

/// In percent of the runs.
#[derive(Debug, Default)]
struct Counts {
    right: f64,
    refused: f64,
    wrong: f64,
}

/// Whether the fit is right, or `None` if it refuses.
///
/// On the true panel, a right fit keeps 95 % of white and 85 % of the contrast, and its curve is
/// within 5 % of white. Noise hides the truth from any method, so white may be three standard
/// deviations low if that is more, and black and the curve have four to spare.
fn run(panel: Response, step: u32, disturbance: Disturbance, seed: u64) -> Option<bool> {
    let light = |at: Voltage| BLACK + panel(f64::from(at.microvolts()) / 1e6);
    let drives = (0..=LAST_MILLIVOLTS / step).map(|n| Voltage::from_millivolts(n * step));
    let mut random = SmallRng::seed_from_u64(seed);
    let read = |drive| {
        let [a, b]: [f64; 2] = [(); 2].map(|()| random.sample(StandardNormal));
        let reading = match light(drive) {
            _ if random.random_bool(disturbance.glitches) => random.random_range(0.0..2.0),
            light if light < disturbance.dead_below => 0.0,
            light => light * (1.0 + disturbance.share * a) + disturbance.constant * b,
        };
        (drive, (reading * WHITE_COUNTS) as u32)
    };
    let mut points: Vec<_> = drives.clone().map(read).collect();
    let fitted = Panel::fit(&mut points, 255).ok()?.points();

    let black = drives.clone().map(light).fold(1.0, f64::min);
    let white = drives.map(light).fold(0.0, f64::max);
    let [first, last] = [fitted[0], fitted[fitted.len() - 1]].map(|point| light(point.0));
    let (kept_black, kept_white) = (first.min(last), first.max(last));
    let hidden = 4.0 * disturbance.constant;
    let is_on_the_curve = |&(drive, counts): &(Voltage, u32)| {
        let error = f64::from(counts) / WHITE_COUNTS - light(drive);
        error.abs() <= 0.05 + hidden + 4.0 * disturbance.share
    };
    let most_white_lost = (3.0 * (disturbance.share + disturbance.constant)).max(0.05);
    Some(
        kept_white >= white * (1.0 - most_white_lost)
            && kept_black - hidden <= black * (kept_white / white) / 0.85
            && fitted.iter().all(is_on_the_curve),
    )
}

fn count(panels: &[Response], steps: &[u32], seeds: u64, disturbance: Disturbance) -> Counts {
    let mut counts = Counts::default();
    let one_run = 100.0 / (panels.len() * steps.len()) as f64 / seeds as f64;
    for (&panel, number) in panels.iter().zip(0..) {
        for &step in steps {
            for seed in 0..seeds {
                let seed = number << 32 | u64::from(step) << 16 | seed;
                *match run(panel, step, disturbance, seed) {
                    Some(true) => &mut counts.right,
                    Some(false) => &mut counts.wrong,
                    None => &mut counts.refused,
                } += one_run;
            }
        }
    }
    counts
}

/// No strength may give over 10 % wrong, and each mild one must give 95 % right.
fn sweep(name: &str, mild: &[f64], strong: &[f64], make: fn(f64) -> Disturbance) {
    let mut failures = Vec::new();
    for &strength in mild.iter().chain(strong) {
        let counts = count(&PANELS, &STEPS_MILLIVOLTS, 25, make(strength));
        println!("{name} {strength}: {counts:.1?}");
        if counts.wrong > 10.0 || mild.contains(&strength) && counts.right < 95.0 {
            failures.push((strength, counts));
        }
    }
    assert!(failures.is_empty(), "{failures:?}");
}

fn share(share: f64) -> Disturbance {
    Disturbance {
        share,
        ..Disturbance::default()
    }
}

#[test]
fn a_share_of_1_percent_keeps_contrast_and_white_on_every_panel_and_step() {
    for (number, panel) in PANELS.into_iter().enumerate() {
        for step in [20, 50, 100] {
            let counts = count(&[panel], &[step], 100, share(0.01));
            assert!(counts.right >= 98.0, "{number}, {step} mV: {counts:?}");
        }
    }
}

#[test]
fn noise_that_is_a_share_of_the_reading() {
    let (mild, strong) = ([0.0, 0.001, 0.003, 0.01], [0.02, 0.03, 0.05, 0.1, 0.3, 1.0]);
    sweep("share", &mild, &strong, share);
}

#[test]
fn noise_that_is_constant() {
    let (mild, strong) = ([0.0001, 0.001, 0.003, 0.01], [0.02, 0.03, 0.05, 0.1, 1.0]);
    sweep("constant", &mild, &strong, |constant| Disturbance {
        constant,
        ..Disturbance::default()
    });
}

#[test]
fn glitches() {
    let (mild, strong) = ([0.003], [0.01, 0.03, 0.1, 0.3, 1.0]);
    sweep("glitches", &mild, &strong, |glitches| Disturbance {
        glitches,
        ..share(0.003)
    });
}

#[test]
fn a_sensor_that_drops_to_zero_with_2_percent_left_is_refused() {
    for least_left in [0.005, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 0.9] {
        let mut all = Counts::default();
        let cases = (PANELS.len() * STEPS_MILLIVOLTS.len()) as f64;
        for (number, panel) in PANELS.into_iter().enumerate() {
            for step in STEPS_MILLIVOLTS {
                // The sensor is dead from the darkest reading that has that much light.
                let drives = (0..=LAST_MILLIVOLTS / step).map(|n| f64::from(n * step) / 1e3);
                let levels = drives.map(|volts| BLACK + panel(volts));
                let left = levels.filter(|&l| l >= least_left).fold(1.0, f64::min);
                let disturbance = Disturbance {
                    dead_below: left + 1e-9,
                    ..share(0.003)
                };
                let counts = count(&[panel], &[step], 10, disturbance);
                let is_refused = counts.right + counts.wrong == 0.0;
                assert!(is_refused || left < 0.02, "{left}, {number}, {step} mV");
                all.right += counts.right / cases;
                all.refused += counts.refused / cases;
                all.wrong += counts.wrong / cases;
            }
        }
        println!("dead at {least_left}: {all:.1?}");
    }
}
