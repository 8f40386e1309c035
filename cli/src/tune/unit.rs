//! What a unit's rounds show: how good each table was, and what another table would give.

use anyhow::Result;

use super::estimate::{Estimate, Evidence};
use super::history::Round;
use super::scale::{self, Grey};
use crate::gamma::chip::{Chip, Tap};
use crate::gamma::model::{KnownGrey, Model};
use crate::gamma::{spline::Spline, target::Target};

pub struct Unit<'a> {
    pub chip: &'a Chip,
    /// Oldest first.
    pub rounds: &'a [Round],
    /// For each round.
    pub greys: Vec<Vec<Grey>>,
    pub estimate: Estimate,
    pub looks_like_video_levels: bool,
    response: Spline,
    /// The light that each of the column driver's grey levels should have.
    wanted: Vec<f64>,
}

/// A table's worst grey.
#[derive(Clone, Copy)]
pub struct Worst {
    pub grey: u16,
    /// In L*.
    pub error: f64,
}

impl<'a> Unit<'a> {
    pub fn new(
        chip: &'a Chip,
        rounds: &'a [Round],
        target: Target,
        white_level: u16,
    ) -> Result<Self> {
        let latest = &rounds[rounds.len() - 1].ramp;
        let greys = rounds
            .iter()
            .map(|round| scale::greys(&round.ramp, latest, target, white_level));
        let greys: Vec<Vec<Grey>> = greys.collect::<Result<_>>()?;
        let estimate = Estimate::new(&evidence(rounds, &greys));
        Ok(Self {
            chip,
            rounds,
            response: estimate.response(chip, latest.white()),
            wanted: target.lights(latest.black(), latest.white(), white_level)?,
            looks_like_video_levels: fits_video_levels(rounds, &greys, &estimate),
            greys,
            estimate,
        })
    }

    /// How much the last round raises the fit's sum of squares, for each of its readings, over
    /// fitting it apart from the others. It is scaled down if the rounds are hard to explain apart
    /// too, as with noise or a rough response.
    pub fn surprise(&self) -> f64 {
        let all = evidence(self.rounds, &self.greys);
        match all.split_last() {
            Some((last, earlier @ [_, ..])) => {
                let apart = Estimate::new(earlier).strain
                    + Estimate::new(std::slice::from_ref(last)).strain;
                let readings: usize = self.greys.iter().map(Vec::len).sum();
                let usual = f64::max(1.0, apart / readings as f64);
                (self.estimate.strain - apart) / last.greys.len() as f64 / usual
            }
            _ => 0.0,
        }
    }

    /// Predicts tables near the one of `round`. For that table it gives back what was measured.
    pub fn model(&self, round: usize) -> Model<'_> {
        let (taps, greys) = (&self.rounds[round].taps, &self.greys[round]);
        let through = |value: &dyn Fn(&Grey) -> f64| {
            Spline::new(greys.iter().map(|grey| (grey.level, value(grey))).collect())
        };
        let misfit = through(&|grey| grey.lightness - self.estimate.lightness(taps, grey.level));
        let slack = through(&|grey| grey.slack);
        let known = (0..self.wanted.len())
            .map(|level| level as f64)
            .map(|level| KnownGrey {
                place: self.estimate.place(level),
                misfit: misfit.at(level),
                slack: slack.at(level).max(0.0),
            });
        Model::new(
            self.chip,
            &self.response,
            known.collect(),
            self.wanted.clone(),
        )
    }

    /// The worst of the greys that `round` measured.
    pub fn worst_reading(&self, round: usize) -> Worst {
        let worst = |grey: &Grey| Worst {
            grey: grey.level.round() as u16,
            error: grey.error(),
        };
        self.greys[round].iter().map(worst).fold(
            Worst {
                grey: 0,
                error: 0.0,
            },
            Worst::or,
        )
    }

    /// The worst of all greys in `round`, with an estimate for those that it did not measure.
    pub fn worst(&self, round: usize) -> Worst {
        Worst::of(&self.model(round), &self.rounds[round].taps).or(self.worst_reading(round))
    }
}

fn evidence<'a>(rounds: &'a [Round], greys: &'a [Vec<Grey>]) -> Vec<Evidence<'a>> {
    let pairs = rounds.iter().zip(greys);
    pairs
        .map(|(round, greys)| Evidence {
            taps: &round.taps,
            greys,
        })
        .collect()
}

/// Whether the rounds are explained far better if the pattern's source squeezed each grey into video
/// levels. That shows only once the taps have moved, as greys that follow the wrong taps.
fn fits_video_levels(rounds: &[Round], greys: &[Vec<Grey>], as_stated: &Estimate) -> bool {
    // A sound unit's strain is about one for each reading, or less, and needs no other explanation.
    let readings: usize = greys.iter().map(Vec::len).sum();
    if rounds.len() < 2 || as_stated.strain <= readings as f64 {
        return false;
    }
    let squeeze = |greys: &Vec<Grey>| {
        let white = greys[greys.len() - 1].level;
        let squeezed = |grey: &Grey| Grey {
            level: (16.0 * white + (235.0 - 16.0) * grey.level) / 255.0,
            ..*grey
        };
        greys.iter().map(squeezed).collect()
    };
    let squeezed: Vec<Vec<Grey>> = greys.iter().map(squeeze).collect();
    Estimate::new(&evidence(rounds, &squeezed)).strain < as_stated.strain / 2.0
}

impl Worst {
    pub fn of(model: &Model<'_>, taps: &[Tap]) -> Self {
        let (grey, error) = model.worst(taps, |shade| shade.error);
        Self { grey, error }
    }

    /// The worse of the two.
    fn or(self, other: Self) -> Self {
        if other.error > self.error {
            other
        } else {
            self
        }
    }
}
