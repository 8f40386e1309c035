//! How far a time in a capture can be from the true one.
//!
//! There are two causes. The analyser sees an edge up to one sample period late. And the file rounds
//! each time to a unit, which is called a tick here.

use std::fmt;

use anyhow::{Result, bail};

use super::capture::stream::{Header, Levels, Moment, NO_DATA, Precision, SLOTS, Timing};
use super::period::PeriodFinder;
use super::units::{Hertz, Time};

/// The longest sample period that a replay accepts. It is far above every limit of a chip.
const COARSEST_NS: u64 = 10_000_000_000;

pub struct Resolution {
    timing: Timing,
    has_distinct_times: bool,
    period_finder: PeriodFinder,
    precision: Precision,
    /// The sample period and the tick, at the latest time that was judged.
    period_and_tick_ns: (f64, u64),
    /// The largest time so far, which is the most coarsely rounded.
    farthest_ns: i64,
    levels: Levels,
    has_seen_level: bool,
    last_edges_ns: [Option<i64>; SLOTS],
    /// The rate from `--sample-rate`, and the time between two edges that rules that rate out.
    given_rate: Option<Hertz>,
    too_close: Option<Time>,
    /// The time of a pulse whose two edges were rounded to the same time, if there is one.
    pub lost_digits_at: Option<Time>,
}

impl Resolution {
    pub fn new(header: &Header, option: Option<Hertz>) -> Self {
        Self {
            timing: option.map_or(header.timing, Timing::Sampled),
            has_distinct_times: header.has_distinct_times,
            period_finder: PeriodFinder::new(),
            precision: Precision::NANOSECOND,
            period_and_tick_ns: (0.0, 1),
            farthest_ns: 0,
            levels: NO_DATA,
            has_seen_level: false,
            last_edges_ns: [None; SLOTS],
            given_rate: option,
            too_close: None,
            lost_digits_at: None,
        }
    }

    pub fn stated_rate(&self) -> Option<Hertz> {
        match self.timing {
            Timing::Sampled(rate) => Some(rate),
            Timing::Exact | Timing::Unstated => None,
        }
    }

    pub fn observe(&mut self, moment: &Moment, precision: Precision) {
        self.precision = precision;
        self.has_seen_level |= moment.levels != NO_DATA;
        let before = std::mem::replace(&mut self.levels, moment.levels);
        let previous_edge_ns = self.last_edges_ns.into_iter().flatten().max();
        let (mut has_edge, mut has_empty_pulse) = (false, false);
        for (slot, last_ns) in self.last_edges_ns.iter_mut().enumerate() {
            // The start, the end and a gap can lie between two samples.
            if before[slot].is_some_and(|high| moment.levels[slot] == Some(!high)) {
                has_edge = true;
                has_empty_pulse |= last_ns.replace(moment.time_ns) == Some(moment.time_ns);
            }
        }
        // A simulator can write a pulse of no width. In an analyser's file, only rounding makes one.
        let is_sampled = self.stated_rate().is_some() && precision.tick_ns > 1;
        if has_empty_pulse && (self.has_distinct_times || is_sampled) {
            self.lost_digits_at = Some(Time { ns: moment.time_ns });
        }
        if has_edge && matches!(self.timing, Timing::Unstated) {
            self.period_finder
                .add_edge(moment.time_ns, precision.tick_at(moment.time_ns));
        }
        if let (true, Some(rate), Some(previous_ns)) = (has_edge, self.given_rate, previous_edge_ns)
        {
            // Half a sample leaves room for a rate that the user has rounded.
            let ns = moment.time_ns - previous_ns;
            let longest_ns = ns as f64 + precision.tick_at(moment.time_ns) as f64;
            if ns > 0 && longest_ns < 0.5e9 / rate.0 {
                self.too_close.get_or_insert(Time { ns });
            }
        }
    }

    /// Refuses a `--sample-rate` that the edges so far rule out. Too low a rate would leave every
    /// time unjudged, and so let a bad board pass.
    pub fn confirm_given_rate(&self) -> Result<()> {
        if let Some((rate, time)) = self.given_rate.zip(self.too_close) {
            bail!(
                "--sample-rate is {rate}, but two edges are only {time} apart. Give the analyser's \
                 rate with its unit, such as 24MHz"
            );
        }
        Ok(())
    }

    /// The most by which sampling alone can shorten a measured time. It is `None` if the file's
    /// rounding adds nothing to that.
    pub fn sampling_error_ns(&self) -> Option<u64> {
        let (longest_ns, tick_ns) = self.period_and_tick_ns;
        let most_ns = match self.timing {
            Timing::Sampled(_) if tick_ns > 1 => longest_ns.ceil() + 1.0,
            Timing::Exact | Timing::Sampled(_) => return None,
            // With a tick of slack either way, any times at all fit a period of three ticks. So such a
            // period says nothing, and the true one may be a single tick.
            Timing::Unstated if longest_ns < 3.1 * tick_ns as f64 => tick_ns as f64,
            // Sampling shortens a time by less than a whole period.
            Timing::Unstated => 1e9 / self.period_finder.rate().0 - 1.0,
        };
        Some(most_ns as u64)
    }

    /// The possible error of a measured time that ends at `time_ns`. It is `None` if the error is the
    /// same as at the last call.
    pub fn changed_error_ns(&mut self, time_ns: i64) -> Option<u64> {
        self.farthest_ns = self.farthest_ns.max(time_ns.abs());
        let period_ns = match self.timing {
            Timing::Exact => return None,
            Timing::Sampled(rate) => 1e9 / rate.0,
            Timing::Unstated => self.period_finder.period_ns(),
        };
        let tick_ns = self.precision.tick_at(self.farthest_ns);
        let before = std::mem::replace(&mut self.period_and_tick_ns, (period_ns, tick_ns));
        (before != self.period_and_tick_ns).then(|| time_error_ns(period_ns, tick_ns))
    }
}

impl fmt::Display for Resolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (period_ns, tick_ns) = self.period_and_tick_ns;
        let ns = time_error_ns(period_ns, tick_ns);
        match self.timing {
            _ if !self.has_seen_level => write!(f, "none, because no sample was checked"),
            Timing::Exact => write!(f, "exact, because a simulator wrote the file"),
            Timing::Sampled(rate) if tick_ns as f64 > period_ns.max(1.0) => {
                write!(
                    f,
                    "{ns} ns, sampled at {rate}, but the file shows its times only to {tick_ns} ns"
                )
            }
            Timing::Sampled(rate) => write!(f, "{ns} ns, sampled at {rate}"),
            Timing::Unstated => write!(
                f,
                "{ns} ns. The file states no sample rate, and its edges fit {} or more. If it was more, give --sample-rate",
                self.period_finder.rate()
            ),
        }
    }
}

/// The possible error of a time: one sample, plus one tick if the samples do not fall on whole ticks.
fn time_error_ns(period_ns: f64, tick_ns: u64) -> u64 {
    let whole = period_ns as u64;
    let ns = match (whole as f64 == period_ns, whole % tick_ns) {
        (true, 0) => whole,
        (true, _) => whole + tick_ns,
        (false, _) => whole + 1 + tick_ns,
    };
    ns.min(COARSEST_NS)
}
