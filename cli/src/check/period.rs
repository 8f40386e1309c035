//! Finds the longest sample period that fits the edges, for a capture that states no rate.

use super::units::Hertz;

/// How many intervals between edges are kept, to test each new period against. The shortest are kept,
/// because they rule out the most periods.
const KEPT_INTERVALS: usize = 64;
/// A limit on the number of those tests. Past it the period may stay too long, which only leaves more
/// times unjudged.
const MOST_ROUNDS: u32 = 100_000;

/// Any two edges are a whole number of samples apart, give or take the file's rounding. The estimate
/// starts at the longest possible period, and is lowered only when some interval rules it out. So it
/// is never shorter than the true period.
pub struct PeriodFinder {
    period_ns: f64,
    /// Each interval and its rounding, in nanoseconds, the shortest first.
    intervals: Vec<(u64, u64)>,
    rounds_left: u32,
    /// The time of the last edge, and the unit that it was rounded to.
    last_edge: Option<(i64, u64)>,
}

impl PeriodFinder {
    pub fn new() -> Self {
        Self {
            period_ns: 1e9 / Hertz::SLOWEST.0,
            intervals: Vec::new(),
            rounds_left: MOST_ROUNDS,
            last_edge: None,
        }
    }

    pub fn period_ns(&self) -> f64 {
        self.period_ns
    }

    pub fn add_edge(&mut self, time_ns: i64, tick_ns: u64) {
        let last_edge = self.last_edge.replace((time_ns, tick_ns));
        let Some((last_ns, last_tick_ns)) = last_edge.filter(|&(ns, _)| ns < time_ns) else {
            return;
        };
        let interval = (time_ns.abs_diff(last_ns), tick_ns.max(last_tick_ns));
        if let Err(place @ ..KEPT_INTERVALS) = self.intervals.binary_search(&interval) {
            self.intervals.insert(place, interval);
            self.intervals.truncate(KEPT_INTERVALS);
        }
        let mut period_ns = longest_fit(self.period_ns, interval);
        while period_ns < self.period_ns {
            self.period_ns = period_ns;
            if self.rounds_left > 0 {
                self.rounds_left -= 1;
                period_ns = self.intervals.iter().copied().fold(period_ns, longest_fit);
            }
        }
    }

    /// The rate, in the fewest digits that still fit the edges.
    pub fn rate(&self) -> Hertz {
        let slowest = 1e9 / self.period_ns;
        let mut rounded = (1..6).map(|decimals| {
            let step = 10_f64.powi(slowest.log10() as i32 - decimals);
            (slowest / step).ceil() * step
        });
        let fits = |hertz: &f64| {
            let period_ns = 1e9 / hertz;
            self.intervals
                .iter()
                .all(|&interval| longest_fit(period_ns, interval) == period_ns)
        };
        Hertz(rounded.find(fits).unwrap_or(slowest))
    }
}

/// The longest period, up to `period_ns`, that goes into the interval a whole number of times.
fn longest_fit(period_ns: f64, (ns, rounding_ns): (u64, u64)) -> f64 {
    // The slack is a little more than the rounding, so that floating point rules no period out.
    let (ns, slack) = (ns as f64, rounding_ns as f64 + 1e-3 + ns as f64 * 1e-15);
    // A cast, because `ceil` is a slow call on most targets.
    let samples = ((ns - slack) / period_ns) as u64 + 1;
    period_ns.min((ns + slack) / samples as f64)
}
