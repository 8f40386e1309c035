//! At the press of a button, finds the VCOM at which a panel flickers least, and stores it in an
//! EL9200, EL9201 or EL9202. README.md has the circuit.
#![no_std]
#![no_main]

mod sensor;

use defmt::{error, info, unwrap};
use display_chips::el920x::{Circuit, El920x, Search, Setting, TwoPinCtl};
use display_chips::{Resistance, Voltage, constant};
use display_chips_pico::{Pico, halt};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin, PinState};
use sensor::Sensor;

const AVDD: Voltage = Voltage::from_volts(15);
const R1: Resistance = Resistance::from_kilohms(200);
const R2: Resistance = Resistance::from_kilohms(200);
const RSET: Resistance = Resistance::from_ohms(24_900);
const CIRCUIT: Circuit = constant!(Circuit::new(AVDD, R1, R2, RSET));

// Take these from your panel's datasheet.
const HIGHEST_VCOM: Setting = constant!(CIRCUIT.setting(Voltage::from_millivolts(7_300)));
const TYPICAL_VCOM: Setting = constant!(CIRCUIT.setting(Voltage::from_millivolts(6_500)));
const LOWEST_VCOM: Setting = constant!(CIRCUIT.setting(Voltage::from_millivolts(5_700)));
const MAX_FLICKER_PPM: u32 = 30_000;

/// A higher setting gives a lower VCOM, so the highest voltage comes first.
const SEARCH: Search =
    constant!(Search::new().within(HIGHEST_VCOM, LOWEST_VCOM)).with_max_flicker(MAX_FLICKER_PPM);

const DEBOUNCE_MS: u32 = 20;

#[rp2040_hal::entry]
fn main() -> ! {
    let pico = Pico::start();
    let (pins, mut delay) = (pico.pins, pico.delay);
    let mut stored = pins.gpio25.into_push_pull_output_in_state(PinState::Low);
    // One high and one low hold CTL at rest, half-way up.
    let ctl_a = pins.gpio10.into_push_pull_output_in_state(PinState::High);
    let ctl_b = pins.gpio11.into_push_pull_output_in_state(PinState::Low);
    let ce = pins.gpio12.into_push_pull_output_in_state(PinState::Low);
    let switch = pins.gpio13.into_push_pull_output_in_state(PinState::Low);
    let mut button = pins.gpio14.into_pull_up_input();
    let mut sensor = Sensor::start(pins.gpio26.into_floating_input());
    let mut vcom = El920x::new(TwoPinCtl::new(ctl_a, ctl_b), ce).with_program_switch(switch);

    let least = loop {
        info!("put the sensor on the flicker pattern, and press the button");
        wait_for_a_press(&mut button, &mut delay);
        unwrap!(vcom.enable(&mut delay));
        match vcom.find_least_flicker(SEARCH, &mut delay, |_, _| sensor.read_flicker()) {
            Ok(least) => break least,
            Err(cause) => error!("the EEPROM is unchanged: {}", cause),
        }
        // The search stopped at any voltage, and a wrong one harms the panel in time.
        unwrap!(vcom.set(TYPICAL_VCOM, &mut delay));
        unwrap!(vcom.disable(&mut delay));
    };

    unwrap!(vcom.store(&mut delay));
    info!(
        "stored setting {}, with a flicker of {} ppm",
        least.at.get(),
        least.flicker
    );
    let Ok(()) = stored.set_high();
    halt()
}

/// The EEPROM takes 1,000 writes. Waiting for a release first means that not even a reset loop with a
/// jammed button uses one.
fn wait_for_a_press(button: &mut impl InputPin, delay: &mut impl DelayNs) {
    for pressed in [false, true] {
        let mut held_ms = 0;
        while held_ms < DEBOUNCE_MS {
            delay.delay_ms(1);
            let holds = button.is_low().is_ok_and(|low| low == pressed);
            held_ms = if holds { held_ms + 1 } else { 0 };
        }
    }
}
