//! The SPI peripheral.

#[cfg(feature = "async")]
mod asynchronous;
mod bus;
mod controller;
mod device;

pub use bus::SpiBus;
pub use device::SpiDevice;
