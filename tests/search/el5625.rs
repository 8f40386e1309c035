//! The EL5625's search, on synthetic flicker.

use display_chips::InputError;
use display_chips::el5625::{SearchError, VcomSearch};

use crate::code;

/// The code found and its flicker, and how many measurements it took.
fn search(
    mut search: VcomSearch,
    flicker: impl Fn(u16) -> u32,
) -> (Result<(u16, u32), SearchError>, usize) {
    let mut measurements = 0;
    while let Some(code) = search.next_code() {
        search.record(flicker(code.get()));
        measurements += 1;
    }
    (
        search.result().map(|least| (least.at.get(), least.flicker)),
        measurements,
    )
}

#[test]
fn every_minimum_of_a_clean_v_takes_at_most_32_measurements() {
    for minimum in 0..2_048 {
        let (found, measurements) = search(VcomSearch::default(), |at| {
            7 + u32::from(at.abs_diff(minimum))
        });
        assert_eq!(found, Ok((minimum, 7)));
        assert!(measurements <= 32, "{measurements} for {minimum}");
    }
}

#[test]
fn the_sensor_may_clip_40_codes_away_or_be_coarse() {
    for minimum in (20..2_028).step_by(11) {
        for (reach, quantum) in [(40, 1), (160, 16)] {
            let reading = |at: u16| (at.abs_diff(minimum).min(reach) / quantum).into();
            let (found, measurements) = search(VcomSearch::new(), reading);
            assert_eq!(found, Ok((minimum, 0)));
            assert!(measurements <= 192, "{measurements} for {minimum}");
        }
    }
}

#[test]
fn one_reading_that_drops_out_gives_no_distant_code() {
    for (minimum, when) in (0..2_048).step_by(7).zip((0..20).cycle()) {
        let taken = std::cell::Cell::new(0);
        let (found, _) = search(VcomSearch::new(), |at| {
            let is_lost = taken.replace(taken.get() + 1) == when;
            u32::from(!is_lost) * (60 + 2 * u32::from(at.abs_diff(minimum)))
        });
        let is_far = found.is_ok_and(|(at, _)| at.abs_diff(minimum) > 32);
        assert!(!is_far, "{found:?} for {minimum}");
    }
}

#[test]
fn the_options_and_failures_are_those_of_the_el920x() {
    let v = |at: u16| u32::from(at.abs_diff(500));
    let limited = VcomSearch::averaging(3)
        .unwrap()
        .within(code(600), code(900))
        .unwrap();
    assert_eq!(search(limited, v).0, Ok((600, 100)));
    assert_eq!(
        search(limited.with_max_flicker(99), v).0,
        Err(SearchError::TooMuchFlicker { flicker: 100 })
    );
    assert_eq!(search(VcomSearch::new(), |_| 9).0, Err(SearchError::Flat));
    assert_eq!(VcomSearch::new().result(), Err(SearchError::Unfinished));
    assert_eq!(VcomSearch::averaging(0), Err(InputError::NoSamples));
    assert_eq!(
        VcomSearch::new().within(code(1), code(0)),
        Err(InputError::RangeReversed)
    );
}

#[test]
fn hum_moves_the_result_32_codes_at_most_and_11_with_three_times_the_background() {
    const BEST: u16 = 800;
    const PER_CODE: u32 = 100;
    let range = VcomSearch::new().within(code(600), code(1_000)).unwrap();
    let furthest = |multiple: u32| {
        let errors = (0..100).filter_map(|shift| {
            // Hum in step with the flicker moves the V. The plain picture has twice the light.
            let background = PER_CODE * u32::from(shift) / 2;
            let guarded = range.refusing_ends().with_background(multiple * background);
            let flicker = |at: u16| PER_CODE * u32::from(at.abs_diff(BEST + shift));
            search(guarded, flicker).0.ok()
        });
        errors.map(|(at, _)| at.abs_diff(BEST)).max()
    };
    assert!(matches!(furthest(1), Some(12..=32)), "{:?}", furthest(1));
    assert!(matches!(furthest(3), Some(1..=11)), "{:?}", furthest(3));
}

#[test]
fn refusing_ends_wants_32_codes_of_room_and_names_the_end() {
    let limited = VcomSearch::new().refusing_ends();
    let limited = limited.within(code(600), code(900)).unwrap();
    for minimum in 500..1_000 {
        let expected = match minimum {
            ..632 => Err(SearchError::NearFirst),
            632..=868 => Ok((minimum, 0)),
            _ => Err(SearchError::NearLast),
        };
        let (found, _) = search(limited, |at| at.abs_diff(minimum).into());
        assert_eq!(found, expected, "{minimum}");
    }
}
