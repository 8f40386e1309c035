//! Nonlinear least squares, by the method of Levenberg and Marquardt.

use nalgebra::{DMatrix, DVector};

const MOST_STEPS: usize = 200;
/// The misfits are in standard deviations, so a smaller gain in their squares means nothing.
const LEAST_GAIN: f64 = 1e-2;
const FIRST_DAMPING: f64 = 1.0;
const MOST_DAMPING: f64 = 1e9;

/// The weight of the roughness in each stage of a search. One search begins with stiff curves, which
/// find the broad shape. The other begins with slack ones, which can follow every reading.
const FROM_STIFF: &[f64] = &[400.0, 20.0, 1.0];
const FROM_SLACK: &[f64] = &[0.05, 1.0];

/// The misfits at some unknowns, and their derivatives with a row for each misfit.
type Misfits<'a> = &'a dyn Fn(&DVector<f64>) -> (DVector<f64>, DMatrix<f64>);

/// The unknowns `u` that make |misfits(u)|² + |roughness · u|² least, and that least sum. A search
/// can end in a false minimum, so one starts from zero, and another from `guess`.
pub fn minimise(
    guess: DVector<f64>,
    roughness: &DMatrix<f64>,
    misfits: Misfits<'_>,
) -> (DVector<f64>, f64) {
    let stiffness = roughness.transpose() * roughness;
    let search = |start: DVector<f64>, stages: &[f64]| {
        stages.iter().fold((start, 0.0), |(unknowns, _), &weight| {
            descend(unknowns, &(&stiffness * weight), weight, misfits)
        })
    };
    let from_zero = search(DVector::zeros(guess.len()), FROM_STIFF);
    let from_guess = search(guess, FROM_SLACK);
    if from_guess.1 < from_zero.1 {
        from_guess
    } else {
        from_zero
    }
}

fn descend(
    mut unknowns: DVector<f64>,
    stiffness: &DMatrix<f64>,
    weight: f64,
    misfits: Misfits<'_>,
) -> (DVector<f64>, f64) {
    let evaluate = |unknowns: &DVector<f64>| {
        let (misfits, derivatives) = misfits(unknowns);
        let cost = misfits.norm_squared() + unknowns.dot(&(stiffness * unknowns));
        (cost, misfits, derivatives)
    };
    let (mut cost, mut misfits, mut derivatives) = evaluate(&unknowns);
    let mut damping = FIRST_DAMPING * weight;
    for _ in 0..MOST_STEPS {
        let transposed = derivatives.transpose();
        let mut curvature = &transposed * &derivatives + stiffness;
        curvature.set_diagonal(&curvature.diagonal().add_scalar(damping));
        let uphill = transposed * &misfits + stiffness * &unknowns;
        let next = curvature
            .cholesky()
            .map(|factors| &unknowns - factors.solve(&uphill));
        let better = next.map(|next| (evaluate(&next), next));
        match better.filter(|((next_cost, ..), _)| *next_cost < cost) {
            Some((found, next)) => {
                let gain = cost - found.0;
                ((cost, misfits, derivatives), unknowns) = (found, next);
                if gain < LEAST_GAIN * weight.max(1.0 / weight) && damping < FIRST_DAMPING * weight
                {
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
