//! Nets, and the devices that they wake: what every simulator runs on.

mod device;
mod judge;
mod net;
mod processor;
mod random;
mod signal;
mod waveform;
mod world;

pub(super) use device::{Device, DeviceId, Edge, Handle};
pub(super) use net::NetId;
pub(super) use processor::Halt;
pub(super) use random::Random;
pub(super) use signal::Signal;
pub(super) use world::World;

/// The time of an event that will not come, or the age of one that never came.
pub(super) const NEVER: u64 = u64::MAX;

pub(super) const NS_PER_SECOND: u64 = 1_000_000_000;
