//! The emulated Pico, wired to the simulated chips. `emulate` and `footprint` both run on it.

mod bench;
mod emulator;
mod firmware;
mod log;
mod terminal;
mod wiring;

pub use bench::Bench;
pub use emulator::{Event, Job, PadState, install};
pub use firmware::{FLASH, Firmware};
pub use terminal::Action;
