//! Judging times against their limits, and logging the rules that are broken.

use std::{format, string::String};

use super::World;
use crate::sim::{Rule, Summary, Violation};

/// What a replayed capture cannot resolve. In a plain simulation every time is exact.
#[derive(Clone)]
pub(in crate::sim) struct Sampling {
    /// How far a measured time can be from the true one.
    pub(in crate::sim) error_ns: u64,
    /// The exact sample period, if it is known.
    pub(in crate::sim) period_ns: Option<f64>,
    /// The times that were too near their limits to judge.
    pub(in crate::sim) doubts: Summary,
    /// The most that any of them measured under its limit.
    pub(in crate::sim) shortfall_ns: u64,
}

impl Default for Sampling {
    fn default() -> Self {
        Self {
            error_ns: 0,
            period_ns: None,
            doubts: Summary::of(&[]),
            shortfall_ns: 0,
        }
    }
}

impl Sampling {
    /// Whether `ns` is a whole number of samples but for rounding, and one more is under `minimum`.
    fn is_samples_short(&self, ns: u64, minimum: u64) -> bool {
        // A file may round its times to 100 ps, before we round them to 1 ns.
        const ROUNDING_NS: f64 = 1.1;
        self.period_ns.is_some_and(|period| {
            // At a high rate, several counts of samples can round to `ns`. The largest is the safe one.
            let whole = ((ns as f64 + ROUNDING_NS) / period).floor() * period;
            self.error_ns as f64 <= period + 2.0 * ROUNDING_NS
                && ns as f64 - whole <= ROUNDING_NS
                && whole + period < minimum as f64
        })
    }
}

impl World {
    pub(in crate::sim) fn report(
        &mut self,
        chip: &'static str,
        rule: Rule,
        detail: impl Into<String>,
    ) {
        self.violations.push(Violation {
            rule,
            time_ns: self.now,
            chip,
            detail: detail.into(),
        });
    }

    /// Notes that a capture is too coarse to show whether `rule` was kept.
    pub(in crate::sim) fn doubt(
        &mut self,
        chip: &'static str,
        rule: Rule,
        detail: impl FnOnce() -> String,
    ) {
        let time_ns = self.now;
        self.sampling.doubts.add(chip, rule, || Violation {
            rule,
            time_ns,
            chip,
            detail: detail(),
        });
    }

    /// Whether a time of `ns` reaches `minimum`, or `None` if the capture is too coarse to tell.
    pub(in crate::sim) fn reaches(&self, ns: u64, minimum: u64) -> Option<bool> {
        let error = self.sampling.error_ns;
        if ns >= minimum + error {
            Some(true)
        } else {
            (ns + error < minimum || self.sampling.is_samples_short(ns, minimum)).then_some(false)
        }
    }

    /// Reports a time that is under its minimum.
    pub(in crate::sim) fn require(
        &mut self,
        chip: &'static str,
        rule: Rule,
        ns: u64,
        minimum: u64,
    ) {
        self.judge(chip, rule, [ns, minimum], || {
            format!("measured {ns} ns, required at least {minimum} ns")
        });
    }

    /// As [`require`](Self::require), in the caller's own words, with the result of
    /// [`reaches`](Self::reaches).
    pub(in crate::sim) fn judge(
        &mut self,
        chip: &'static str,
        rule: Rule,
        [ns, minimum]: [u64; 2],
        detail: impl FnOnce() -> String,
    ) -> Option<bool> {
        let kept = self.reaches(ns, minimum);
        match kept {
            Some(true) => {}
            Some(false) => self.report(chip, rule, detail()),
            None => {
                let shortfall_ns = &mut self.sampling.shortfall_ns;
                *shortfall_ns = minimum.saturating_sub(ns).max(*shortfall_ns);
                self.doubt(chip, rule, detail);
            }
        }
        kept
    }
}
