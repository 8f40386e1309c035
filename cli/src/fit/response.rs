//! The library's fit of a sweep, as a smooth curve, and advice where the light turns back.

use anyhow::{Result, anyhow};
use display_chips::Voltage;
use display_chips::gamma::{CurveError, Panel};

use crate::gamma::{chip::volts, spline::Spline};

/// The brightest reading becomes this, so that every unit of light gives the library the same points.
const FULL_SCALE: f64 = 1e9;
/// The light turns back if it reverses by this share of its range.
const TURN: f64 = 0.1;
/// A thick cell's light rises and falls a few times, in fringes that each span several readings. More
/// or narrower turns come from a faulty sensor.
const MOST_TURNS: usize = 8;
const LEAST_READINGS_PER_TURN: usize = 4;

type Point = (Voltage, f64);

pub struct Response {
    /// Light against drive, in volts.
    pub curve: Spline,
    /// The drives at its two ends.
    pub stretch: [Voltage; 2],
    /// The drives at which the light turns back.
    pub turns: Vec<Voltage>,
}

/// `points` are by rising drive.
pub fn fit(points: &[Point]) -> Result<Response> {
    try_fit(points).map_err(|error| explain(error, points))
}

fn try_fit(points: &[Point]) -> Result<Response, CurveError> {
    let unit = points.iter().map(|point| point.1).fold(0.0, f64::max) / FULL_SCALE;
    let counts = points
        .iter()
        .map(|&(drive, light)| (drive, (light / unit).round() as u32));
    let mut counts: Vec<_> = counts.collect();
    let fitted = Panel::fit(&mut counts, u16::MAX)?.points();
    let curve = fitted
        .iter()
        .map(|&(drive, count)| (volts(drive), f64::from(count) * unit));
    Ok(Response {
        curve: Spline::new(curve.collect()),
        stretch: [fitted[0].0, fitted[fitted.len() - 1].0],
        turns: turns(points).iter().map(|&turn| points[turn].0).collect(),
    })
}

fn explain(error: CurveError, points: &[Point]) -> anyhow::Error {
    let turns = turns(points);
    if turns.is_empty() || !matches!(error, CurveError::TooNoisy | CurveError::TurnsBack { .. }) {
        return error.into();
    }
    let bounds = [&[0], &turns[..], &[points.len() - 1]].concat();
    let stretches = bounds
        .windows(2)
        .filter_map(|pair| try_fit(&points[pair[0]..=pair[1]]).ok());
    let range = |response: &Response| {
        let [first, last] = response.curve.ends();
        (first.1 - last.1).abs()
    };
    let Some(widest) = stretches.max_by(|a, b| range(a).total_cmp(&range(b))) else {
        return error.into();
    };
    let places: Vec<Voltage> = turns.iter().map(|&turn| points[turn].0).collect();
    let [from, to] = widest.stretch.map(volts);
    anyhow!(
        "{}. If the panel really does that, choose a stretch: --from {from} --to {to} has the \
         widest range of light",
        turns_back_at(&places)
    )
}

pub fn turns_back_at(drives: &[Voltage]) -> String {
    let places: Vec<String> = drives.iter().map(Voltage::to_string).collect();
    format!(
        "the light turns back at {}, and a table can use only one rise or fall",
        places.join(", ")
    )
}

/// The indices of the peaks and troughs, if they can be a cell's fringes.
fn turns(points: &[Point]) -> Vec<usize> {
    let light = |index: usize| points[index].1;
    let all = (0..points.len()).map(light);
    let least_turn = TURN * (all.clone().fold(0.0, f64::max) - all.fold(f64::MAX, f64::min));
    let mut turns = Vec::new();
    let (mut farthest, mut rising) = (0, None);
    for index in 0..points.len() {
        let change = light(index) - light(farthest);
        if rising == Some(change > 0.0) {
            farthest = index;
        } else if change.abs() > least_turn {
            turns.extend(rising.map(|_| farthest));
            (farthest, rising) = (index, Some(change > 0.0));
        }
    }
    if turns.len() > MOST_TURNS.min(points.len() / LEAST_READINGS_PER_TURN) {
        turns.clear();
    }
    turns
}
