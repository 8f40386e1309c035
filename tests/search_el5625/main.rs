//! The EL5625's VCOM search, on synthetic flicker. Each test under `drivers` runs blocking and async.
#![allow(clippy::duplicate_mod, reason = "one file serves each kind")]

#[path = "../common/mod.rs"]
mod common;
#[cfg(feature = "sim")]
#[macro_use]
#[path = "../common/kinds.rs"]
mod kinds;

#[cfg(feature = "sim")]
#[path = "drivers"]
mod blocking {
    use display_chips::el5625::{Chain, El5625 as Driver, VarChain};
    blocking_io!();

    macro_rules! sensor {
        (|$code:pat_param| $body:expr) => {
            |$code, _| $body
        };
    }

    mod on_chip;
}

#[cfg(all(feature = "sim", feature = "async"))]
#[path = "drivers"]
mod asynchronous {
    use display_chips::el5625::{
        ChainAsync as Chain, El5625Async as Driver, VarChainAsync as VarChain,
    };
    async_io!();

    macro_rules! sensor {
        (|$code:pat_param| $body:expr) => {
            async |$code, _| $body
        };
    }

    mod on_chip;
}

use display_chips::InputError;
use display_chips::el5625::{Code, SearchError, VcomSearch};

fn code(number: u16) -> Code {
    Code::new(number).unwrap()
}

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
