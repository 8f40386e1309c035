//! What the gamma commands share: the chip, the targets, and the choice of the taps' codes.

pub mod chip;
pub mod model;
pub mod optimise;
pub mod plot;
pub mod spline;
pub mod target;
