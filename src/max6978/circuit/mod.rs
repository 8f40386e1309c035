//! Designing the circuit around a chip.

pub(super) mod current;
pub(super) mod heat;
