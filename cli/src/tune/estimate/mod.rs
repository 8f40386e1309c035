//! The panel's response and the column driver's ladder, from all of a unit's rounds.
//!
//! The response gives the light from the drive. The ladder gives each grey's place between its two
//! taps. One least-squares fit finds the smoothest response and the plainest ladder that explain
//! every reading. One ramp can hardly tell a bend in the response from a bend in the ladder. A second
//! ramp can, because the response's bend stays at its drive when the taps move.

mod least_squares;
mod response;
mod weights;

use std::f64::consts::PI;

use nalgebra::DVector;

use super::scale::Grey;
use crate::gamma::chip::{Chip, Tap};
use crate::gamma::spline::Spline;
use crate::gamma::target::{lightness, share_of_white};
use response::{Gradient, KNOTS, Response, UNKNOWNS, phase_of, share_of};

/// From one tap to the next, the ladder is an even one plus this many shapes, each in an unknown
/// amount. The first shape suits the ladder to the panel, as its maker may have. The rest are sines.
const SHAPES: usize = 6;
/// The gamma for which makers curve their ladders.
const MAKERS_GAMMA: f64 = 2.2;

/// One round, as the fit takes it.
pub struct Evidence<'a> {
    pub taps: &'a [Tap],
    pub greys: &'a [Grey],
}

pub struct Estimate {
    /// The grey level of each tap.
    tap_levels: Vec<f64>,
    white_level: f64,
    /// The spans of the first tap and the last, which are the same in every round.
    ends: [f64; 2],
    /// As a share of white.
    black: f64,
    response: Response,
    /// The amounts of the shapes, from each tap to the next.
    ladder: Vec<f64>,
    /// The sum of squares that the fit could not remove.
    pub strain: f64,
}

impl Estimate {
    pub fn new(rounds: &[Evidence<'_>]) -> Self {
        let Evidence { taps, greys } = rounds[0];
        let with = |unknowns: &DVector<f64>| Self {
            tap_levels: taps.iter().map(|tap| tap.grey.into()).collect(),
            white_level: greys[greys.len() - 1].level,
            ends: [taps[0], taps[taps.len() - 1]].map(|tap| tap.span().into()),
            black: share_of_white(greys[0].lightness),
            response: Response::new(&unknowns.as_slice()[..UNKNOWNS]),
            ladder: unknowns.as_slice()[UNKNOWNS..].to_vec(),
            strain: 0.0,
        };
        let misfits = |unknowns: &DVector<f64>| with(unknowns).misfits(rounds);
        let roughness = weights::roughness(taps.len() - 1);
        let is_suiting = |unknown: usize| unknown >= UNKNOWNS && (unknown - UNKNOWNS) % SHAPES == 0;
        let suited = DVector::from_fn(roughness.ncols(), |unknown, _| {
            u8::from(is_suiting(unknown)).into()
        });
        let (unknowns, strain) = least_squares::minimise(suited, &roughness, &misfits);
        Self {
            strain,
            ..with(&unknowns)
        }
    }

    /// The L* of a grey level, which need not be whole, with these `taps`.
    pub fn lightness(&self, taps: &[Tap], level: f64) -> f64 {
        let [from, to] = self.drives(taps, self.locate(level).0);
        self.lightness_at(self.response.phase(from + (to - from) * self.place(level)))
    }

    /// Where the ladder puts a grey level between its two taps, from 0 to 1.
    pub fn place(&self, level: f64) -> f64 {
        let (segment, even) = self.locate(level);
        let amounts = self.ladder[segment * SHAPES..].iter();
        let shift: f64 = amounts
            .zip(self.shapes(level))
            .map(|(amount, shape)| amount * shape)
            .sum();
        even + shift
    }

    /// The light against the drive in volts, where white has the light `white`.
    pub fn response(&self, chip: &Chip, white: f64) -> Spline {
        let ([first, last], count) = (self.ends, 8 * KNOTS);
        let point = |nth: usize| {
            let phase = nth as f64 / count as f64;
            let span = first + (last - first) * self.response.drive(phase);
            (
                span * chip.drive(1),
                white * share_of_white(self.lightness_at(phase)),
            )
        };
        Spline::new((0..=count).map(point).collect())
    }

    fn lightness_at(&self, phase: f64) -> f64 {
        lightness(self.black + (1.0 - self.black) * share_of(phase))
    }

    /// The index of the tap before a grey level, and the level's place on an even ladder.
    fn locate(&self, level: f64) -> (usize, f64) {
        let inner = &self.tap_levels[1..self.tap_levels.len() - 1];
        let segment = inner.partition_point(|&tap| tap < level);
        let (from, to) = (self.tap_levels[segment], self.tap_levels[segment + 1]);
        (segment, ((level - from) / (to - from)).clamp(0.0, 1.0))
    }

    /// The drives of a tap and the next, from 0 at the first tap to 1 at the last.
    fn drives(&self, taps: &[Tap], segment: usize) -> [f64; 2] {
        let [first, last] = self.ends;
        [segment, segment + 1].map(|tap| (f64::from(taps[tap].span()) - first) / (last - first))
    }

    fn shapes(&self, level: f64) -> [f64; SHAPES] {
        let even = self.locate(level).1;
        std::array::from_fn(|shape| match shape {
            0 => self.suited_place(level).0 - even,
            _ => (shape as f64 * PI * even).sin(),
        })
    }

    /// A grey level's place on a ladder that suits this response, and the gradient of that place.
    fn suited_place(&self, level: f64) -> (f64, Gradient) {
        let ideal_drive = |level: f64| {
            let phase = phase_of((level / self.white_level).powf(MAKERS_GAMMA));
            match level {
                _ if level <= self.tap_levels[0] => (0.0, Gradient::zeros()),
                _ if level >= self.tap_levels[self.tap_levels.len() - 1] => {
                    (1.0, Gradient::zeros())
                }
                _ => (self.response.drive(phase), self.response.gradient(phase)),
            }
        };
        let (segment, even) = self.locate(level);
        let [from, here, to] = [
            self.tap_levels[segment],
            level,
            self.tap_levels[segment + 1],
        ]
        .map(ideal_drive);
        let (place, width) = ((here.0 - from.0) / (to.0 - from.0), to.0 - from.0);
        match width > 0.0 {
            true if (0.0..=1.0).contains(&place) => (
                place,
                (here.1 - from.1 * (1.0 - place) - to.1 * place) / width,
            ),
            true => (place.clamp(0.0, 1.0), Gradient::zeros()),
            false => (even, Gradient::zeros()),
        }
    }
}
