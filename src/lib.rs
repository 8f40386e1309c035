//! Drivers for the support chips of a display.
#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![warn(
    missing_debug_implementations,
    missing_docs,
    unnameable_types,
    unreachable_pub
)]
#![warn(
    clippy::expect_used,
    clippy::float_arithmetic,
    clippy::panic,
    clippy::unwrap_used
)]

#[cfg(feature = "sim")]
extern crate std;

mod clock;
mod input;
mod link;
mod math;
mod pin;
mod thermal;
mod units;

pub mod el5525;
pub mod el5625;
pub mod el920x;
pub mod gamma;
pub mod max6978;
pub mod mx82c171;
#[cfg(feature = "sim")]
#[allow(
    clippy::expect_used,
    clippy::float_arithmetic,
    clippy::panic,
    clippy::unwrap_used,
    reason = "the simulators run on a host"
)]
pub mod sim;

pub use clock::Instant;
pub use input::InputError;
pub use link::LinkError;
pub use pin::NoPin;
pub use units::{
    Current, Duration, Frequency, Power, Resistance, Temperature, ThermalResistance, Voltage,
};
