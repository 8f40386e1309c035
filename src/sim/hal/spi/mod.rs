//! The SPI peripheral.

#[cfg(feature = "async")]
mod asynchronous;
mod bus;
mod controller;
mod device;
mod miso;
mod sharing;
mod stand_in;

pub use bus::SpiBus;
pub use device::SpiDevice;
pub use miso::Miso;
