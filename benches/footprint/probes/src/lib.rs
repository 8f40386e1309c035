//! The probes. Each sets something up, and then hands one function to [`host::measure`].
//!
//! `ours` calls display-chips, `floor` is the best plain code for the same wire sequence, and the
//! others are named after the peer that they call.
#![no_std]

pub mod conversion;
pub mod duplex;
pub mod flicker;
pub mod futures;
pub mod gamma_chain;
pub mod gamma_channel;
pub mod gamma_fit;
pub mod gamma_record;
pub mod gamma_table;
pub mod hal;
pub mod host;
pub mod leds;
pub mod palette;
pub mod palette_bus;
pub mod ram;
pub mod scan;
pub mod sign;
pub mod vcom;
pub mod vcom_start;

/// Out of line and with an effect, so that any panic path leaves a symbol behind.
#[panic_handler]
#[inline(never)]
fn panic(_: &core::panic::PanicInfo) -> ! {
    host::fail()
}
