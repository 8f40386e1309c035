//! The time of each row of a CSV file.

use anyhow::{Context, Result, bail, ensure};

use super::time::{self, Heading};
use crate::check::capture::comments::Comments;
use crate::check::capture::stream::{Precision, counting_rate, sample_time};
use crate::check::text::quoted;
use crate::check::units::Hertz;

enum Kind {
    /// Numbers in this unit of nanoseconds, or dates.
    Written(Option<f64>),
    /// A row for each sample, and no column for the time.
    Rows(Hertz),
    SampleNumbers(Hertz),
    /// sigrok's times, which have no unit and are turned back into sample numbers.
    Sigrok {
        rate: Hertz,
        /// The rate that sigrok made its times with, which the user may have corrected.
        stated_rate: Hertz,
        /// How much the time grows with each sample. The first row shows it.
        step: Option<f64>,
    },
}

pub struct RowTimes {
    kind: Kind,
    rows: u64,
    /// The first row's time, if the times are dates.
    first_date_ns: Option<i128>,
    /// The power of ten of the finest digit in any time, in nanoseconds.
    finest_digit: i32,
    most_digits: Option<u32>,
}

impl RowTimes {
    pub fn new(
        heading: Option<Heading>,
        comments: &Comments,
        option: Option<Hertz>,
    ) -> Result<Self> {
        let rate = || counting_rate(comments.rate, option);
        let kind = match heading {
            None => Kind::Rows(rate()?),
            Some(Heading::SampleNumber) => Kind::SampleNumbers(rate()?),
            Some(Heading::Time(unit_ns)) if unit_ns.is_some() || !comments.is_sigrok => {
                Kind::Written(unit_ns)
            }
            Some(Heading::Time(_) | Heading::Unit) => Kind::Sigrok {
                rate: rate()?,
                stated_rate: comments.rate.unwrap_or(rate()?),
                step: None,
            },
        };
        Ok(Self {
            kind,
            rows: 0,
            first_date_ns: None,
            finest_digit: 9,
            most_digits: None,
        })
    }

    pub fn counts_samples(&self) -> bool {
        !matches!(self.kind, Kind::Written(_))
    }

    /// A program may leave out trailing zeros, so the precision is that of the longest time so far.
    pub fn precision(&self) -> Precision {
        if self.counts_samples() {
            return Precision::NANOSECOND;
        }
        Precision {
            tick_ns: 10_u64.pow(self.finest_digit.max(0) as u32),
            digits: self.most_digits,
        }
    }

    /// The time of the next row, in nanoseconds.
    pub fn next(&mut self, cell: &[u8]) -> Result<i128> {
        let text = std::str::from_utf8(cell).unwrap_or_default();
        let count = || {
            let count = text.parse::<u64>().ok();
            count.with_context(|| format!("{} is not a whole number. {NO_UNIT}", quoted(cell)))
        };
        let ns = match &mut self.kind {
            Kind::Rows(rate) => sample_time(self.rows, *rate),
            Kind::SampleNumbers(rate) => sample_time(count()?, *rate),
            Kind::Sigrok { rate, stated_rate, step } => {
 sample_time(sigrok_sample(count()?, *stated_rate, step)?, *rate)
}
            &mut Kind::Written(unit_ns) => self.written(text, unit_ns)?.with_context(|| {
                format!(
                    "{} is not a time. Expected a number or an ISO 8601 date, the same in every row",
                    quoted(cell)
                )
            })?,
        };
        self.rows += 1;
        Ok(ns)
    }

    fn written(&mut self, text: &str, unit_ns: Option<f64>) -> Result<Option<i128>> {
        if self.rows == 0 {
            self.first_date_ns = time::date(text);
        }
        let (ns, last_digit) = match (self.first_date_ns, unit_ns) {
            (Some(first), _) => (
                time::date(text).map(|ns| ns - first),
                9 - time::date_decimals(text),
            ),
            (None, Some(unit_ns)) => {
                let (last_digit, significant) = time::digits(text);
                self.most_digits = self.most_digits.max(Some(significant));
                (
                    time::number(text, unit_ns),
                    last_digit + (unit_ns as u64).ilog10() as i32,
                )
            }
            (None, None) => bail!("{NO_UNIT}"),
        };
        self.finest_digit = self.finest_digit.min(last_digit);
        Ok(ns)
    }
}

const NO_UNIT: &str =
    "The time column has no unit that can be trusted. Head it \"Time [s]\", or with ms, us or ns";

/// sigrok's unit is the first of s, ms, µs, ns and ps that is no longer than a sample. libsigrok 0.5
/// cuts the period to whole units and adds that up, from the first row on: 41, 82, 123 at 24 MHz.
/// Later versions start at 0, and cut each time alone: 0, 41, 83, 125.
fn sigrok_sample(time: u64, rate: Hertz, step: &mut Option<f64>) -> Result<u64> {
    let time = time as f64;
    let step = *step.get_or_insert_with(|| {
        let mut units = [1.0, 1e3, 1e6, 1e9].into_iter();
        let period = units
            .find(|&per_second| per_second >= rate.0)
            .unwrap_or(1e12)
            / rate.0;
        if time == 0.0 { period } else { period.floor() }
    });
    let sample = (time / step - 1e-6).ceil();
    ensure!(
        sample * step - time < 1.0,
        "sigrok gives no sample the time {time} at {rate}. {NO_UNIT}"
    );
    Ok(sample as u64)
}
