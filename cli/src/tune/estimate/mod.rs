//! The panel's response and the column driver's ladder, from all of a unit's rounds.
//!
//! The response gives L* from the drive. The ladder gives each grey's place between its two taps.
//! One least-squares fit finds the smoothest response and the most even ladder that explain every
//! reading. One ramp cannot tell a bend in the response from a bend in the ladder, so the two share
//! it. A second ramp can, because the response's bend stays at its drive when the taps move.

mod least_squares;
mod rise;

use std::ops::Range;

use nalgebra::{DMatrix, DVector};

use super::knob;
use super::scale::Grey;
use crate::gamma::chip::{Chip, Tap};
use crate::gamma::spline::Spline;
use crate::gamma::target::{lightness, share_of_white};
use rise::Rise;

/// The response has a knot about every 2 % of the drive.
const RESPONSE_KNOTS: usize = 48;
/// The ladder has about this many knots from black to white, and at least `LEAST_KNOTS` from one tap
/// to the next.
const LADDER_KNOTS: f64 = 32.0;
const LEAST_KNOTS: usize = 5;

/// One round, as the fit takes it.
pub struct Evidence<'a> {
    pub taps: &'a [Tap],
    pub greys: &'a [Grey],
}

pub struct Estimate {
    /// The grey level of each tap.
    tap_greys: Vec<f64>,
    /// The spans of the first tap and the last, which are the same in every round.
    ends: [f64; 2],
    /// L* at the first tap.
    darkest: f64,
    /// L* above `darkest`, from the first tap's drive to the last's.
    response: Rise,
    /// From each tap to the next.
    ladder: Vec<Rise>,
    /// The sum of squares that the fit could not remove.
    pub strain: f64,
}

/// Where each curve's unknowns are among all of them. The first unknown is `darkest`.
struct Layout {
    response: Range<usize>,
    ladder: Vec<Range<usize>>,
    count: usize,
}

impl Layout {
    fn new(taps: &[Tap]) -> Self {
        let all_greys = f64::from(taps[taps.len() - 1].grey - taps[0].grey);
        let mut count = 1 + RESPONSE_KNOTS;
        let next = |pair: &[Tap]| {
            let share = f64::from(pair[1].grey - pair[0].grey) / all_greys;
            let start = count;
            count += LEAST_KNOTS.max((share * LADDER_KNOTS) as usize + 1);
            start..count
        };
        let ladder = taps.windows(2).map(next).collect();
        Self {
            response: 1..1 + RESPONSE_KNOTS,
            ladder,
            count,
        }
    }

    /// Each row is a difference between neighbouring unknowns, in units of its usual size.
    fn roughness(&self) -> DMatrix<f64> {
        let mut rows = Vec::new();
        let mut add = |knots: &Range<usize>, weights: &[f64], usual: f64| {
            let order = weights.len() - 1;
            let scale = ((knots.len() - 1) as f64).powf(order as f64 - 0.5) / usual;
            for start in knots.start..knots.end - order {
                let mut row = DVector::zeros(self.count);
                row.rows_mut(start, weights.len()).copy_from_slice(weights);
                rows.push(row * scale);
            }
        };
        add(&self.response, &[1.0, -2.0, 1.0], knob("R2", 100.0));
        for (index, knots) in self.ladder.iter().enumerate() {
            let is_end = index == 0 || index == self.ladder.len() - 1;
            let e = if is_end { knob("END", 2.0) } else { 1.0 };
            add(knots, &[1.0, -1.0], knob("L1", 0.7) * e);
            add(knots, &[1.0, -2.0, 1.0], knob("L2", 3.0) * e);
        }
        DMatrix::from_columns(&rows).transpose()
    }
}

impl Estimate {
    pub fn new(rounds: &[Evidence<'_>]) -> Self {
        let (taps, layout) = (rounds[0].taps, Layout::new(rounds[0].taps));
        let with = |unknowns: &DVector<f64>| {
            let rise = |knots: &Range<usize>| Rise::new(&unknowns.as_slice()[knots.clone()]);
            Self {
                tap_greys: taps.iter().map(|tap| tap.grey.into()).collect(),
                ends: [taps[0], taps[taps.len() - 1]].map(|tap| tap.span().into()),
                darkest: unknowns[0],
                response: rise(&layout.response),
                ladder: layout.ladder.iter().map(rise).collect(),
                strain: 0.0,
            }
        };
        // A straight response, and an even ladder.
        let mut start = DVector::zeros(layout.count);
        start.as_mut_slice()[layout.response.clone()].fill(100_f64.ln());
        let misfits = |unknowns: &DVector<f64>| with(unknowns).misfits(rounds, &layout);
        let (unknowns, strain) = least_squares::minimise(start, &layout.roughness(), misfits);
        Self {
            strain,
            ..with(&unknowns)
        }
    }

    /// The L* of a grey level, which need not be whole, with these `taps`.
    pub fn lightness(&self, taps: &[Tap], level: f64) -> f64 {
        let (segment, _) = self.locate(level);
        let [from, to] = self.drives(taps, segment);
        self.darkest + self.response.at(from + (to - from) * self.place(level))
    }

    /// Where the ladder puts a grey level between its two taps, from 0 to 1.
    pub fn place(&self, level: f64) -> f64 {
        let (segment, even) = self.locate(level);
        self.ladder[segment].at(even) / self.ladder[segment].at(1.0)
    }

    /// The light against the drive in volts, where white has the light `white`.
    pub fn response(&self, chip: &Chip, white: f64) -> Spline {
        let count = 4 * RESPONSE_KNOTS;
        let point = |nth: usize| {
            let (x, [first, last]) = (nth as f64 / count as f64, self.ends);
            let light = white * share_of_white(self.darkest + self.response.at(x));
            ((first + (last - first) * x) * chip.drive(1), light)
        };
        Spline::new((0..=count).map(point).collect())
    }

    /// The index of the tap before a grey level, and the level's place on an even ladder.
    fn locate(&self, level: f64) -> (usize, f64) {
        let inner = &self.tap_greys[1..self.tap_greys.len() - 1];
        let segment = inner.partition_point(|&grey| grey < level);
        let (from, to) = (self.tap_greys[segment], self.tap_greys[segment + 1]);
        (segment, (level - from) / (to - from))
    }

    /// The drives of a tap and the next, from 0 at the first tap to 1 at the last.
    fn drives(&self, taps: &[Tap], segment: usize) -> [f64; 2] {
        let [first, last] = self.ends;
        [segment, segment + 1].map(|tap| (f64::from(taps[tap].span()) - first) / (last - first))
    }

    /// Each reading's distance from the curves in standard deviations, and its derivatives.
    fn misfits(&self, rounds: &[Evidence<'_>], layout: &Layout) -> (DVector<f64>, DMatrix<f64>) {
        let is_set_by_taps = |grey: &&Grey| (0.0..=1.0).contains(&self.locate(grey.level).1);
        let readings = rounds.iter().flat_map(|round| {
            let greys = round.greys.iter().filter(is_set_by_taps);
            greys.map(|grey| (round.taps, grey))
        });
        let readings: Vec<_> = readings.collect();
        let mut misfits = DVector::zeros(readings.len());
        let mut derivatives = DMatrix::zeros(readings.len(), layout.count);
        for (index, (taps, grey)) in readings.into_iter().enumerate() {
            let ((segment, even), place) = (self.locate(grey.level), self.place(grey.level));
            let [from, to] = self.drives(taps, segment);
            let drive = from + (to - from) * place;
            let (ladder, mut row) = (&self.ladder[segment], derivatives.row_mut(index));

            row[0] = 1.0;
            for (unknown, by_knot) in layout.response.clone().zip(self.response.gradient(drive)) {
                row[unknown] = by_knot;
            }
            let by_place = self.response.slope(drive) * (to - from) / ladder.at(1.0);
            let by_knots = ladder.gradient(even).zip(ladder.gradient(1.0));
            for (unknown, (part, whole)) in layout.ladder[segment].clone().zip(by_knots) {
                row[unknown] = by_place * (part - place * whole);
            }
            let deviation = deviation(grey);
            row /= deviation;
            misfits[index] = (self.lightness(taps, grey.level) - grey.lightness) / deviation;
        }
        (misfits, derivatives)
    }
}

/// The standard deviation of a reading, in L*.
fn deviation(grey: &Grey) -> f64 {
    let noise = lightness(share_of_white(grey.lightness) * (1.0 + 0.003)) - grey.lightness;
    noise.hypot(knob("FLOOR", 0.08)).hypot(grey.slack)
}
