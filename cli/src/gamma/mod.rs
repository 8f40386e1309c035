//! What `fit` and `tune` share: the chip, the targets, and the choice of a table.

pub mod chip;
pub mod listing;
pub mod model;
pub mod optimise;
pub mod plot;
pub mod spline;
pub mod target;
