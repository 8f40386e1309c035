//! How finely a capture was sampled.

use std::fmt;
use std::str::FromStr;

use anyhow::{Context, Error, Result};

use super::capture::{Header, Levels, Moment, Timing};

/// The rates that analysers offer, in each decade.
const RATE_STEPS: [f64; 18] = [
    1.0, 1.2, 1.25, 1.5, 1.5625, 1.6, 2.0, 2.4, 2.5, 3.0, 3.125, 3.2, 4.0, 4.8, 5.0, 6.0, 6.25, 8.0,
];
const SLOWEST_HZ: f64 = 20e3;
const FASTEST_HZ: f64 = 500e6;
/// How far from a whole number of samples an interval can be, if both its ends were rounded to 1 ns.
const ROUNDING_NS: f64 = 1.001;

#[derive(Clone, Copy)]
pub struct Hertz(pub f64);

const PREFIXES: [(&str, f64); 4] = [("G", 1e9), ("M", 1e6), ("k", 1e3), ("", 1.0)];

impl FromStr for Hertz {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.to_lowercase().replace(' ', "");
        let text = ["hz", "s/s"]
            .iter()
            .find_map(|unit| text.strip_suffix(unit))
            .unwrap_or(&text);
        let hertz = PREFIXES.iter().find_map(|(prefix, factor)| {
            let number: f64 = text.strip_suffix(&prefix.to_lowercase())?.parse().ok()?;
            Some(number * factor)
        });
        let hertz = hertz.filter(|hertz| (1.0..=1e12).contains(hertz));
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

pub enum Resolution {
    Exact,
    Stated { rate: Hertz, sample_ns: u64 },
    Estimated(Estimate),
}

/// Finds the slowest usual rate at which every edge falls on a sample. The true rate is that or a
/// multiple, so the estimate can leave a time unjudged, but cannot make a violation of it.
pub struct Estimate {
    /// The periods that still fit, in nanoseconds, the longest last.
    periods: Vec<f64>,
    /// The file's own unit of time, which is the period if no other fits.
    tick_ns: u64,
    levels: Option<Levels>,
    last_edge_ns: Option<i64>,
}

impl Resolution {
    pub fn new(header: &Header, option: Option<Hertz>) -> Self {
        match (option, header.timing) {
            (Some(rate), _) | (None, Timing::Sampled(rate)) => Self::Stated {
                rate,
                sample_ns: with_rounding(1e9 / rate.0, header.tick_ns),
            },
            (None, Timing::Exact) => Self::Exact,
            (None, Timing::Unstated) => Self::Estimated(Estimate::new(header.tick_ns)),
        }
    }

    pub fn observe(&mut self, moment: &Moment) {
        if let Self::Estimated(estimate) = self {
            estimate.observe(moment);
        }
    }

    /// How far a measured time can be from the true one.
    pub fn sample_ns(&self) -> u64 {
        match self {
            Self::Exact => 0,
            Self::Stated { sample_ns, .. } => *sample_ns,
            Self::Estimated(estimate) => with_rounding(estimate.period_ns(), estimate.tick_ns),
        }
    }
}

impl fmt::Display for Resolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ns = self.sample_ns();
        match self {
            Self::Exact => write!(f, "exact, because a simulator wrote the file"),
            Self::Stated { rate, .. } => write!(f, "{ns} ns, sampled at {rate}"),
            Self::Estimated(estimate) => write!(
                f,
                "{ns} ns. The file states no sample rate, and its edges fit {}. If that is wrong, give --sample-rate",
                Hertz(1e9 / estimate.period_ns())
            ),
        }
    }
}

impl Estimate {
    fn new(tick_ns: u64) -> Self {
        let decades = [1e4, 1e5, 1e6, 1e7, 1e8];
        let rates = decades
            .into_iter()
            .flat_map(|decade| RATE_STEPS.map(|step| (step * decade).round()));
        let rates = rates.filter(|rate| (SLOWEST_HZ..=FASTEST_HZ).contains(rate));
        let periods = rates.rev().map(|rate| 1e9 / rate);
        Self {
            periods: periods.filter(|&period| period > tick_ns as f64).collect(),
            tick_ns,
            levels: None,
            last_edge_ns: None,
        }
    }

    fn observe(&mut self, moment: &Moment) {
        // Saleae's first and last rows are no edges, and can lie between two samples.
        let before = self.levels.replace(moment.levels);
        if before.is_none_or(|levels| levels == moment.levels) {
            return;
        }
        if let Some(last) = self.last_edge_ns.replace(moment.time_ns) {
            let interval = (moment.time_ns - last) as f64;
            self.periods.retain(|period| {
                // A cast, because `round` is a slow call on most targets.
                let samples = (interval / period + 0.5) as u64;
                (interval - samples as f64 * period).abs() <= ROUNDING_NS
            });
        }
    }

    fn period_ns(&self) -> f64 {
        self.periods.last().copied().unwrap_or(self.tick_ns as f64)
    }
}

/// One sample, and one tick more if the file had to round the samples' times to its ticks.
fn with_rounding(period_ns: f64, tick_ns: u64) -> u64 {
    let whole = period_ns as u64;
    match (whole as f64 == period_ns, whole % tick_ns) {
        (true, 0) => whole,
        (true, _) => whole + tick_ns,
        (false, _) => whole + 1 + tick_ns,
    }
}
