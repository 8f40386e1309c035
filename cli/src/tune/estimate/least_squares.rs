//! Nonlinear least squares, by the method of Levenberg and Marquardt.

use nalgebra::{DMatrix, DVector};

const MOST_STEPS: usize = 200;
/// The misfits are in standard deviations, so a smaller gain in their squares means nothing.
const LEAST_GAIN: f64 = 1e-3;
const FIRST_DAMPING: f64 = 1.0;
const MOST_DAMPING: f64 = 1e9;

/// The unknowns `u` that make |misfits(u)|² + |roughness · u|² least, and that least sum.
/// `misfits` also gives their derivatives, a row for each.
pub fn minimise(
    mut unknowns: DVector<f64>,
    roughness: &DMatrix<f64>,
    misfits: impl Fn(&DVector<f64>) -> (DVector<f64>, DMatrix<f64>),
) -> (DVector<f64>, f64) {
    let stiffness = roughness.transpose() * roughness;
    let evaluate = |unknowns: &DVector<f64>| {
        let (misfits, derivatives) = misfits(unknowns);
        let cost = misfits.norm_squared() + unknowns.dot(&(&stiffness * unknowns));
        (cost, misfits, derivatives)
    };
    let (mut cost, mut misfits, mut derivatives) = evaluate(&unknowns);
    let mut damping = FIRST_DAMPING;
    for _ in 0..MOST_STEPS {
        let transposed = derivatives.transpose();
        let mut curvature = &transposed * &derivatives + &stiffness;
        curvature.set_diagonal(&curvature.diagonal().add_scalar(damping));
        let uphill = transposed * &misfits + &stiffness * &unknowns;
        let next = curvature
            .cholesky()
            .map(|factors| &unknowns - factors.solve(&uphill));
        let better = next.map(|next| (evaluate(&next), next));
        match better.filter(|((next_cost, ..), _)| *next_cost < cost) {
            Some((found, next)) => {
                let gain = cost - found.0;
                ((cost, misfits, derivatives), unknowns) = (found, next);
                if gain < LEAST_GAIN && damping < FIRST_DAMPING {
                    break;
                }
                damping /= 4.0;
            }
            None if damping > MOST_DAMPING => break,
            None => damping *= 8.0,
        }
    }
    (unknowns, cost)
}
