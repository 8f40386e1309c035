//! The taps' codes that make the worst of all greys least.
//!
//! A grey depends only on the two taps beside it. So among a few candidates for each tap, the best
//! table is a cheapest path from black to white. The candidates close in until they are one code apart.

use std::ops::RangeInclusive;

use super::chip::{Tap, is_in_order, is_normally_white};
use super::model::Model;

/// The distance between a tap's candidates in each pass, in spans.
const STRIDES: [i32; 4] = [27, 9, 3, 1];
/// How many candidates a tap has on each side of its present codes.
const CANDIDATES: i32 = 3;
/// Between two taps the error is smooth, so this many greys show its peak.
const GREYS_JUDGED: u16 = 32;

/// How a tap may move.
pub struct Freedom {
    /// In volts.
    pub centre: f64,
    pub spans: RangeInclusive<u16>,
}

/// The errors of the greys between two taps, in L*.
#[derive(Clone, Copy)]
struct Errors {
    worst: f64,
    squares: f64,
}

/// Moves all but the first and the last of `taps`. They must be in order.
pub fn optimise(model: &Model<'_>, mut taps: Vec<Tap>, freedoms: &[Freedom]) -> Vec<Tap> {
    let mut cost = (f64::INFINITY, f64::INFINITY);
    for stride in STRIDES {
        loop {
            let (new_cost, new_taps) =
                best_among(model, &candidates(model, &taps, freedoms, stride));
            if new_cost >= cost {
                break;
            }
            (cost, taps) = (new_cost, new_taps);
        }
    }
    taps
}

fn candidates(model: &Model<'_>, taps: &[Tap], freedoms: &[Freedom], stride: i32) -> Vec<Vec<Tap>> {
    let chip = model.chip;
    let mut all: Vec<Vec<Tap>> = taps.iter().map(|&tap| vec![tap]).collect();
    for index in 1..taps.len() - 1 {
        let (tap, Freedom { centre, spans }) = (taps[index], &freedoms[index]);
        let offsets = (-CANDIDATES..=CANDIDATES).filter(|&offset| offset != 0);
        let near = offsets.filter_map(|n| u16::try_from(i32::from(tap.span()) + n * stride).ok());
        // From a flat part of the response, no small move gains anything.
        let wanted = near.chain([chip.span(model.ideal_drive(tap.grey))]);
        let allowed = wanted.map(|span| span.clamp(*spans.start(), *spans.end()));
        all[index].extend(allowed.map(|span| chip.tap(tap.grey, *centre, chip.drive(span))));
    }
    all
}

/// The table whose worst grey is least, with that error and its sum of squares. Most taps do not
/// affect the worst grey, so the least sum of squares decides their codes.
fn best_among(model: &Model<'_>, candidates: &[Vec<Tap>]) -> ((f64, f64), Vec<Tap>) {
    let normally_white =
        is_normally_white(&[candidates[0][0], candidates[candidates.len() - 1][0]]);
    // A column driver forbids equal references, so no move may bring two together.
    let touch = |a: Tap, b: Tap| a.upper == b.upper || a.lower == b.lower;
    let links = candidates.windows(2).map(|pair| {
        let may_touch = touch(pair[0][0], pair[1][0]);
        let between = |from: Tap, to: Tap| {
            let is_allowed =
                is_in_order(from, to, normally_white) && (may_touch || !touch(from, to));
            is_allowed.then(|| errors(model, from, to))
        };
        let into = |&to: &Tap| pair[0].iter().map(|&from| between(from, to)).collect();
        pair[1].iter().map(into).collect()
    });
    let links: Vec<Links> = links.collect();

    let (worst, _) = cheapest_path(&links, |cost, errors| cost.max(errors.worst));
    let (squares, path) = cheapest_path(&links, |cost, errors| match errors.worst <= worst {
        true => cost + errors.squares,
        false => f64::INFINITY,
    });
    let taps = candidates.iter().zip(path).map(|(taps, index)| taps[index]);
    ((worst, squares), taps.collect())
}

fn errors(model: &Model<'_>, from: Tap, to: Tap) -> Errors {
    let step = (to.grey - from.grey).div_ceil(GREYS_JUDGED);
    let (mut worst, mut squares) = (0.0_f64, 0.0);
    for grey in (from.grey..to.grey).step_by(step.into()) {
        let error = model.error(from, to, grey);
        worst = worst.max(error.abs());
        squares += error * error * f64::from(step);
    }
    Errors { worst, squares }
}

/// For each candidate of a tap, the errors from each candidate of the tap before, if in order.
type Links = Vec<Vec<Option<Errors>>>;

/// The least cost from the first tap to the last, and the candidate that it takes at each tap.
fn cheapest_path(links: &[Links], add: impl Fn(f64, Errors) -> f64) -> (f64, Vec<usize>) {
    let mut paths = vec![(0.0, vec![0])];
    for links in links {
        let extend = |(index, links): (usize, &Vec<Option<Errors>>)| {
            let ways = paths.iter().zip(links);
            let ways = ways.filter_map(|((cost, path), &link)| Some((add(*cost, link?), path)));
            let cheapest = ways.min_by(|a, b| a.0.total_cmp(&b.0));
            cheapest.map_or((f64::INFINITY, Vec::new()), |(cost, path)| {
                (cost, [path, &[index][..]].concat())
            })
        };
        paths = links.iter().enumerate().map(extend).collect();
    }
    paths.swap_remove(0)
}
