//! Loads an 18-point gamma table into each of two chained EL5525s, and checks the chain.
//!
//! VSD must never be above VS, so it must not come from the Pico: the README has a safe circuit.
#![no_std]
#![no_main]

use defmt::{error, info, unwrap};
use display_chips::el5525::{Chain, Channel, Code, References, SPI_MODE};
use display_chips::gamma::RefreshClock;
use display_chips::{Voltage, constant};
use display_chips_pico::{Pico, halt};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{OutputPin, PinState};
use embedded_hal_bus::spi::ExclusiveDevice;
use rp2040_hal::gpio::FunctionSpi;

const REFS: References = constant!(References::new(
    Voltage::from_volts(2),
    Voltage::from_volts(13)
));

/// Synthetic curves for two panels, from OUTA to OUTR. A voltage outside `REFS` fails the build.
const TABLES: [[Code; 18]; 2] = [
    constant!(REFS.codes(&Voltage::from_millivolts_each([
        12_500, 11_600, 11_100, 10_600, 10_100, 9_700, 9_300, 8_900, 8_000, // above VCOM
        7_000, 6_100, 5_700, 5_300, 4_900, 4_400, 3_900, 3_400, 2_500, // below it
    ]))),
    constant!(REFS.codes(&Voltage::from_millivolts_each([
        12_000, 11_200, 10_750, 10_300, 9_850, 9_500, 9_150, 8_750, 7_900, // above VCOM
        7_100, 6_250, 5_850, 5_500, 5_150, 4_700, 4_250, 3_800, 3_000, // below it
    ]))),
];

#[rp2040_hal::entry]
fn main() -> ! {
    let pico = Pico::start();
    let (pins, mut delay) = (pico.pins, pico.delay);
    let mut done = pins.gpio25.into_push_pull_output_in_state(PinState::Low);
    // Any rise of ENA commits a word, so it must never start low.
    let ena = pins.gpio17.into_push_pull_output_in_state(PinState::High);
    let sdo = pins.gpio16.into_function::<FunctionSpi>();
    let sclk = pins.gpio18.into_function::<FunctionSpi>();
    let sdi = pins.gpio19.into_function::<FunctionSpi>();
    let bus = pico.spi0.start((sdi, sdo, sclk), SPI_MODE);
    let Ok(spi) = ExclusiveDevice::new_no_delay(bus, ena);

    let mut chain = Chain::new(spi);
    // USB may come before VS, and chips without power lose what they are sent.
    while let Err(fault) = chain.check_link(&TABLES.map(|table| (Channel::A, table[0]))) {
        error!("switch VS on, or check the chain's wiring: {}", fault);
        delay.delay_ms(100);
    }
    unwrap!(chain.set_all(&TABLES));
    RefreshClock::INTERNAL.wait_settled(REFS.high(), &mut delay);

    info!("both gamma tables have settled");
    let Ok(()) = done.set_high();
    halt()
}
