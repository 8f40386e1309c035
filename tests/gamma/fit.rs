//! Fitting seeded synthetic sweeps, judged against the responses that they were drawn from.

use display_chips::gamma::{CurveError::*, DEFAULT_TAPS, Gamma, Panel};
use display_chips::{Voltage, el5525};
use proptest::prelude::*;
use rand::{RngExt, SeedableRng, rngs::SmallRng, seq::SliceRandom};
use rand_distr::StandardNormal;

use crate::common::{assert_near, seeded};

type Sweep = Vec<(Voltage, u32)>;

/// Transmission from 0 to 1, against volts.
type Response = fn(f64) -> f64;

/// A twisted-nematic cell: flat, up to a peak, and down into a long tail.
fn twisted(start_radians: f64, volts: f64) -> f64 {
    let retardation = start_radians * (-(volts - 1.9).max(0.0) / 0.85).exp();
    retardation.sin().powi(2)
}

fn flat_ended(volts: f64) -> f64 {
    ((volts - 2.0) / 2.0).clamp(0.0, 1.0)
}

const SHAPES: [Response; 5] = [
    |volts| twisted(2.48, volts),
    |volts| twisted(2.1, volts),
    |volts| 1.0 / (1.0 + ((3.0 - volts) / 0.6).exp()),
    flat_ended,
    |volts| 1.0 - flat_ended(volts),
];

fn volts(voltage: Voltage) -> f64 {
    f64::from(voltage.microvolts()) / 1e6
}

fn exact(points: &[(u32, u32)]) -> Sweep {
    let point = |&(millivolts, light)| (Voltage::from_millivolts(millivolts), light);
    points.iter().map(point).collect()
}

/// Even steps from 0 to 5.2 V, shuffled, with 4,000 counts at full scale and Gaussian noise.
fn sweep(response: impl Fn(f64) -> f64, count: u32, noise_counts: f64, seed: u64) -> Sweep {
    let mut random = SmallRng::seed_from_u64(seed);
    let mut points: Sweep = (0..count)
        .map(|step| {
            let voltage = Voltage::from_microvolts(step * (5_200_000 / (count - 1)));
            let noise = noise_counts * random.sample::<f64, _>(StandardNormal);
            let counts = 50.0 + 4_000.0 * response(volts(voltage)) + noise;
            (voltage, counts.round() as u32)
        })
        .collect();
    points.shuffle(&mut random);
    points
}

/// The worst of the 256 greys on the true panel, as a share of its true full scale.
fn worst_grey(panel: &Panel<'_>, response: Response) -> f64 {
    let refs = el5525::References::new(Voltage::from_volts(1), Voltage::from_volts(15)).unwrap();
    let gamma = Gamma::from_thousandths(2_200).unwrap();
    let curve = panel.curve(&DEFAULT_TAPS, gamma, Voltage::from_volts(8));
    let codes = curve.unwrap().positive(&refs).unwrap();
    let drives = codes.map(|code| f64::from(code.get()) * 14.0 / 1024.0 - 7.0);

    let levels = (0..=104).map(|step| response(f64::from(step) / 20.0));
    let black = levels.clone().fold(1.0, f64::min);
    let white = levels.fold(0.0, f64::max);
    let error = |grey: u16| {
        let above = DEFAULT_TAPS.partition_point(|&tap| tap < grey).max(1);
        let (from, to) = (DEFAULT_TAPS[above - 1], DEFAULT_TAPS[above]);
        let share = f64::from(grey - from) / f64::from(to - from);
        let light = response(drives[above - 1] * (1.0 - share) + drives[above] * share);
        ((light - black) / (white - black) - (f64::from(grey) / 255.0).powf(2.2)).abs()
    };
    (0..=255).map(error).fold(0.0, f64::max)
}

#[test]
fn every_grey_is_within_4_percent_on_noisy_sweeps() {
    for (shape, response) in SHAPES.into_iter().enumerate() {
        for noise in [0.0, 1.0, 16.0] {
            for seed in 0..20 {
                let mut points = sweep(response, 200, noise, seed);
                let worst = worst_grey(&Panel::fit(&mut points, 255).unwrap(), response);
                assert!(worst < 0.04, "{shape}, {noise}, {seed}: {worst}");
            }
        }
    }
}

#[test]
fn a_noisy_flat_end_gives_its_inner_voltage() {
    for response in [SHAPES[3], SHAPES[4]] {
        // Each sweep has points at 2 V and at 4 V.
        for (count, noise, tolerance) in [
            (27, 1.0, 0.01),
            (131, 0.3, 0.01),
            (131, 1.0, 0.05),
            (131, 20.0, 0.3),
        ] {
            for seed in 0..60 {
                let mut points = sweep(response, count, noise, seed);
                let fitted = Panel::fit(&mut points, 255).unwrap().points();
                assert_near(volts(fitted[0].0), 2.0, tolerance);
                assert_near(volts(fitted[fitted.len() - 1].0), 4.0, tolerance);
            }
        }
    }
}

#[test]
fn a_short_sweep_with_more_noise_seldom_keeps_a_flat_end() {
    for count in [14, 27, 53] {
        let ends_are_right = |&seed: &u64| {
            let mut points = sweep(flat_ended, count, 16.0, seed);
            let fitted = Panel::fit(&mut points, 255).unwrap().points();
            let (first, last) = (volts(fitted[0].0), volts(fitted[fitted.len() - 1].0));
            (first - 2.0).abs() < 0.15 && (last - 4.0).abs() < 0.15
        };
        let right = (0..200).filter(ends_are_right).count();
        assert!(right >= 196, "{count} points: {right} of 200");
    }
}

#[test]
fn clean_points_are_kept_and_a_flat_end_is_cut() {
    let table = exact(&[(0, 0), (2_000, 0), (2_500, 9), (5_000, 999), (6_000, 999)]);
    assert_eq!(Panel::new(&table, 255).unwrap().points(), &table[1..4]);
    let mut reversed: Sweep = table.iter().rev().copied().collect();
    assert_eq!(Panel::fit(&mut reversed, 255), Panel::new(&table, 255));
}

#[test]
fn points_that_turn_back_share_their_mean() {
    let levels = [0, 2_000, 5_030, 5_000, 4_940, 8_000, 10_000];
    let means = [0, 2_000, 4_990, 4_990, 4_990, 8_000, 10_000];
    for flip in [|level| level, |level| 10_000 - level] {
        let spaced = |levels: [u32; 7]| -> Sweep {
            let voltages = (0..).map(Voltage::from_volts);
            voltages.zip(levels.map(flip)).collect()
        };
        let mut points = spaced(levels);
        assert_eq!(
            Panel::fit(&mut points, 255).unwrap().points(),
            spaced(means)
        );
    }
}

#[test]
fn repeats_are_averaged_without_their_extremes() {
    let mut points = exact(&[
        (2_000, 510),
        (1_000, 10),
        (2_000, 9_999),
        (3_000, 900),
        (2_000, 490),
        (1_000, 20),
        (2_000, 480),
    ]);
    let expected = exact(&[(1_000, 15), (2_000, 500), (3_000, 900)]);
    assert_eq!(Panel::fit(&mut points, 255).unwrap().points(), expected);
}

#[test]
fn one_glitch_anywhere_does_no_harm() {
    for index in 0..100 {
        for glitch in [0, 65_535] {
            let mut points = sweep(SHAPES[0], 100, 4.0, 1);
            points[index].1 = glitch;
            let at = points[index].0;
            let worst = worst_grey(&Panel::fit(&mut points, 255).unwrap(), SHAPES[0]);
            assert!(worst < 0.04, "{glitch} at {at}: {worst}");
        }
    }
}

#[test]
fn a_longer_dropout_is_refused_where_it_would_matter() {
    for start in 0..58 {
        for length in [2, 5, 100 - start] {
            let mut points = sweep(SHAPES[0], 100, 4.0, 1);
            points.sort();
            points[start..start + length]
                .iter_mut()
                .for_each(|point| point.1 = 0);
            if let Ok(panel) = Panel::fit(&mut points, 255) {
                let worst = worst_grey(&panel, SHAPES[0]);
                assert!(worst < 0.04, "{length} from {start}: {worst}");
            }
        }
    }
    let mut step = sweep(|volts| f64::from(volts >= 3.0), 105, 1.0, 0);
    let refusal = Panel::fit(&mut step, 255).unwrap_err();
    assert!(refusal.to_string().ends_with("it jumps at 3 V"));
}

#[test]
fn a_fault_in_a_sweep_of_30_points_is_left_out_or_refused() {
    let response = SHAPES[2];
    for index in 2..28 {
        let mut clean = sweep(response, 30, 4.0, 1);
        clean.sort();
        let spoilt = |length: usize, level: u32| {
            let mut points = clean.clone();
            points[index..index + length]
                .iter_mut()
                .for_each(|point| point.1 = level);
            Panel::fit(&mut points, 255).map(|panel| worst_grey(&panel, response))
        };
        for level in [0, clean[index].1 + 800, 4_095] {
            let worst = spoilt(1, level).unwrap();
            assert!(worst < 0.04, "{level} at {index}: {worst}");
        }
        assert!(spoilt(2, 8_000).is_err(), "two at {index}");
        assert!(spoilt(30 - index, 0).is_err(), "dead from {index}");
    }
}

#[test]
fn noise_does_not_pass_for_a_panel_with_glitches() {
    let passed = |count| {
        let noise = |seed| sweep(|_| 0.5, count, 500.0, seed);
        (0..200)
            .filter(|&seed| Panel::fit(&mut noise(seed), 255).is_ok())
            .count()
    };
    assert!(passed(15) <= 6, "{}", passed(15));
    assert_eq!(passed(30), 0);
}

#[test]
fn a_coarse_sweep_keeps_its_peak() {
    let mut points = exact(&[(1_000, 370), (2_300, 950), (3_000, 360), (5_000, 2)]);
    let expected = points[1..].to_vec();
    assert_eq!(Panel::fit(&mut points, 255).unwrap().points(), expected);
}

#[test]
fn a_dead_sensor_is_refused() {
    for seed in 0..30 {
        for (count, noise) in [(20, 1.0), (30, 40.0), (200, 0.3), (200, 10.0), (200, 500.0)] {
            for level in [0.0, 0.5] {
                let refusal = Panel::fit(&mut sweep(|_| level, count, noise, seed), 255).err();
                assert!(matches!(refusal, Some(NoContrast | TooNoisy)), "{seed}");
            }
        }
    }
    let mut drifting = sweep(|volts| 0.5 + volts / 1_000.0, 50, 0.0, 0);
    assert_eq!(Panel::fit(&mut drifting, 255), Err(NoContrast));
}

#[test]
fn a_sweep_that_turns_back_is_refused_and_only_sorted() {
    let waves: Response = |volts| 0.5 + 0.5 * (volts * 4.0).sin();
    let notch: Response = |volts| {
        volts / 5.2
            - if (3.0..3.5).contains(&volts) {
                0.3
            } else {
                0.0
            }
    };
    for response in [waves, notch] {
        let mut points = sweep(response, 105, 4.0, 0);
        let mut sorted = points.clone();
        sorted.sort();
        let refusal = Panel::fit(&mut points, 255);
        assert!(matches!(refusal, Err(TurnsBack { .. })), "{refusal:?}");
        assert_eq!(points, sorted);
    }
    let refusal = Panel::fit(&mut sweep(notch, 105, 4.0, 0), 255).unwrap_err();
    assert!(refusal.to_string().ends_with("it turns back at 3 V"));
}

#[test]
fn the_limits_hold() {
    for points in [&[][..], &[(1, 100)], &[(1, 0), (1, 100)], &[(1, 0), (2, 7)]] {
        assert_eq!(Panel::fit(&mut exact(points), 255), Err(NoContrast));
    }
    let ramp = |count: u32| -> Sweep {
        let point = |step| (Voltage::from_microvolts(step), step * 65_535);
        (0..count).map(point).collect()
    };
    assert_eq!(Panel::fit(&mut ramp(2), 0), Err(NoContrast));
    assert_eq!(Panel::fit(&mut ramp(65_536), 255), Err(TooManyPoints));
    let mut longest = ramp(65_535);
    let fitted = Panel::fit(&mut longest, 255).unwrap().points();
    assert_eq!(fitted.len(), Panel::MAX_POINTS);
}

/// The textbook formula: the greatest, over starts, of the least mean over ends.
fn isotonic(levels: &[u32], at: usize) -> f64 {
    let mean = |run: &[u32]| run.iter().copied().map(f64::from).sum::<f64>() / run.len() as f64;
    let least = |start| {
        let means = (at..levels.len()).map(|end| mean(&levels[start..=end]));
        means.fold(f64::MAX, f64::min)
    };
    (0..=at).map(least).fold(0.0, f64::max)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_fit_is_the_isotonic_regression(noise in prop::collection::vec(0..400_u32, 1..20)) {
        let middle = noise.iter().zip(0..).map(|(noise, step)| 50_000 + 40 * step + noise);
        let levels: Vec<u32> = [0].into_iter().chain(middle).chain([100_000]).collect();
        let mut voltages: Vec<u32> = (1_000..).take(levels.len()).collect();
        (voltages[0], voltages[levels.len() - 1]) = (0, 2_000);
        let voltages = voltages.into_iter().map(Voltage::from_millivolts);

        let mut points: Sweep = voltages.zip(levels.iter().copied()).collect();
        let fitted = Panel::fit(&mut points, 255).unwrap().points();
        assert_eq!(fitted.len(), levels.len());
        for (at, point) in fitted.iter().enumerate() {
            assert_near(point.1.into(), isotonic(&levels, at), 0.5);
        }
    }

    #[test]
    fn any_points_give_an_error_or_a_valid_panel(
        raw in prop::collection::vec(prop::array::uniform2(prop_oneof![0..3_u32, any::<u32>(), Just(u32::MAX)]), 0..8),
    ) {
        let mut points: Sweep = raw.iter().map(|&[v, light]| (Voltage::from_microvolts(v), light)).collect();
        if let Ok(panel) = Panel::fit(&mut points, 255) {
            assert_eq!(Panel::new(panel.points(), 255), Ok(panel));
        }
    }
}
