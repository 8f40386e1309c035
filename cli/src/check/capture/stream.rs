//! What every format gives: a header, and then a stream of moments.

use std::io::{BufReader, Read};

use anyhow::{Context, Result, bail, ensure};
use display_chips::sim::Replay;

use crate::check::units::Hertz;

/// The longest row or word. A limit keeps the memory flat on a damaged file too.
pub const LONGEST_ITEM: u64 = 1 << 20;
/// Each connected pin has a slot in [`Levels`]. No chip has more pins than this.
pub const SLOTS: usize = 16;

/// A level for each slot: high, low, or `None` for floating or undefined.
pub type Levels = [Option<bool>; SLOTS];

/// The levels where the capture has no data.
pub const NO_DATA: Levels = [None; SLOTS];

pub type Text = BufReader<Box<dyn Read>>;

/// A time, and the levels from then until the next moment.
#[derive(Clone, Copy)]
pub struct Moment {
    pub time_ns: i64,
    pub levels: Levels,
}

pub struct Channel {
    pub name: String,
    /// The name with its scopes or its column, which tells two of one name apart.
    pub path: String,
    /// Channels that are only other names for one wire have the same number.
    pub wire: usize,
}

/// What a file says of its sampling.
#[derive(Clone, Copy)]
pub enum Timing {
    Exact,
    Sampled(Hertz),
    Unstated,
}

/// How finely a file writes its times, judged by the part that has been read so far.
#[derive(Clone, Copy)]
pub struct Precision {
    /// The unit that all times are rounded to: at least 1.
    pub tick_ns: u64,
    /// The most significant digits in any time, if the file may have a limit on them.
    pub digits: Option<u32>,
}

impl Precision {
    pub const NANOSECOND: Self = Self {
        tick_ns: 1,
        digits: None,
    };

    /// The unit that a time of this size is rounded to.
    pub fn tick_at(self, time_ns: i64) -> u64 {
        let needed = time_ns.unsigned_abs().checked_ilog10().unwrap_or(0) + 1;
        let lost = self
            .digits
            .map_or(0, |digits| needed.saturating_sub(digits));
        self.tick_ns.max(10_u64.pow(lost))
    }
}

pub struct Header {
    pub channels: Vec<Channel>,
    pub timing: Timing,
    /// Whether each moment is a separate sample, so that two with the same time show lost digits.
    pub has_distinct_times: bool,
    /// The rate that the file states, if `--sample-rate` has replaced it and so changed the times.
    pub overruled_rate: Option<Hertz>,
}

/// Receives each moment of a capture. It returns false to stop the reader.
pub type Sink<'a> = dyn FnMut(Moment, Precision) -> Result<bool> + 'a;

pub trait Capture {
    fn header(&self) -> &Header;

    /// Puts a channel's level into a slot of each [`Moment`].
    fn select(&mut self, channel: usize, slot: usize);

    /// Hands on each moment. Times never go backwards, and are within the limits of a [`Replay`].
    fn read(&mut self, sink: &mut Sink<'_>) -> Result<()>;
}

/// The rate of a file that counts samples. It has no times of its own, so the user's rate wins.
pub fn counting_rate(stated: Option<Hertz>, option: Option<Hertz>) -> Result<Hertz> {
    let stands = overruled_rate(stated, option).is_none();
    stated.filter(|_| stands).or(option).context(
        "the file has no times in a known unit, and states no sample rate. Give --sample-rate",
    )
}

/// The rate that a file states, if the user gives another.
pub fn overruled_rate(stated: Option<Hertz>, option: Option<Hertz>) -> Option<Hertz> {
    // Files round the rate to six digits.
    stated.filter(|stated| option.is_some_and(|option| (stated.0 / option.0 - 1.0).abs() >= 1e-5))
}

pub fn sample_time(sample: u64, rate: Hertz) -> i128 {
    (sample as f64 * 1e9 / rate.0 + 0.5) as u64 as i128
}

/// Checks a time against the one before it, and against the limit.
pub fn next_time(ns: i128, previous_ns: Option<i64>) -> Result<i64> {
    let limit = Replay::MAX_TIME_NS;
    ensure!(
        ns.unsigned_abs() <= limit as u128,
        "the time is more than {} s from zero",
        limit / 1_000_000_000
    );
    let ns = ns as i64;
    if let Some(previous) = previous_ns.filter(|&previous| ns < previous) {
        bail!(
            "the time goes back from {previous} ns to {ns} ns, so the file is cut short or out of order"
        );
    }
    Ok(ns)
}
