//! What each program must do. The wiring is the README's, and no expected value comes from a driver.

mod el5525;
mod el5625;
mod el920x;
mod embassy;
mod max6978;
mod mx82c171;

use std::fmt::Debug;
use std::time::Duration;

use anyhow::{Result, ensure};

use crate::bench::Bench;

pub struct Scenario {
    pub claim: &'static str,
    pub check: fn(Bench) -> Result<()>,
}

pub fn of(program: &str) -> Option<&'static [Scenario]> {
    match program {
        "display-chips-embassy" => Some(embassy::SCENARIOS),
        "el5525" => Some(el5525::SCENARIOS),
        "el5625" => Some(el5625::SCENARIOS),
        "el920x" => Some(el920x::SCENARIOS),
        "max6978" => Some(max6978::SCENARIOS),
        "mx82c171" => Some(mx82c171::SCENARIOS),
        _ => None,
    }
}

const fn ms(milliseconds: u64) -> Duration {
    Duration::from_millis(milliseconds)
}

fn expect_eq<T: PartialEq + Debug>(what: &str, found: T, expected: T) -> Result<()> {
    ensure!(
        found == expected,
        "{what}: found {found:?}, expected {expected:?}"
    );
    Ok(())
}

/// Requires each output to be as near to its target as a DAC with this `step` can get.
fn expect_volts(what: &str, found: &[Option<f64>], expected: &[f64], step: f64) -> Result<()> {
    let near = |(found, expected): (&Option<f64>, &f64)| {
        found.is_some_and(|volts| (volts - expected).abs() <= step / 2.0)
    };
    ensure!(
        found.len() == expected.len() && found.iter().zip(expected).all(near),
        "{what}: found {found:.4?} V, expected {expected:.4?} V"
    );
    Ok(())
}
