use std::f64::consts::TAU;
use std::mem::{replace, take};
use std::time::Duration;

use anyhow::{Result, ensure};
use display_chips::sim::El920x;
use embedded_hal::digital::PinState;

use super::el920x::{setting_after_disable, wire};
use super::{Fault, Program, Scenario, expect_eq, expect_volts, ms};
use crate::rig::{Bench, Event, PadState};

pub const PROGRAM: Program = Program {
    name: "find_vcom",
    scenarios: SCENARIOS,
    faults: &[
        Fault {
            what: "a sensor's error that is taken for no flicker",
            file: "examples/pico/src/bin/find_vcom/sensor.rs",
            sound: "meter.result().map_err(Error::Meter)",
            faulty: "Ok(meter.result().unwrap_or(0))",
            complaint: "the blink code: found 1, expected 2",
        },
        Fault {
            what: "a meter that is not told where the ADC clips",
            file: "examples/pico/src/bin/find_vcom/sensor.rs",
            sound: "CLIPPING_COUNTS: u16 = 4_000",
            faulty: "CLIPPING_COUNTS: u16 = 5_000",
            complaint: "CE: found Some(High)",
        },
        Fault {
            what: "a search that accepts an end of its range",
            file: "examples/pico/src/bin/find_vcom/main.rs",
            sound: ".refusing_ends()",
            faulty: "",
            complaint: "EEPROM writes: found 1",
        },
        Fault {
            what: "a background that is taken for none",
            file: "examples/pico/src/bin/find_vcom/main.rs",
            sound: "with_background(background)",
            faulty: "with_background(background.min(1))",
            complaint: "EEPROM writes: found 1",
        },
    ],
};

const SCENARIOS: &[Scenario] = &[
    Scenario {
        claim: "a covered sensor stores nothing, and the LED flashes twice",
        check: refuses_a_covered_sensor,
    },
    Scenario {
        claim: "a sensor that clips only at the far end of the range gives three flashes",
        check: |bench| {
            let too_bright = Panel {
                sensor_volts: 1.2,
                ..PANEL
            };
            refuses(bench, too_bright, ms(6_000), "Clipped", 3)
        },
    },
    Scenario {
        claim: "a weak pattern whose best VCOM is above the range gives four",
        check: |bench| {
            let outside = Panel {
                best_volts: 7.5,
                pattern: 0.1,
                lag_seconds: 0.01,
                charge: 0.0,
                ..PANEL
            };
            refuses(bench, outside, ms(17_000), "NearFirst", 4)
        },
    },
    Scenario {
        claim: "hum that moves the minimum of a weak pattern gives six",
        check: |bench| {
            let humming = Panel {
                pattern: 0.02,
                hum: 0.005,
                ..PANEL
            };
            refuses(bench, humming, ms(55_000), "NoClearMinimum", 6)
        },
    },
    Scenario {
        claim: "two presses store the best VCOM of a panel with lag and stored charge, in one write",
        check: stores_the_best_vcom,
    },
];

/// The datasheet's equation, with AVDD = 15 V, R1 = R2 = 200 kΩ and RSET = 24.9 kΩ.
const STEP_VOLTS: f64 = 7.5 * 200.0 / (20.0 * 24.9) / 128.0;

const LED_GPIO: u8 = 25;

/// The picture is plain until then, and the second press follows.
const PATTERN_FROM: Duration = ms(800);

const FLICKER_HZ: f64 = 30.15;
const CHARGE_SECONDS: f64 = 7.0;

/// This drive passes 22 % of the light.
const MID_GREY_VOLTS: f64 = 2.42;

/// A synthetic, normally black panel at 60.3 frames a second, in a room with 100 Hz light.
#[derive(Clone, Copy)]
struct Panel {
    /// What the sensor gives on the pattern, at the best VCOM.
    sensor_volts: f64,
    best_volts: f64,
    /// The share of the right pattern's flicker that this pattern shows.
    pattern: f64,
    /// A wave at the flicker's own frequency, as mains hum is at 100 or 120 frames a second. It is a
    /// share of `sensor_volts`.
    hum: f64,
    lag_seconds: f64,
    /// In about `CHARGE_SECONDS`, the best VCOM moves by this share of the error that is applied.
    charge: f64,
}

/// Its sensor gives the most that the program's page advises.
const PANEL: Panel = Panel {
    sensor_volts: 0.6,
    best_volts: 6.13,
    pattern: 1.0,
    hum: 0.0,
    lag_seconds: 0.1,
    charge: 0.28,
};

/// The light of a pixel whose drive is `error_volts` above mid-grey, as a multiple of mid-grey's.
fn light(error_volts: f64) -> f64 {
    let transmission = |drive: f64| 1.0 - 1.0 / (1.0 + (drive / 3.0).powi(6));
    transmission(MID_GREY_VOLTS + error_volts) / transmission(MID_GREY_VOLTS)
}

/// Wires the chip and the panel's sensor, and presses the button once or twice.
fn wire_and_press(bench: &mut Bench, panel: Panel, presses: usize) -> El920x {
    let chip = wire(bench, &[ms(30)..ms(70), ms(900)..ms(940)][..presses]);
    let output = chip.clone();
    let (mut before, mut error, mut charge) = (Duration::ZERO, 0.0, 0.0);
    bench.wiring.connect_analog(26, move |now| {
        let elapsed = (now - replace(&mut before, now)).as_secs_f64();
        error += (output.vcom_volts()? - panel.best_volts - error) * elapsed / panel.lag_seconds;
        charge += (panel.charge * error - charge) * elapsed / CHARGE_SECONDS;

        let wave = |hz: f64| (TAU * hz * now.as_secs_f64()).sin();
        // A VCOM error adds to the drive in one frame, and takes from it in the next.
        let (odd, even) = (light(error - charge), light(charge - error));
        let picture = if now < PATTERN_FROM {
            // The plain picture lights the pixels of both polarities.
            odd + even
        } else {
            (odd + even + panel.pattern * (odd - even) * wave(FLICKER_HZ)) / 2.0
        };
        let stray = 0.2 * wave(100.0) + panel.hum * wave(FLICKER_HZ);
        Some(panel.sensor_volts * (picture + stray))
    });
    chip
}

/// Counts the LED's flashes as a user would: a second of darkness ends a group of them.
#[derive(Default)]
struct Flashes {
    in_all: u32,
    in_this_group: u32,
    in_the_last_group: u32,
    is_lit: bool,
    changed_ns: u64,
}

impl Flashes {
    fn watch(&mut self, now_ns: u64, event: Event) -> Result<()> {
        if !self.is_lit && self.in_this_group > 0 && now_ns - self.changed_ns > 1_000_000_000 {
            self.in_the_last_group = take(&mut self.in_this_group);
        }
        let is_lit = match event {
            Event::Pin { gpio, state } if gpio == LED_GPIO => state == PadState::High,
            _ => self.is_lit,
        };
        if is_lit != self.is_lit {
            self.in_all += u32::from(is_lit);
            self.in_this_group += u32::from(is_lit);
            (self.is_lit, self.changed_ns) = (is_lit, now_ns);
        }
        Ok(())
    }
}

fn stores_the_best_vcom(mut bench: Bench) -> Result<()> {
    let chip = wire_and_press(&mut bench, PANEL, 2);
    let mut flashes = Flashes::default();
    let outcome = bench.run_watching(Duration::from_secs(50), |now, event| {
        flashes.watch(now, event)
    })?;
    outcome.expect_log(&["plain picture", "pattern", "stored setting"])?;
    outcome.expect_led(true)?;
    ensure!(
        flashes.in_all > 10 && flashes.in_the_last_group == 0,
        "the LED did not blink evenly during the search"
    );
    expect_eq("EEPROM writes", chip.store_count(), 1)?;
    expect_eq("CE", chip.ce().level(), Some(PinState::Low))?;
    chip.power_cycle();
    // Up to three steps either way.
    let (span, best) = (6.0 * STEP_VOLTS, PANEL.best_volts);
    expect_volts("the stored VCOM", &[chip.vcom_volts()], &[best], span)
}

fn refuses_a_covered_sensor(mut bench: Bench) -> Result<()> {
    let covered = Panel {
        sensor_volts: 0.002,
        ..PANEL
    };
    let chip = wire_and_press(&mut bench, covered, 1);
    let mut flashes = Flashes::default();
    let outcome = bench.run_watching(ms(3_800), |now, event| flashes.watch(now, event))?;
    expect_failure(&chip, &flashes, 2)?;
    outcome.expect_log(&["plain picture", "Dark", "plain picture"])
}

fn refuses(mut bench: Bench, panel: Panel, time: Duration, cause: &str, code: u32) -> Result<()> {
    let chip = wire_and_press(&mut bench, panel, 2);
    let typical = setting_after_disable(&bench, ((7.5 - 6.5) / STEP_VOLTS).round() as u8);
    let mut flashes = Flashes::default();
    let outcome = bench.run_watching(time, |now, event| flashes.watch(now, event))?;
    expect_failure(&chip, &flashes, code)?;
    expect_eq("the setting", chip.setting(), typical)?;
    outcome.expect_log(&["plain picture", "pattern", cause, "plain picture"])
}

fn expect_failure(chip: &El920x, flashes: &Flashes, code: u32) -> Result<()> {
    expect_eq("EEPROM writes", chip.store_count(), 0)?;
    expect_eq("CE", chip.ce().level(), Some(PinState::Low))?;
    expect_eq("the blink code", flashes.in_the_last_group, code)
}
