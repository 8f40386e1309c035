//! Sets and stores VCOM on an EL9200, EL9201 or EL9202 when a button is pressed. Until then CE stays
//! low, so power may go at any time, and the chip gives the VCOM that it has stored.
#![no_std]
#![no_main]

use defmt::{info, unwrap};
use display_chips::el920x::{Circuit, El920x, Setting, TwoPinCtl};
use display_chips::{Resistance, Voltage, constant};
use display_chips_pico::{Pico, halt};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin, PinState};

const AVDD: Voltage = Voltage::from_volts(15);
const R1: Resistance = Resistance::from_kilohms(200);
const R2: Resistance = Resistance::from_kilohms(200);
const RSET: Resistance = Resistance::from_ohms(24_900);
const CIRCUIT: Circuit = constant!(Circuit::new(AVDD, R1, R2, RSET));

/// A voltage that the circuit cannot reach fails the build.
const VCOM: Setting = constant!(CIRCUIT.setting(Voltage::from_millivolts(6_500)));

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

    let mut vcom = El920x::new(TwoPinCtl::new(ctl_a, ctl_b), ce).with_program_switch(switch);
    info!("press the button to store setting {}", VCOM.get());

    // The EEPROM takes 1,000 writes. Waiting for a release first means that not even a reset loop
    // with a jammed button uses one.
    wait_until_steady(|| button.is_high() == Ok(true), &mut delay);
    wait_until_steady(|| button.is_low() == Ok(true), &mut delay);

    // Storing lowers CE. A chip that then reloads its EEPROM finds this setting there.
    unwrap!(vcom.enable(&mut delay));
    unwrap!(vcom.set(VCOM, &mut delay));
    unwrap!(vcom.store(&mut delay));

    info!("stored");
    let Ok(()) = stored.set_high();
    halt()
}

/// Returns once `condition` has held for longer than a contact bounces.
fn wait_until_steady(mut condition: impl FnMut() -> bool, delay: &mut impl DelayNs) {
    let mut held_ms = 0;
    while held_ms < DEBOUNCE_MS {
        delay.delay_ms(1);
        held_ms = if condition() { held_ms + 1 } else { 0 };
    }
}
