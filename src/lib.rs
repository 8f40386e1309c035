//! Drivers for the support chips of a display.
#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "sim")]
extern crate std;

pub mod el920x;
pub mod mx82c171;
#[cfg(feature = "sim")]
pub mod sim;
