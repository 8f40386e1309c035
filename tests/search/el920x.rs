//! The EL920x's search, on synthetic flicker.

use display_chips::InputError;
use display_chips::el920x::{Search, SearchError};
use rand::{RngExt, SeedableRng, rngs::SmallRng};
use rand_distr::StandardNormal;

use crate::setting;

/// The result, and how many measurements it took.
fn search(
    mut search: Search,
    mut flicker: impl FnMut(f64) -> f64,
) -> (Result<u8, SearchError>, usize) {
    let mut measurements = 0;
    while let Some(setting) = search.next_setting() {
        assert_eq!(search.result(), Err(SearchError::Unfinished));
        search.record(flicker(setting.get().into()) as u32);
        measurements += 1;
    }
    let finished = search;
    search.record(0);
    assert_eq!(search, finished, "a late reading changed the result");
    assert!(
        search
            .result()
            .ok()
            .is_none_or(|least| least.at == search.best())
    );
    (search.result().map(|least| least.at.get()), measurements)
}

/// `response` takes the signed distance from the minimum.
#[track_caller]
fn assert_finds_every_minimum(budget: usize, response: impl Fn(f64) -> f64) {
    for minimum in 1..=128 {
        let (found, measurements) =
            search(Search::default(), |at| response(at - f64::from(minimum)));
        assert_eq!(found, Ok(minimum));
        assert!(measurements <= budget, "{measurements} for {minimum}");
    }
}

#[test]
fn any_clean_v_takes_at_most_24_measurements() {
    for (left, right) in [(1.0, 1.0), (2.0, 3.0), (1.0, 50.0), (50.0, 1.0), (3e7, 3e7)] {
        assert_finds_every_minimum(24, |off| 9.0 + (off * right).max(-off * left));
    }
}

#[test]
fn parabolas_and_decibels_take_no_more() {
    assert_finds_every_minimum(24, |off| 40.0 + off * off);
    assert_finds_every_minimum(24, |off| 6_000.0 + 2_000.0 * (off.abs() + 0.1).log10());
}

#[test]
fn a_sensor_may_clip_6_steps_from_the_minimum() {
    for reach in [6.0, 7.0, 10.0, 20.0, 50.0] {
        assert_finds_every_minimum(96, |off| (4_095.0 / reach * off.abs()).min(4_095.0));
    }
    assert_finds_every_minimum(96, |off| (205.0 * off.abs()).min(4_095.0));
    assert_finds_every_minimum(96, |off| (off * off).min(100.0));
}

#[test]
fn coarse_readings_give_the_middle_of_the_lowest() {
    let shapes: [fn(f64) -> f64; 4] = [
        |off| off,
        |off| off * off / 4.0,
        |off| 20.0 * (off + 1.0).log10(),
        |off| off.min(33.0),
    ];
    for (shape, quantum) in shapes
        .iter()
        .flat_map(|shape| [2, 3, 4, 5, 8, 16, 32].map(|q| (shape, q)))
    {
        for minimum in 1..=128 {
            let reading =
                |at: f64| (shape((at - f64::from(minimum)).abs()) / f64::from(quantum)).floor();
            let lowest: Vec<u8> = (1..=128).filter(|&at| reading(at.into()) == 0.0).collect();
            let middle = (f64::from(lowest[0]) + f64::from(lowest[lowest.len() - 1])) / 2.0;
            let (found, measurements) = search(Search::new(), reading);
            assert!(
                found.is_ok_and(|at| lowest.contains(&at) && (f64::from(at) - middle).abs() <= 1.0)
                    && measurements <= 96,
                "{found:?} after {measurements}, for {minimum} in units of {quantum}"
            );
        }
    }
}

#[test]
fn a_minimum_between_or_beyond_settings_gives_the_nearest() {
    for (minimum, nearest) in [(-20.0, 1), (40.4, 40), (40.6, 41), (200.0, 128)] {
        let (found, _) = search(Search::new(), |at| 100.0 * (at - minimum).abs());
        assert_eq!(found, Ok(nearest));
    }
    for below in 1..128 {
        let (found, measurements) = search(Search::new(), |at| {
            100.0 * (at - f64::from(below) - 0.5).abs()
        });
        assert!(found == Ok(below) || found == Ok(below + 1));
        assert!(measurements <= 24, "{measurements} for {below}.5");
    }
}

#[test]
fn a_dead_sensor_is_an_error() {
    for reading in [0.0, 77.0, f64::MAX] {
        assert_eq!(
            search(Search::new(), |_| reading),
            (Err(SearchError::Flat), 15)
        );
    }
    assert!(SearchError::Flat.to_string().contains("dead, covered"));
}

#[test]
fn a_covered_sensor_with_noise_is_an_error_in_99_runs_of_100() {
    let mut random = SmallRng::seed_from_u64(12);
    // From a last bit that seldom changes, to noise of many counts.
    for (level, noise) in [
        (0.0, 2.0),
        (100.2, 0.15),
        (100.8, 0.15),
        (100.0, 1.0),
        (2e3, 50.0),
    ] {
        let passed = (0..300).filter(|_| {
            let (found, measurements) = search(Search::new(), |_| {
                level + noise * random.sample::<f64, _>(StandardNormal)
            });
            assert!(measurements <= 96);
            found.is_ok()
        });
        let passed = passed.count();
        assert!(passed <= 3, "{passed} of 300, for {level} ± {noise}");
    }
}

#[test]
fn a_sensor_that_drifts_or_dies_half_way_is_an_error() {
    let unclear = Err(SearchError::NoClearMinimum);
    for drift in [-7.0, -0.4, 0.4, 7.0] {
        let mut reading = 1_000.0;
        let drifting = |_| {
            reading += drift;
            reading
        };
        assert_eq!(search(Search::new(), drifting).0, unclear, "{drift}");
    }
    for alive_for in 1..=10 {
        let mut gain = (0..).map(|n| if n < alive_for { 30.0 } else { 0.0 });
        let dying = |at: f64| gain.next().unwrap() * (1.0 + (at - 70.0).abs());
        assert_eq!(search(Search::new(), dying).0, unclear, "{alive_for}");
    }
}

/// Over every minimum, the searches that pass though they end more than 5 steps off. `sensor` turns
/// the measurement's number and the true flicker into a reading.
fn wrong_results(mut sensor: impl FnMut(u32, f64) -> f64) -> usize {
    let wrong = (1..=128).filter(|&minimum| {
        let mut numbers = 0..;
        let (found, measurements) = search(Search::new(), |at| {
            let flicker = 60.0 + 30.0 * (at - f64::from(minimum)).abs();
            sensor(numbers.next().unwrap(), flicker)
        });
        assert!(measurements <= 96);
        found.is_ok_and(|at| at.abs_diff(minimum) > 5)
    });
    wrong.count()
}

#[test]
fn one_wild_reading_gives_no_wrong_setting() {
    let wrong = |wild: fn(f64) -> f64| -> usize {
        let at = |when| wrong_results(|n, flicker| if n == when { wild(flicker) } else { flicker });
        (0..16).map(at).sum()
    };
    assert_eq!(wrong(|_| 0.0), 0);
    assert_eq!(wrong(|flicker| flicker + 300.0), 0);
    assert_eq!(wrong(|_| 4_095.0), 0);
}

#[test]
fn drift_on_top_of_the_flicker_gives_no_wrong_setting() {
    for per_reading in [-30.0, 6.0, 30.0] {
        let drifting = |n, flicker| 1_000.0 + flicker + per_reading * f64::from(n);
        assert_eq!(wrong_results(drifting), 0, "{per_reading}");
    }
}

#[test]
fn a_sensor_that_has_made_98_percent_of_its_change_is_within_a_step() {
    for minimum in 1..=128 {
        let mut before = None;
        let (found, _) = search(Search::new(), |at| {
            let flicker = 60.0 + 30.0 * (at - f64::from(minimum)).abs();
            let reading = 0.98 * flicker + 0.02 * before.unwrap_or(flicker);
            *before.insert(reading)
        });
        assert!(found.is_ok_and(|at| at.abs_diff(minimum) <= 1), "{minimum}");
    }
}

#[test]
fn a_round_bottom_with_noise_passes() {
    let mut random = SmallRng::seed_from_u64(12);
    for minimum in 1..=128 {
        let flicker = |at: f64| 60.0 * (at - f64::from(minimum)).hypot(8.0);
        let (found, _) = search(Search::new(), |at| {
            flicker(at) + 10.0 * random.sample::<f64, _>(StandardNormal)
        });
        let reached = flicker(found.unwrap().into());
        assert!(reached < 1.1 * 480.0, "{found:?} for {minimum}");
    }
}

#[test]
fn a_limited_search_stays_inside_its_range() {
    for (first, last) in [
        (1, 2),
        (30, 32),
        (30, 35),
        (30, 36),
        (30, 38),
        (60, 90),
        (100, 128),
    ] {
        let limited = Search::new().within(setting(first), setting(last)).unwrap();
        for minimum in first - 1..=last + 1 {
            let (found, _) = search(limited, |at| {
                assert!((first..=last).contains(&(at as u8)));
                (at - f64::from(minimum)).abs()
            });
            assert_eq!(found, Ok(minimum.clamp(first, last)));
        }
    }
    let within = |first, last| Search::new().within(setting(first), setting(last));
    assert_eq!(within(9, 8), Err(InputError::RangeReversed));
    assert_eq!(search(within(9, 9).unwrap(), |at| at), (Ok(9), 1));
}

#[test]
fn refusing_ends_wants_3_settings_of_room_and_names_the_end() {
    let within = |first, last| {
        let options = Search::new().with_max_flicker(9).refusing_ends();
        options.within(setting(first), setting(last)).unwrap()
    };
    for minimum in 1..=128 {
        let expected = match minimum {
            ..33 => Err(SearchError::NearFirst),
            33..=87 => Ok(minimum),
            _ => Err(SearchError::NearLast),
        };
        let (found, _) = search(within(30, 90), |at| (at - f64::from(minimum)).abs());
        assert_eq!(found, expected, "{minimum}");
    }
    // A flat bottom may go on beyond the end, however far from it its middle is.
    let coarse = |at: f64| (at - 85.0).abs() / 16.0;
    assert_eq!(search(within(30, 90), coarse).0, Err(SearchError::NearLast));
    assert_eq!(search(within(9, 9), |_| 0.0).0, Err(SearchError::NearFirst));
    assert!(SearchError::NearFirst.to_string().contains("lower"));
    assert!(SearchError::NearLast.to_string().contains("higher"));
}

#[test]
fn a_dip_must_be_over_twice_as_deep_as_the_background() {
    // Three settings from the minimum, the flicker has risen by 300.
    let v = |at: f64| 100.0 * (at - 50.0).abs();
    let unclear = Err(SearchError::NoClearMinimum);
    for samples in [1, 255] {
        for (background, expected) in [(149, Ok(50)), (150, unclear), (u32::MAX, unclear)] {
            let options = Search::averaging(samples).unwrap();
            let options = options.with_background(background);
            let limited = options.within(setting(9), setting(99)).unwrap();
            assert_eq!(search(limited, v).0, expected, "{background}");
        }
    }
}

#[test]
fn the_flicker_reached_is_reported_and_held_to_the_limit() {
    let too_much = Err(SearchError::TooMuchFlicker { flicker: 301 });
    for (limit, expected) in [(301, Ok((setting(50), 301))), (300, too_much)] {
        let limited = Search::averaging(2).unwrap().with_max_flicker(limit);
        let mut search = limited.within(setting(9), setting(99)).unwrap();
        let mut ripple = [0, 2].into_iter().cycle();
        while let Some(at) = search.next_setting() {
            search.record(300 + ripple.next().unwrap() + 40 * u32::from(at.get().abs_diff(50)));
        }
        assert_eq!(
            search.result().map(|least| (least.at, least.flicker)),
            expected
        );
    }
}

/// Of `runs` searches, those that fail or end more than a step off. `shape` has a slope of 1.
fn misses(kind: Search, runs: u32, noise_in_steps: u8, shape: fn(f64) -> f64) -> usize {
    let mut random = SmallRng::seed_from_u64(920);
    let missed = (0..runs).map(|run| run % 128 + 1).filter(|&minimum| {
        let (found, _) = search(kind, |at| {
            let noise = f64::from(noise_in_steps) * random.sample::<f64, _>(StandardNormal);
            4_000.0 / 15.0 * (shape((at - f64::from(minimum)).abs()) + noise + 3.0)
        });
        !found.is_ok_and(|at| u32::from(at).abs_diff(minimum) <= 1)
    });
    missed.count()
}

#[test]
fn averaging_copes_with_noise_as_documented() {
    let shapes: [fn(f64) -> f64; 3] = [
        |off| off,
        |off| 15.0 * (off / 15.0).tanh(),
        |off| off.min(10.0),
    ];
    for shape in shapes {
        for (noise, runs) in [(1, 512), (2, 256), (4, 128)] {
            let missed = misses(
                Search::averaging(8 * noise * noise).unwrap(),
                runs,
                noise,
                shape,
            );
            assert!(
                missed <= runs as usize / 100,
                "noise {noise}: {missed} misses in {runs}"
            );
        }
        assert!(
            misses(Search::new(), 128, 2, shape) > 12,
            "the noise is too weak to matter"
        );
    }
}

#[test]
fn the_extremes_of_samples_and_readings() {
    assert_eq!(Search::averaging(0), Err(InputError::NoSamples));
    let mut most = Search::averaging(255).unwrap();
    while let Some(at) = most.next_setting() {
        most.record(u32::MAX - 128 + u32::from(at.get().abs_diff(3)));
    }
    let least = most.result().unwrap();
    assert_eq!((least.at, least.flicker), (setting(3), u32::MAX - 128));
}
