//! What each program must do. The wiring is the README's, and no expected value comes from a driver.

mod console;
mod el5525;
mod el5625;
mod el920x;
mod embassy;
mod find_vcom;
mod lamp;
mod led_sign;
mod max6978;
mod mx82c171;
mod vga;

use std::fmt::Debug;
use std::time::Duration;

use anyhow::{Result, ensure};

use crate::rig::Bench;

pub const ALL: &[Program] = &[
    console::PROGRAM,
    el5525::PROGRAM,
    el5625::PROGRAM,
    el920x::PROGRAM,
    embassy::PROGRAM,
    find_vcom::PROGRAM,
    lamp::PROGRAM,
    led_sign::PROGRAM,
    max6978::PROGRAM,
    mx82c171::PROGRAM,
    vga::PROGRAM,
];

pub const CONSOLE_PROGRAM: &str = console::PROGRAM.name;
pub const EMBASSY_PROGRAM: &str = embassy::PROGRAM.name;

pub struct Program {
    /// Of its binary.
    pub name: &'static str,
    pub scenarios: &'static [Scenario],
    pub faults: &'static [Fault],
}

pub struct Scenario {
    pub claim: &'static str,
    pub check: fn(Bench) -> Result<()>,
}

/// A mistake that the scenarios must catch, once it is planted in a copy of the sources.
pub struct Fault {
    pub what: &'static str,
    /// Counting from the repository's root.
    pub file: &'static str,
    /// The text to replace, wherever the file has it.
    pub sound: &'static str,
    pub faulty: &'static str,
    /// A part of the message that a scenario must fail with.
    pub complaint: &'static str,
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
