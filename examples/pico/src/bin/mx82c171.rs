//! Checks the link to an MX82C171, loads the VGA palette, and reads it back.
#![no_std]
#![no_main]

use core::convert::Infallible;

use defmt::{error, info};
use display_chips::constant;
use display_chips::mx82c171::{Error, Mx82c171, Palette, PixelClock};
use display_chips_pico::{Pico, PortBus, halt};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{OutputPin, PinState};

/// The oscillator on PCLK.
const PIXEL_CLOCK: PixelClock = constant!(PixelClock::from_hz(25_175_000));

#[rp2040_hal::entry]
fn main() -> ! {
    let pico = Pico::start();
    let (pins, mut delay) = (pico.pins, pico.delay);
    let mut verified = pins.gpio25.into_push_pull_output_in_state(PinState::Low);
    let bus = PortBus::new((
        pins.gpio0,
        pins.gpio1,
        pins.gpio2,
        pins.gpio3,
        pins.gpio4,
        pins.gpio5,
        pins.gpio6,
        pins.gpio7,
        pins.gpio8,
        pins.gpio9,
        pins.gpio10,
        pins.gpio11,
    ));

    match load(&mut Mx82c171::new(bus, PIXEL_CLOCK), &mut delay) {
        Ok(()) => {
            info!("all 256 colours read back as written");
            let Ok(()) = verified.set_high();
        }
        Err(fault) => error!("check the bus's wiring: {}", fault),
    }
    halt()
}

fn load(dac: &mut Mx82c171<PortBus>, delay: &mut impl DelayNs) -> Result<(), Error<Infallible>> {
    delay.delay_ms(10); // The oscillator on PCLK starts with the Pico.
    dac.init(delay)?;
    dac.check_link(delay)?;
    dac.write_colors(0, Palette::VGA.colors(), delay)?;
    dac.verify_colors(0, Palette::VGA.colors(), delay)
}
