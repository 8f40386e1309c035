//! Loads the VGA palette into an MX82C171 through a port-wide bus, and reads it back.
#![no_std]
#![no_main]

mod port_bus;

use defmt::{error, info, unwrap};
use display_chips::constant;
use display_chips::mx82c171::{Mx82c171, Palette, PixelClock};
use display_chips_pico::{Pico, halt};
use embedded_hal::digital::{OutputPin, PinState};

use port_bus::PortBus;

/// The oscillator on PCLK.
const PIXEL_CLOCK: PixelClock = constant!(PixelClock::from_hz(25_175_000));

#[rp2040_hal::entry]
fn main() -> ! {
    let pico = Pico::start();
    let (pins, mut delay) = (pico.pins, pico.delay);
    let mut verified = pins.gpio25.into_push_pull_output_in_state(PinState::Low);
    let data = [
        pins.gpio0.into_floating_input().into_dyn_pin(),
        pins.gpio1.into_floating_input().into_dyn_pin(),
        pins.gpio2.into_floating_input().into_dyn_pin(),
        pins.gpio3.into_floating_input().into_dyn_pin(),
        pins.gpio4.into_floating_input().into_dyn_pin(),
        pins.gpio5.into_floating_input().into_dyn_pin(),
        pins.gpio6.into_floating_input().into_dyn_pin(),
        pins.gpio7.into_floating_input().into_dyn_pin(),
    ];
    let control = [
        pins.gpio8
            .into_push_pull_output_in_state(PinState::Low)
            .into_dyn_pin(),
        pins.gpio9
            .into_push_pull_output_in_state(PinState::Low)
            .into_dyn_pin(),
        pins.gpio10
            .into_push_pull_output_in_state(PinState::High)
            .into_dyn_pin(),
        pins.gpio11
            .into_push_pull_output_in_state(PinState::High)
            .into_dyn_pin(),
    ];

    let mut dac = Mx82c171::new(PortBus::new(data, control), PIXEL_CLOCK);
    unwrap!(dac.init(&mut delay));
    unwrap!(dac.write_colors(0, Palette::VGA.colors(), &mut delay));

    match dac.verify_colors(0, Palette::VGA.colors(), &mut delay) {
        Ok(()) => {
            info!("all 256 colours read back as written");
            let Ok(()) = verified.set_high();
        }
        Err(fault) => error!("check the bus's wiring: {}", fault),
    }
    halt()
}
