//! The MX82C171.

#[path = "../common/mod.rs"]
mod common;

mod circuit;
#[cfg(feature = "sim")]
mod faults;
#[cfg(feature = "sim")]
mod iterators;
#[cfg(feature = "sim")]
mod link;
#[cfg(feature = "sim")]
mod on_chip;
#[cfg(feature = "sim")]
mod other_boards;
mod palette;
#[cfg(feature = "sim")]
mod real_board;
#[cfg(feature = "sim")]
mod rig;
#[cfg(feature = "sim")]
mod update;
#[cfg(all(feature = "sim", feature = "async"))]
mod vblank;
mod wire;

use display_chips::mx82c171::{Color, PixelClock};

fn color(red: u8, green: u8, blue: u8) -> Color {
    Color::new(red, green, blue).unwrap()
}

fn clock(hz: u32) -> PixelClock {
    PixelClock::from_hz(hz).unwrap()
}

#[cfg(feature = "sim")]
const VGA_HZ: u32 = 25_175_000;
