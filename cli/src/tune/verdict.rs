//! Whether a unit is finished, and whether it passes.

use std::fmt;
use std::process::ExitCode;

use super::doubts;
use super::step::Step;
use super::unit::Unit;

/// The eye sees an error of more L* than this.
const VISIBLE: f64 = 1.0;

/// Errors and limits are in L*.
#[derive(Clone, Copy)]
pub enum Verdict {
    AnotherRound {
        has_limit: bool,
    },
    /// There is no limit to pass.
    Done {
        error: f64,
        is_loaded: bool,
    },
    Within {
        limit: f64,
        is_loaded: bool,
    },
    Beyond {
        limit: f64,
    },
    /// The readings are within the limit, but they cannot be trusted that far.
    Unproven {
        limit: f64,
    },
}

impl Verdict {
    /// `is_altered` says that the panel did not get the ramp's grey levels.
    pub fn new(
        unit: &Unit<'_>,
        step: &Step,
        limit: Option<f64>,
        is_loaded: bool,
        is_altered: bool,
    ) -> Self {
        let error = step.measured.error;
        let is_trusted = !is_altered && doubts::find(unit, step.best).is_empty();
        let greys = unit.greys[step.best].iter();
        let at_most = greys
            .map(|grey| (grey.lightness - grey.wanted).abs() + grey.slack)
            .fold(error, f64::max);
        match limit {
            Some(limit) if is_trusted && at_most <= limit => Self::Within { limit, is_loaded },
            _ if step.next.is_some() => Self::AnotherRound {
                has_limit: limit.is_some(),
            },
            Some(limit) if error <= limit => Self::Unproven { limit },
            Some(limit) => Self::Beyond { limit },
            None => Self::Done { error, is_loaded },
        }
    }

    pub fn status(self) -> ExitCode {
        ExitCode::from(match self {
            Self::AnotherRound { has_limit: true } => 3,
            Self::Beyond { .. } | Self::Unproven { .. } => 1,
            _ => 0,
        })
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::AnotherRound { .. } => {
                f.write_str("next: load the new table, measure the ramp, and tune again")
            }
            Self::Done { error, is_loaded } => {
                let advice = match is_loaded {
                    true => "keep the one that is loaded",
                    false => "load the one that is printed, which an earlier round measured",
                };
                write!(
                    f,
                    "done: the new table gains too little to see, so {advice}"
                )?;
                if error > VISIBLE {
                    write!(
                        f,
                        "\nthe error that remains, {error:.1} L*, is visible. These taps can do \
                         no better with this black and white"
                    )?;
                }
                Ok(())
            }
            Self::Within {
                limit,
                is_loaded: true,
            } => write!(
                f,
                "done: the loaded table is within the limit of {limit} L*. Keep it"
            ),
            Self::Within {
                limit,
                is_loaded: false,
            } => write!(
                f,
                "done: an earlier round's table is within the limit of {limit} L*. That table is \
                 printed, so load it"
            ),
            Self::Beyond { limit } => write!(
                f,
                "done: this unit cannot reach the limit of {limit} L*. The table printed is its best"
            ),
            Self::Unproven { limit } => write!(
                f,
                "done: these readings cannot show that the unit is within the limit of {limit} L*, \
                 because of the sensor's resolution or for a reason below"
            ),
        }
    }
}
