//! The panel's response, as the drive that gives each phase.
//!
//! A liquid-crystal cell passes sin² of its phase, which here runs from 0 at black to 1 at white.
//! The drive is a smooth function of the phase even where the light has a sharp threshold. Drives
//! run from 0 at the first tap to 1 at the last.

use std::f64::consts::FRAC_PI_2;

pub const KNOTS: usize = 32;
/// The drive at which the light leaves black, and then the logarithm of the slope at each knot. So
/// no value of the unknowns can make the response turn back.
pub const UNKNOWNS: usize = 1 + KNOTS;
const WIDTH: f64 = 1.0 / (KNOTS - 1) as f64;

/// Derivatives by each unknown.
pub type Gradient = nalgebra::SVector<f64, UNKNOWNS>;

/// The phase that gives a share of the light from black to white.
pub fn phase_of(share: f64) -> f64 {
    share.clamp(0.0, 1.0).sqrt().asin() / FRAC_PI_2
}

pub fn share_of(phase: f64) -> f64 {
    (phase * FRAC_PI_2).sin().powi(2)
}

/// Between two knots the slope is a straight line.
pub struct Response {
    slopes: Vec<f64>,
    drives: Vec<f64>,
}

impl Response {
    pub fn new(unknowns: &[f64]) -> Self {
        let slopes: Vec<f64> = unknowns[1..].iter().map(|log| log.exp()).collect();
        let mut drives = vec![unknowns[0]];
        for (knot, pair) in slopes.windows(2).enumerate() {
            drives.push(drives[knot] + (pair[0] + pair[1]) / 2.0 * WIDTH);
        }
        Self { slopes, drives }
    }

    pub fn drive(&self, phase: f64) -> f64 {
        let (knot, part) = locate(phase);
        self.drives[knot] + (self.slopes[knot] + self.slope(phase)) / 2.0 * part * WIDTH
    }

    /// The drive's derivative by the phase.
    pub fn slope(&self, phase: f64) -> f64 {
        let (knot, part) = locate(phase);
        self.slopes[knot] + (self.slopes[knot + 1] - self.slopes[knot]) * part
    }

    /// The inverse of [`drive`](Self::drive). Beyond either end the panel stays black or white.
    pub fn phase(&self, drive: f64) -> f64 {
        let knot = self.drives[1..KNOTS - 1].partition_point(|&at_knot| at_knot < drive);
        let beyond = (drive.min(self.drives[KNOTS - 1]) - self.drives[knot]).max(0.0) / WIDTH;
        let (slope, change) = (self.slopes[knot], self.slopes[knot + 1] - self.slopes[knot]);
        let slope_there = (slope * slope + 2.0 * change * beyond).max(0.0).sqrt();
        (knot as f64 + 2.0 * beyond / (slope + slope_there)) * WIDTH
    }

    /// The gradient of the drive at `phase`.
    pub fn gradient(&self, phase: f64) -> Gradient {
        // The area, up to `to`, under a triangle of height 1 that stands from -1 to 1.
        let area = |to: f64| {
            let to = to.clamp(-1.0, 1.0);
            0.5 + to - to * to.abs() / 2.0
        };
        Gradient::from_fn(|unknown, _| match unknown.checked_sub(1) {
            None => 1.0,
            Some(knot) => {
                let weight = area(phase / WIDTH - knot as f64) - area(-(knot as f64));
                self.slopes[knot] * WIDTH * weight
            }
        })
    }
}

/// The knot before `phase`, and how far `phase` is on the way to the next.
fn locate(phase: f64) -> (usize, f64) {
    let knot = ((phase / WIDTH) as usize).min(KNOTS - 2);
    (knot, phase / WIDTH - knot as f64)
}
