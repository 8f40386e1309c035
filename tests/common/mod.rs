//! What the chips' test suites share.
#![allow(dead_code, reason = "each suite uses its own part")]

#[cfg(feature = "sim")]
pub mod board;
pub mod manual;
#[cfg(feature = "sim")]
pub mod real;
#[cfg(feature = "sim")]
pub mod upset;

use proptest::test_runner::{Config, RngSeed};

/// Property tests draw the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(0x5EED),
        failure_persistence: None,
        ..Config::default()
    }
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not within {tolerance} of {expected}"
    );
}
