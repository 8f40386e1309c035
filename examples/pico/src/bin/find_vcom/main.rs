//! Finds the VCOM at which a panel flickers least, and stores it in an EL9200, EL9201 or EL9202.
//! README.md has the steps, the LED's blink codes and the circuit.
#![no_std]
#![no_main]

mod controls;
mod sensor;

use controls::Controls;
use defmt::{Format, error, info, unwrap};
use display_chips::el920x::{
    CalibrationError, Circuit, El920x, Search, SearchError, Setting, TwoPinCtl,
};
use display_chips::{Resistance, Voltage, constant, flicker};
use display_chips_pico::{Pico, halt};
use embedded_hal::digital::PinState;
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

/// The most that a good panel of your type reads one setting away from its best.
const MAX_FLICKER_PPM: u32 = 50_000;

/// A higher setting gives a lower VCOM, so the highest voltage comes first.
const SEARCH: Search = constant!(Search::new().within(HIGHEST_VCOM, LOWEST_VCOM))
    .refusing_ends()
    .with_max_flicker(MAX_FLICKER_PPM);

/// The blink codes that ask for a picture. [`report`] has those of the failures.
const WANTS_THE_PLAIN_PICTURE: u32 = 0;
const WANTS_THE_PATTERN: u32 = 1;

#[rp2040_hal::entry]
fn main() -> ! {
    let pico = Pico::start();
    let (pins, mut delay) = (pico.pins, pico.delay);
    let mut controls = Controls {
        button: pins.gpio14.into_pull_up_input(),
        led: pins.gpio25.into_push_pull_output_in_state(PinState::Low),
    };
    // One high and one low hold CTL at rest, half-way up.
    let ctl_a = pins.gpio10.into_push_pull_output_in_state(PinState::High);
    let ctl_b = pins.gpio11.into_push_pull_output_in_state(PinState::Low);
    let ce = pins.gpio12.into_push_pull_output_in_state(PinState::Low);
    let switch = pins.gpio13.into_push_pull_output_in_state(PinState::Low);
    let mut sensor = Sensor::start(pins.gpio26.into_floating_input());
    let mut vcom = El920x::new(TwoPinCtl::new(ctl_a, ctl_b), ce).with_program_switch(switch);

    let mut flashes = WANTS_THE_PLAIN_PICTURE;
    let least = loop {
        info!("show the plain picture, and press the button");
        controls.wait_for_a_press(flashes, |ms| sensor.sleep_ms(ms));
        controls.show_busy();
        // Far from the best VCOM, the picture is brighter, and the background would read too low.
        unwrap!(vcom.enable(&mut delay));
        unwrap!(vcom.set(TYPICAL_VCOM, &mut delay));
        let reading = sensor.read_flicker();
        unwrap!(vcom.disable(&mut delay));
        let background = match reading {
            Ok(flicker) => flicker,
            Err(cause) => {
                flashes = report::<()>(CalibrationError::Sensor(cause));
                continue;
            }
        };

        info!("show the flicker pattern, and press the button");
        controls.wait_for_a_press(WANTS_THE_PATTERN, |ms| sensor.sleep_ms(ms));
        unwrap!(vcom.enable(&mut delay));
        let found =
            vcom.find_least_flicker(SEARCH.with_background(background), &mut delay, |_, _| {
                controls.show_busy();
                sensor.read_flicker()
            });
        match found {
            Ok(least) => break least,
            Err(cause) => flashes = report(cause),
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
    controls.set_led(true);
    halt()
}

/// Logs a failure, and returns its blink code. README.md says what to do about each.
fn report<D: Format>(cause: CalibrationError<sensor::Error, D>) -> u32 {
    error!("the EEPROM is unchanged: {}", cause);
    match cause {
        CalibrationError::Sensor(sensor::Error::Meter(flicker::Error::Dark)) => 2,
        CalibrationError::Sensor(sensor::Error::Meter(flicker::Error::Clipped)) => 3,
        CalibrationError::Search(SearchError::NearFirst) => 4,
        CalibrationError::Search(SearchError::NearLast) => 5,
        CalibrationError::Search(SearchError::Flat | SearchError::NoClearMinimum) => 6,
        CalibrationError::Search(SearchError::TooMuchFlicker { .. }) => 7,
        _ => 8,
    }
}
