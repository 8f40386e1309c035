//! What the fit weighs against each other: the readings' misfits, and the roughness of the curves.
//! Each is divided by its usual size.

use nalgebra::{DMatrix, DVector};

use super::response::{KNOTS, UNKNOWNS, phase_of};
use super::{Estimate, Evidence, SHAPES};
use crate::gamma::target::{lightness, share_of_white};
use crate::tune::scale::Grey;

/// A colorimeter's noise, as a share of the light.
const NOISE: f64 = 0.003;
/// Uneven resistors add this many L* to a misfit, even near black, where the noise adds nothing.
const LEAST_DEVIATION: f64 = 0.08;
/// A reading this many deviations from black or white is surely not on a flat end.
const SURELY: f64 = 4.0;

/// The second difference of the response's unknowns at half phase. It is larger towards both ends,
/// where some panels have long tails.
const USUAL_BEND: f64 = 0.04;
/// The amount of the shape that suits a ladder to its panel is 0 for an even ladder and 1 for a suited
/// one. It changes little from one tap to the next, and no maker makes it negative.
const USUAL_SUITING: f64 = 2.0;
const USUAL_CHANGE_IN_SUITING: f64 = 0.3;
const USUAL_NEGATIVE_SUITING: f64 = 0.1;
/// The height of the longest sine in a ladder, as a share of the way between two taps.
const USUAL_BOW: f64 = 0.09;

impl Estimate {
    /// The misfits, and their derivatives by the unknowns.
    pub(super) fn misfits(&self, rounds: &[Evidence<'_>]) -> (DVector<f64>, DMatrix<f64>) {
        let between_taps = self.tap_levels[0]..=self.tap_levels[self.tap_levels.len() - 1];
        let readings = rounds.iter().flat_map(|round| {
            let greys = round
                .greys
                .iter()
                .filter(|grey| between_taps.contains(&grey.level));
            greys.map(|grey| (round.taps, grey))
        });
        let readings: Vec<_> = readings.collect();
        let count = readings.len() + self.ladder.len() / SHAPES;
        let mut misfits = DVector::zeros(count);
        let mut derivatives = DMatrix::zeros(count, UNKNOWNS + self.ladder.len());
        for (index, (taps, grey)) in readings.into_iter().enumerate() {
            let (level, segment) = (grey.level, self.locate(grey.level).0);
            let [from, to] = self.drives(taps, segment);
            let drive = from + (to - from) * self.place(level);
            let (misfit, by_drive) = self.misfit(grey, drive);
            misfits[index] = misfit;

            let by_place = by_drive * (to - from);
            let through_ladder =
                self.suited_place(level).1 * self.ladder[segment * SHAPES] * by_place;
            let by_response =
                through_ladder - self.response.gradient(self.response.phase(drive)) * by_drive;
            let by_ladder = self.shapes(level).map(|shape| shape * by_place);
            let mut row = derivatives.row_mut(index);
            row.columns_mut(0, UNKNOWNS)
                .copy_from_slice(by_response.as_slice());
            row.columns_mut(UNKNOWNS + segment * SHAPES, SHAPES)
                .copy_from_slice(&by_ladder);
        }
        for (index, suiting) in (0..count).rev().zip((0..self.ladder.len()).step_by(SHAPES)) {
            if self.ladder[suiting] < 0.0 {
                misfits[index] = self.ladder[suiting] / USUAL_NEGATIVE_SUITING;
                derivatives[(index, UNKNOWNS + suiting)] = 1.0 / USUAL_NEGATIVE_SUITING;
            }
        }
        (misfits, derivatives)
    }

    /// The misfit of a grey that has this drive, and its derivative by the drive.
    fn misfit(&self, grey: &Grey, drive: f64) -> (f64, f64) {
        let noise = lightness(share_of_white(grey.lightness) * (1.0 + NOISE)) - grey.lightness;
        let deviation = noise.hypot(LEAST_DEVIATION).hypot(grey.slack);
        let phase = self.response.phase(drive);
        // Beyond either end the response is flat, so nothing would pull a grey out of there. For a
        // grey that does not read like that end, the response goes on with the slope at its reading.
        let beyond = drive - self.response.drive(phase);
        let read = share_of_white(grey.lightness + SURELY * deviation * beyond.signum());
        let at = match beyond.abs() > 1e-9 {
            true => phase_of((read - self.black) / (1.0 - self.black)),
            false => phase,
        };
        let by_phase = (self.lightness_at(at + 1e-6) - self.lightness_at(at - 1e-6)) / 2e-6;
        let by_drive = by_phase / self.response.slope(at);
        let misfit = self.lightness_at(phase) - grey.lightness + beyond * by_drive;
        (misfit / deviation, by_drive / deviation)
    }
}

/// Each row is a sum of unknowns that is small in a usual unit.
pub fn roughness(segments: usize) -> DMatrix<f64> {
    let mut rows = Vec::new();
    let mut add = |terms: &[(usize, f64)], usual: f64| {
        let mut row = DVector::zeros(UNKNOWNS + segments * SHAPES);
        terms
            .iter()
            .for_each(|&(unknown, weight)| row[unknown] = weight / usual);
        rows.push(row);
    };
    for knot in 1..KNOTS - 1 {
        let phase = knot as f64 / (KNOTS - 1) as f64;
        let usual = USUAL_BEND / (4.0 * phase * (1.0 - phase)).powf(2.5);
        add(&[(knot, 1.0), (knot + 1, -2.0), (knot + 2, 1.0)], usual);
    }
    for suiting in (0..segments).map(|segment| UNKNOWNS + segment * SHAPES) {
        add(&[(suiting, 1.0)], USUAL_SUITING);
        if suiting > UNKNOWNS {
            add(
                &[(suiting, 1.0), (suiting - SHAPES, -1.0)],
                USUAL_CHANGE_IN_SUITING,
            );
        }
        for sine in 1..SHAPES {
            add(
                &[(suiting + sine, 1.0)],
                USUAL_BOW / (sine as f64).powf(1.5),
            );
        }
    }
    DMatrix::from_columns(&rows).transpose()
}
