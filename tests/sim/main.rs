//! The simulators against the datasheets, with no driver involved.
#![cfg(feature = "sim")]

#[cfg(feature = "async")]
mod asynchronous;
mod bench;
mod board;
mod el920x;
mod gamma;
mod light;
mod max6978;
mod mx82c171;
mod real_world;
mod replay;
mod rules;
mod shared_bus;
mod spi;
mod waveforms;
