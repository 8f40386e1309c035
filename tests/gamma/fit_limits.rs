//! Trials of `Panel::fit`, with each disturbance from none to overwhelming. They write the manual's table.

use display_chips::{Voltage, gamma::Panel};
use rand::{RngExt, SeedableRng, rngs::SmallRng};
use rand_distr::StandardNormal;

use crate::common::manual::assert_table;

/// The light, as a share of white, against volts.
type Response = fn(f64) -> f64;

const BLACK: f64 = 0.001;
const WHITE_COUNTS: f64 = 1e6;
const LAST_MILLIVOLTS: u32 = 5_600;
const STEPS_MILLIVOLTS: [u32; 4] = [20, 50, 100, 200];
/// Runs for each panel and step.
const SEEDS: u64 = 100;
/// Fewer runs do for a dropout, because its result hardly depends on the noise.
const DROPOUT_SEEDS: u64 = 10;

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

#[derive(Debug, Default)]
struct Counts {
    right: u32,
    refused: u32,
    wrong: u32,
}

impl Counts {
    fn runs(&self) -> u32 {
        self.right + self.refused + self.wrong
    }

    fn percent(&self, runs: u32) -> f64 {
        100.0 * f64::from(runs) / f64::from(self.runs())
    }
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
    for (&panel, number) in panels.iter().zip(0..) {
        for &step in steps {
            for seed in 0..seeds {
                let seed = number << 32 | u64::from(step) << 16 | seed;
                *match run(panel, step, disturbance, seed) {
                    Some(true) => &mut counts.right,
                    Some(false) => &mut counts.wrong,
                    None => &mut counts.refused,
                } += 1;
            }
        }
    }
    counts
}

/// The most runs, in percent, that may be refused and that may be wrong.
#[derive(Clone, Copy)]
struct Limits {
    refused: f64,
    wrong: f64,
}

/// A share of the runs, in whole percent, so that no figure rests on one run.
fn percent(runs: u32, counts: &Counts) -> String {
    match counts.percent(runs) {
        _ if runs == 0 => "none".into(),
        _ if runs == counts.runs() => "all".into(),
        ..1.0 => "under 1 %".into(),
        99.0.. => "over 99 %".into(),
        percent => format!("{percent:.0} %"),
    }
}

fn row(name: &str, strength: f64, counts: &Counts) -> Vec<String> {
    let shares = [counts.right, counts.refused, counts.wrong].map(|runs| percent(runs, counts));
    [&[name.into(), format!("{strength} %")][..], &shares].concat()
}

/// Tries one disturbance at each strength, in percent, and returns its rows of the table. The `mild`
/// strengths have their own limits. The `strong` ones may be refused, and have a limit on wrong fits.
fn trials(
    name: &str,
    make: fn(f64) -> Disturbance,
    (mild, mild_limits): (&[f64], Limits),
    (strong, wrong): (&[f64], f64),
) -> Vec<Vec<String>> {
    let refused = 100.0;
    let mild = mild.iter().map(|&strength| (strength, mild_limits));
    let strong = strong
        .iter()
        .map(|&strength| (strength, Limits { refused, wrong }));
    let try_strength = |(strength, limits): (f64, Limits)| {
        let counts = count(&PANELS, &STEPS_MILLIVOLTS, SEEDS, make(strength / 100.0));
        let is_within = counts.percent(counts.refused) <= limits.refused
            && counts.percent(counts.wrong) <= limits.wrong;
        assert!(is_within, "{name}, {strength} %: {counts:?}");
        row(name, strength, &counts)
    };
    mild.chain(strong).map(try_strength).collect()
}

fn share(share: f64) -> Disturbance {
    Disturbance {
        share,
        ..Disturbance::default()
    }
}

fn constant(constant: f64) -> Disturbance {
    Disturbance {
        constant,
        ..Disturbance::default()
    }
}

fn glitches(glitches: f64) -> Disturbance {
    Disturbance {
        glitches,
        ..share(0.003)
    }
}

/// The row for a sensor that drops to zero with at least `least_left` percent of the light left.
fn dropout_trials(least_left: f64) -> Vec<String> {
    let mut all = Counts::default();
    for (number, panel) in PANELS.into_iter().enumerate() {
        for step in STEPS_MILLIVOLTS {
            // The sensor is dead from the darkest reading that has that much light.
            let drives = (0..=LAST_MILLIVOLTS / step).map(|n| f64::from(n * step) / 1e3);
            let levels = drives.map(|volts| BLACK + panel(volts));
            let left = levels
                .filter(|&l| l >= least_left / 100.0)
                .fold(1.0, f64::min);
            let disturbance = Disturbance {
                dead_below: left + 1e-9,
                ..share(0.003)
            };
            let counts = count(&[panel], &[step], DROPOUT_SEEDS, disturbance);
            let is_refused = counts.refused == counts.runs();
            assert!(is_refused || left < 0.02, "{left}, {number}, {step} mV");
            all.right += counts.right;
            all.refused += counts.refused;
            all.wrong += counts.wrong;
        }
    }
    row("dropout", least_left, &all)
}

#[test]
fn each_disturbance_keeps_the_manuals_limits() {
    let limits = |refused, wrong| Limits { refused, wrong };
    let heading = ["disturbance", "strength", "right", "refused", "wrong"];
    let rows = [
        vec![heading.map(String::from).into()],
        trials(
            "proportional noise",
            share,
            (&[0.0, 0.3, 1.0], limits(0.0, 0.5)),
            (&[2.0, 3.0, 5.0, 10.0, 30.0, 100.0], 9.0),
        ),
        trials(
            "constant noise",
            constant,
            (&[0.01, 0.1, 0.3, 1.0], limits(2.5, 2.5)),
            (&[2.0, 3.0, 5.0, 10.0, 100.0], 3.0),
        ),
        trials(
            "glitches",
            glitches,
            (&[0.3, 1.0], limits(2.5, 2.5)),
            (&[3.0, 5.0, 10.0, 30.0, 100.0], 9.0),
        ),
        [0.5, 1.0, 2.0, 5.0, 10.0, 25.0, 50.0, 90.0]
            .map(dropout_trials)
            .into(),
    ];
    assert_table("docs/accuracy.md", "fit trials", &rows.concat());
}

#[test]
fn a_share_of_1_percent_keeps_contrast_and_white_on_every_panel_and_step() {
    for (number, panel) in PANELS.into_iter().enumerate() {
        for step in [20, 50, 100] {
            let counts = count(&[panel], &[step], 100, share(0.01));
            assert!(counts.right >= 98, "{number}, {step} mV: {counts:?}");
        }
    }
}
