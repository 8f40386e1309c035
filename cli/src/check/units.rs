//! Rates and times, as people write them.

use std::fmt;
use std::str::FromStr;

use anyhow::{Context, Error, Result};
use display_chips::sim::Replay;

#[derive(Clone, Copy)]
pub struct Hertz(pub f64);

impl Hertz {
    pub const SLOWEST: Self = Self(1.0);
}

const PREFIXES: [(&str, f64); 4] = [("G", 1e9), ("M", 1e6), ("k", 1e3), ("", 1.0)];

impl FromStr for Hertz {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.to_lowercase().replace(' ', "");
        let text = ["hz", "sa/s", "s/s", "sps"]
            .iter()
            .find_map(|unit| text.strip_suffix(unit))
            .unwrap_or(&text);
        let hertz = PREFIXES.iter().find_map(|(prefix, factor)| {
            let number: f64 = text.strip_suffix(&prefix.to_lowercase())?.parse().ok()?;
            Some(number * factor)
        });
        let hertz = hertz.filter(|hertz| (Self::SLOWEST.0..=1e12).contains(hertz));
        hertz
            .map(Self)
            .context("expected a frequency from 1 Hz to 1000 GHz, such as 24MHz")
    }
}

impl fmt::Display for Hertz {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fitting = PREFIXES.into_iter().find(|&(_, factor)| self.0 >= factor);
        let (prefix, factor) = fitting.unwrap_or(("", 1.0));
        write!(f, "{} {prefix}Hz", self.0.round() / factor)
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Time {
    pub ns: i64,
}

const TIME_UNITS: [(&str, f64); 5] = [("s", 1e9), ("ms", 1e6), ("µs", 1e3), ("ns", 1.0), ("", 1e9)];

impl FromStr for Time {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text
            .to_lowercase()
            .replace(' ', "")
            .replace(['u', 'μ'], "µ");
        let ns = TIME_UNITS.iter().find_map(|(unit, factor)| {
            let number: f64 = text.strip_suffix(unit)?.parse().ok()?;
            Some(number * factor)
        });
        ns.filter(|ns| ns.abs() <= Replay::MAX_TIME_NS as f64)
            .map(|ns| Self {
                ns: ns.round() as i64,
            })
            .context("expected a time within a million seconds of zero, such as 1.5ms or 20ns")
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ns = self.ns as f64;
        let fitting = TIME_UNITS
            .into_iter()
            .find(|&(_, factor)| ns.abs() >= factor);
        let (unit, factor) = fitting.unwrap_or(TIME_UNITS[0]);
        write!(f, "{} {unit}", ns / factor)
    }
}
