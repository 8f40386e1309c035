//! The microcontroller's side of the board, behind the embedded-hal traits.

mod delay;
#[cfg(feature = "async")]
mod pending;
mod pin;
mod pwm;
mod spi;
mod vertical_blank;

pub use delay::{Delay, HalDelay};
pub use pin::Pin;
pub use pwm::Pwm;
pub use spi::{Miso, SpiBus, SpiDevice};
pub use vertical_blank::VerticalBlank;
