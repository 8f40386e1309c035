//! Works out a gamma 2.2 table from a panel's measurements, and loads it and VCOM into an EL5625.
//!
//! VSD must never be above VS, so it must not come from the Pico: the README has a safe circuit.
#![no_std]
#![no_main]

use defmt::{error, info, unwrap};
use display_chips::el5625::{Channel, Code, Control, El5625, References, SPI_MODE};
use display_chips::gamma::{Curve, Gamma, Panel, RefreshClock};
use display_chips::{Voltage, constant};
use display_chips_pico::{Pico, halt};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{OutputPin, PinState};
use embedded_hal_bus::spi::ExclusiveDevice;
use rp2040_hal::gpio::FunctionSpi;

/// Transmission against the voltage across a pixel, for a synthetic panel that is normally white.
const MEASURED: [(Voltage, u32); 4] = [
    (Voltage::from_millivolts(500), 10_000),
    (Voltage::from_millivolts(2_000), 8_000),
    (Voltage::from_millivolts(3_000), 1_000),
    (Voltage::from_millivolts(5_000), 0),
];
/// The grey level at each tap of the column driver.
const TAPS: [u16; 9] = [0, 16, 32, 64, 128, 192, 224, 240, 255];
const CENTRE: Voltage = Voltage::from_millivolts(7_500);
/// Below the centre, by the drop in a pixel's voltage as its transistor turns off.
const VCOM: Voltage = Voltage::from_millivolts(7_200);

// The compiler does all of this, and only the 18 codes reach the flash.
const REFS: References = constant!(References::new(
    Voltage::from_volts(2),
    Voltage::from_volts(13)
));
const PANEL: Panel = constant!(Panel::new(&MEASURED, 255));
const GAMMA: Gamma = constant!(Gamma::from_thousandths(2_200));
const CURVE: Curve<9> = constant!(PANEL.curve(&TAPS, GAMMA, CENTRE));
const TABLE: [Code; 18] = constant!(CURVE.table(&REFS));

#[rp2040_hal::entry]
fn main() -> ! {
    let pico = Pico::start();
    let (pins, mut delay) = (pico.pins, pico.delay);
    let mut done = pins.gpio25.into_push_pull_output_in_state(PinState::Low);
    let mut reset = pins.gpio20.into_push_pull_output_in_state(PinState::High);
    // Any rise of ENA commits a word, so it must never start low.
    let ena = pins.gpio17.into_push_pull_output_in_state(PinState::High);
    let sdo = pins.gpio16.into_function::<FunctionSpi>();
    let sclk = pins.gpio18.into_function::<FunctionSpi>();
    let sdi = pins.gpio19.into_function::<FunctionSpi>();
    let bus = pico.spi0.start((sdi, sdo, sclk), SPI_MODE);
    let Ok(spi) = ExclusiveDevice::new_no_delay(bus, ena);

    let mut gamma = El5625::new(spi);
    // USB may come before VS, and a chip without power loses what it is sent.
    while let Err(fault) = gamma.check_link(Channel::A, TABLE[0]) {
        error!("switch VS on, or check the wiring: {}", fault);
        delay.delay_ms(100);
    }
    unwrap!(gamma.reset(&mut reset, &mut delay));
    // What the registers hold after a reset is not published, so write every one.
    unwrap!(gamma.set_control(Control::DEFAULT));
    unwrap!(gamma.set_all(&TABLE));
    unwrap!(gamma.set_vcom_voltage(VCOM, &REFS));
    RefreshClock::INTERNAL.wait_settled(REFS.high(), &mut delay);

    info!("gamma and VCOM have settled");
    let Ok(()) = done.set_high();
    halt()
}
