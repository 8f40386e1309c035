use std::f64::consts::TAU;
use std::time::Duration;

use anyhow::Result;
use display_chips::sim::El920x;
use embedded_hal::digital::PinState;

use super::el920x::{setting_after_disable, wire};
use super::{Fault, Program, Scenario, expect_eq, expect_volts, ms};
use crate::rig::Bench;

pub const PROGRAM: Program = Program {
    name: "find_vcom",
    scenarios: SCENARIOS,
    faults: &[Fault {
        what: "a sensor's error that is taken for no flicker",
        file: "examples/pico/src/bin/find_vcom/sensor.rs",
        sound: "meter.result().map_err(Error::Meter)",
        faulty: "Ok(meter.result().unwrap_or(0))",
        complaint: "CE: found Some(High)",
    }],
};

const SCENARIOS: &[Scenario] = &[
    Scenario {
        claim: "a covered sensor stores nothing, and CE ends low",
        check: |bench| stores_nothing(bench, 0.01, "Dark"),
    },
    Scenario {
        claim: "nor does a sensor that clips",
        check: |bench| stores_nothing(bench, 3.0, "TooBright"),
    },
    Scenario {
        claim: "a press stores the best VCOM of a panel with lag and stored charge, in one write",
        check: stores_the_best_vcom,
    },
];

/// The datasheet's equation, with AVDD = 15 V, R1 = R2 = 200 kΩ and RSET = 24.9 kΩ.
const STEP_VOLTS: f64 = 7.5 * 200.0 / (20.0 * 24.9) / 128.0;

const BEST_VOLTS: f64 = 6.13;
const LAG_SECONDS: f64 = 0.1;

/// In about `CHARGE_SECONDS`, the best VCOM moves by this part of the error that is applied.
const CHARGE: f64 = 0.28;
const CHARGE_SECONDS: f64 = 7.0;

/// A synthetic panel at 60.3 frames a second, in a room with 100 Hz light.
#[derive(Default)]
struct Panel {
    seconds: f64,
    error_volts: f64,
    charge_volts: f64,
}

impl Panel {
    /// The light at `seconds`, around a mean of 1.
    fn light(&mut self, seconds: f64, vcom_volts: f64) -> f64 {
        let elapsed = seconds - self.seconds;
        self.seconds = seconds;
        self.error_volts += (vcom_volts - BEST_VOLTS - self.error_volts) * elapsed / LAG_SECONDS;
        self.charge_volts +=
            (CHARGE * self.error_volts - self.charge_volts) * elapsed / CHARGE_SECONDS;
        let flicker = 0.4 * (self.error_volts - self.charge_volts).tanh();
        let wave = |hz: f64| (TAU * hz * seconds).sin();
        1.0 + flicker * wave(30.15) + 0.2 * wave(100.0)
    }
}

/// Wires the chip and a sensor that gives a mean of `sensor_volts`, and presses the button.
fn wire_and_press(bench: &mut Bench, sensor_volts: f64) -> El920x {
    let chip = wire(bench, &[ms(30)..ms(70)]);
    let (output, mut panel) = (chip.clone(), Panel::default());
    bench.wiring.connect_analog(26, move |now| {
        Some(sensor_volts * panel.light(now.as_secs_f64(), output.vcom_volts()?))
    });
    chip
}

fn stores_the_best_vcom(mut bench: Bench) -> Result<()> {
    let chip = wire_and_press(&mut bench, 1.2);
    let outcome = bench.run(Duration::from_secs(50))?;
    outcome.expect_log(&["press the button", "stored setting"])?;
    outcome.expect_led(true)?;
    expect_eq("EEPROM writes", chip.store_count(), 1)?;
    expect_eq("CE", chip.ce().level(), Some(PinState::Low))?;
    chip.power_cycle();
    // Up to three steps either way.
    let span = 6.0 * STEP_VOLTS;
    expect_volts("the stored VCOM", &[chip.vcom_volts()], &[BEST_VOLTS], span)
}

fn stores_nothing(mut bench: Bench, sensor_volts: f64, cause: &str) -> Result<()> {
    let chip = wire_and_press(&mut bench, sensor_volts);
    let typical = setting_after_disable(&bench, ((7.5 - 6.5) / STEP_VOLTS).round() as u8);
    let outcome = bench.run(ms(720))?;
    expect_eq("EEPROM writes", chip.store_count(), 0)?;
    expect_eq("CE", chip.ce().level(), Some(PinState::Low))?;
    expect_eq("the setting", chip.setting(), typical)?;
    outcome.expect_led(false)?;
    outcome.expect_log(&["press the button", cause, "press the button"])
}
