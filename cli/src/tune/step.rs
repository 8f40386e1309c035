//! The best table that was measured, and the step from it to the next.

use super::unit::{Unit, Worst};
use crate::gamma::chip::Tap;
use crate::gamma::optimise::{Freedom, optimise};

/// A table is left alone if it is within this many L* at every measured grey.
const GOOD_ENOUGH: f64 = 0.5;
/// A gain of fewer L* than this is not worth another round.
const LEAST_GAIN: f64 = 0.2;
/// The rounds end when this many in a row have gained less than that.
const MOST_IDLE_ROUNDS: usize = 3;
/// A colorimeter's noise of 0.3 % alone can promise a gain of this many L*.
const GAIN_FROM_NOISE: f64 = 0.3;
/// A step may change a grey by this many times the worst error. Each step that fails halves that.
const REACH: f64 = 2.0;

pub struct Step {
    /// The round with the best table.
    pub best: usize,
    pub measured: Worst,
    /// A table that is worth another round, and its expected worst grey.
    pub next: Option<(Vec<Tap>, Worst)>,
}

/// `limit` is in L*.
pub fn choose(unit: &Unit<'_>, limit: Option<f64>) -> Step {
    let worsts: Vec<Worst> = (0..unit.rounds.len())
        .map(|round| unit.worst(round))
        .collect();
    // A table that was measured again is judged by its latest ramp, and not by its luckiest.
    let is_latest = |&round: &usize| {
        let later = &unit.rounds[round + 1..];
        later
            .iter()
            .all(|other| other.taps != unit.rounds[round].taps)
    };
    let by_error = |&a: &usize, &b: &usize| worsts[a].error.total_cmp(&worsts[b].error);
    let best = (0..worsts.len())
        .filter(is_latest)
        .min_by(by_error)
        .unwrap_or(0);
    let measured = worsts[best];

    let nearly_as_good = |worst: &Worst| worst.error < measured.error + LEAST_GAIN;
    let idle_rounds = worsts.len() - 1 - worsts.iter().position(nearly_as_good).unwrap_or(0);
    let is_over_limit = limit.is_some_and(|limit| measured.error > limit);
    // The taps alone can be on the target while the greys between them are far from it.
    let shows_ladder = unit.greys[best].len() > unit.rounds[best].taps.len();
    let is_good_enough =
        shows_ladder && unit.worst_reading(best).error <= GOOD_ENOUGH && !is_over_limit;
    if is_good_enough || idle_rounds >= MOST_IDLE_ROUNDS {
        return Step {
            best,
            measured,
            next: None,
        };
    }

    let (model, from) = (unit.model(best), &unit.rounds[best].taps);
    let failed_steps = (worsts.len() - 1 - best) as i32;
    let reach = REACH * measured.error * 0.5_f64.powi(failed_steps);
    let ideal = optimise(&model, from.clone(), &freedoms(unit, from, reach));
    let gain = |taps: &[Tap]| Worst::of(&model, from).error - Worst::of(&model, taps).error;
    let taps = damped(from, &ideal, gain(&ideal));
    let expected = Worst::of(&model, &taps);
    let reaches_limit = is_over_limit && limit.is_some_and(|limit| expected.error <= limit);
    let is_new = unit.rounds.iter().all(|round| round.taps != taps);
    // A coarse sensor can promise as much again as its own uncertainty at the worst grey.
    let greys = unit.greys[best].iter();
    let nearest_darker = greys.rev().find(|grey| grey.level <= measured.grey.into());
    let least_gain = LEAST_GAIN + nearest_darker.map_or(0.0, |grey| grey.slack);
    let is_worth_it = is_new && (gain(&ideal) >= least_gain || reaches_limit);
    Step {
        best,
        measured,
        next: is_worth_it.then_some((taps, expected)),
    }
}

/// Each tap may move so far that the greys on its steeper side change by about `reach`, in L*. Where
/// the response is flat, the tap's own grey would not stop it.
fn freedoms(unit: &Unit<'_>, taps: &[Tap], reach: f64) -> Vec<Freedom> {
    let lightness = |tap: Tap| unit.estimate.lightness(taps, tap.grey.into());
    let slope = |pair: &[Tap]| {
        let spans = pair[0].span().abs_diff(pair[1].span()).max(1);
        (lightness(pair[1]) - lightness(pair[0])) / f64::from(spans)
    };
    let freedom = |(index, &tap): (usize, &Tap)| {
        let around = &taps[index.saturating_sub(1)..taps.len().min(index + 2)];
        let most = (reach / around.windows(2).map(slope).fold(0.0, f64::max)).ceil() as u16;
        Freedom {
            centre: unit.chip.centre(tap),
            spans: tap.span().saturating_sub(most)..=tap.span().saturating_add(most),
        }
    };
    taps.iter().enumerate().map(freedom).collect()
}

/// Part of the way from `from` to `to`. The smaller the gain, the more of it is noise, which a
/// whole step would write into the table.
fn damped(from: &[Tap], to: &[Tap], gain: f64) -> Vec<Tap> {
    let share = gain.powi(2) / (gain.powi(2) + GAIN_FROM_NOISE.powi(2));
    let code = |from: u16, to: u16| {
        (f64::from(from) + (f64::from(to) - f64::from(from)) * share).round() as u16
    };
    let tap = |(from, to): (&Tap, &Tap)| Tap {
        grey: from.grey,
        upper: code(from.upper, to.upper),
        lower: code(from.lower, to.lower),
    };
    from.iter().zip(to).map(tap).collect()
}
