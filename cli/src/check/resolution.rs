//! How far a time in a capture can be from the true one.

use std::fmt;

use super::capture::stream::{Header, Levels, Moment, NO_DATA, Precision, SLOTS, Timing};
use super::grid::Grid;
use super::units::{Hertz, Time};

/// The longest sample period that a replay accepts. It is far above every limit of a chip.
const COARSEST_NS: u64 = 10_000_000_000;

pub struct Resolution {
    timing: Timing,
    has_only_samples: bool,
    grid: Grid,
    precision: Precision,
    /// The sample period and the unit of rounding, at the latest time that was judged.
    period_and_tick_ns: (f64, u64),
    /// The largest time so far, which is the most coarsely rounded.
    farthest_ns: i64,
    levels: Levels,
    has_seen_level: bool,
    last_edges_ns: [Option<i64>; SLOTS],
    /// The time of a pulse that rounding has left no width.
    pub lost_digits_at: Option<Time>,
}

impl Resolution {
    pub fn new(header: &Header, option: Option<Hertz>) -> Self {
        Self {
            timing: option.map_or(header.timing, Timing::Sampled),
            has_only_samples: header.has_only_samples,
            grid: Grid::new(),
            precision: Precision::NANOSECOND,
            period_and_tick_ns: (0.0, 1),
            farthest_ns: 0,
            levels: NO_DATA,
            has_seen_level: false,
            last_edges_ns: [None; SLOTS],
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
        if has_empty_pulse && (self.has_only_samples || is_sampled) {
            self.lost_digits_at = Some(Time { ns: moment.time_ns });
        }
        if has_edge && matches!(self.timing, Timing::Unstated) {
            self.grid
                .add_edge(moment.time_ns, precision.tick_at(moment.time_ns));
        }
    }

    /// The most that sampling alone can take off a time, if rounding in the file can take off more.
    pub fn sampling_error_ns(&self) -> Option<u64> {
        let (longest_ns, tick_ns) = self.period_and_tick_ns;
        let most_ns = match self.timing {
            Timing::Sampled(_) if tick_ns > 1 => longest_ns.ceil() + 1.0,
            Timing::Exact | Timing::Sampled(_) => return None,
            // Any times fit a period of three ticks, so the samples may be as fine as the ticks.
            Timing::Unstated if longest_ns < 3.1 * tick_ns as f64 => tick_ns as f64,
            // Sampling takes less than a whole period off a time.
            Timing::Unstated => 1e9 / self.grid.rate().0 - 1.0,
        };
        Some(most_ns as u64)
    }

    /// How far a measured time that ends at `time_ns` can be from the true one, if that has changed.
    pub fn new_sample_ns(&mut self, time_ns: i64) -> Option<u64> {
        self.farthest_ns = self.farthest_ns.max(time_ns.abs());
        let period_ns = match self.timing {
            Timing::Exact => return None,
            Timing::Sampled(rate) => 1e9 / rate.0,
            Timing::Unstated => self.grid.period_ns(),
        };
        let tick_ns = self.precision.tick_at(self.farthest_ns);
        let before = std::mem::replace(&mut self.period_and_tick_ns, (period_ns, tick_ns));
        (before != self.period_and_tick_ns).then(|| with_rounding(period_ns, tick_ns))
    }
}

impl fmt::Display for Resolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (period_ns, tick_ns) = self.period_and_tick_ns;
        let ns = with_rounding(period_ns, tick_ns);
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
                self.grid.rate()
            ),
        }
    }
}

/// One sample, and one tick more if the file had to round the samples' times to its ticks.
fn with_rounding(period_ns: f64, tick_ns: u64) -> u64 {
    let whole = period_ns as u64;
    let ns = match (whole as f64 == period_ns, whole % tick_ns) {
        (true, 0) => whole,
        (true, _) => whole + tick_ns,
        (false, _) => whole + 1 + tick_ns,
    };
    ns.min(COARSEST_NS)
}
