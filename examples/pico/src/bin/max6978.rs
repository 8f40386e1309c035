//! A running light on two chained MAX6978s. It reports open LEDs, and steps over them.
#![no_std]
#![no_main]

use defmt::{error, unwrap, warn};
use display_chips::max6978::{Led, Max6978, SPI_MODE};
use display_chips_pico::{Pico, halt};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{OutputPin, PinState};
use rp2040_hal::gpio::FunctionSpi;

const CHIPS: usize = 2;

/// Each step also feeds the chips' watchdog, so keep it under 500 ms.
const STEP_MS: u32 = 40;

#[rp2040_hal::entry]
fn main() -> ! {
    let pico = Pico::start();
    let (pins, mut delay) = (pico.pins, pico.delay);
    let mut warning = pins.gpio25.into_push_pull_output_in_state(PinState::Low);
    let oe = pins.gpio20.into_push_pull_output_in_state(PinState::High);
    let le = pins.gpio17.into_push_pull_output_in_state(PinState::Low);
    let dout = pins.gpio16.into_function::<FunctionSpi>();
    let clk = pins.gpio18.into_function::<FunctionSpi>();
    let din = pins.gpio19.into_function::<FunctionSpi>();
    let bus = pico.spi0.start((din, dout, clk), SPI_MODE);

    let mut leds = Max6978::new(bus, le).with_oe_pin(oe);
    unwrap!(leds.init(&mut delay));

    loop {
        let open = leds.find_open_leds(&mut delay).unwrap_or_else(|fault| {
            error!("check the chain's wiring: {}", fault);
            halt()
        });
        let Ok(()) = warning.set_state((!open.is_empty()).into());

        for chip in 0..CHIPS {
            for output in 0..8 {
                if open.iter().any(|led| led == Led::new(chip, output)) {
                    warn!("chip {} OUT{} is open", chip, output);
                    continue;
                }
                let mut frame = [0; CHIPS];
                frame[chip] = 1 << output;
                unwrap!(leds.write(&frame, &mut delay));
                delay.delay_ms(STEP_MS);
            }
        }
    }
}
