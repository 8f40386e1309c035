//! The search, on synthetic flicker.

use display_chips::InputError;
use display_chips::el920x::Search;
use rand::{Rng, SeedableRng, rngs::SmallRng};
use rand_distr::StandardNormal;

/// The result, and how many measurements it took.
fn search(mut search: Search, mut flicker: impl FnMut(f64) -> f64) -> (u8, usize) {
    let mut measurements = 0;
    while let Some(setting) = search.next_setting() {
        search.record(flicker(setting.get().into()) as u32);
        measurements += 1;
    }
    let finished = search;
    search.record(0);
    assert_eq!(search, finished, "a late reading changed the result");
    (search.best().get(), measurements)
}

#[test]
fn any_clean_v_takes_at_most_10_measurements() {
    for minimum in 1..=128 {
        for (left, right) in [(1.0, 1.0), (1.0, 50.0), (50.0, 1.0), (3e7, 3e7)] {
            let (found, measurements) = search(Search::default(), |setting| {
                let off = setting - f64::from(minimum);
                9.0 + (off * right).max(-off * left)
            });
            assert_eq!(found, minimum);
            assert!(measurements <= 10, "{measurements} for {minimum}");
        }
    }
}

#[test]
fn a_minimum_between_or_beyond_settings_gives_the_nearest() {
    for (minimum, nearest) in [(-20.0, 1), (40.4, 40), (40.6, 41), (200.0, 128)] {
        assert_eq!(
            search(Search::new(), |setting| 100.0 * (setting - minimum).abs()).0,
            nearest
        );
    }
}

#[test]
fn averaging_copes_with_noise_as_documented() {
    let mut random = SmallRng::seed_from_u64(920);
    for noise_in_steps in [1_u8, 2, 4] {
        let averaging = Search::averaging(8 * noise_in_steps * noise_in_steps).unwrap();
        let [single, averaged] = [Search::new(), averaging].map(|kind| {
            let missed = (0..1_280).map(|run| run % 128 + 1).filter(|&minimum| {
                let (found, _) = search(kind, |setting| {
                    let noise = f64::from(noise_in_steps) * random.sample::<f64, _>(StandardNormal);
                    1_000.0 * (50.0 + (setting - f64::from(minimum)).abs() + noise)
                });
                i32::from(found).abs_diff(minimum) > 1
            });
            missed.count()
        });
        assert!(
            averaged <= 12 && single > 100,
            "noise {noise_in_steps}: {averaged} and {single} misses in 1,280"
        );
    }
}

#[test]
fn the_extremes_of_samples_and_readings() {
    assert_eq!(Search::averaging(0), Err(InputError::NoSamples));
    let (_, measurements) = search(Search::averaging(255).unwrap(), |_| f64::MAX);
    assert!(measurements % 255 == 0 && measurements <= 2_550);
}
