use std::ops::Range;
use std::time::Duration;

use anyhow::Result;
use display_chips::sim::{El920x, Reading};
use embedded_hal::digital::PinState;

use super::{Fault, Program, Scenario, expect_eq, expect_volts, ms};
use crate::rig::Bench;

pub const PROGRAM: Program = Program {
    name: "el920x",
    scenarios: SCENARIOS,
    faults: &[Fault {
        what: "a delay with no allowance for the CTL filter",
        file: "src/el920x/timing.rs",
        sound: "let filter = time_constant.nanos()",
        faulty: "let filter = 0",
        complaint: ": CtlWidth:",
    }],
};

const SCENARIOS: &[Scenario] = &[
    Scenario {
        claim: "a press sets VCOM to 6.5 V, and stores it with one write",
        check: stores_on_a_press,
    },
    Scenario {
        claim: "a button that is down from reset, and then bounces, moves and stores nothing",
        check: stores_nothing_unasked,
    },
];

/// The datasheet's equation, with AVDD = 15 V, R1 = R2 = 200 kΩ and RSET = 24.9 kΩ.
const STEP_VOLTS: f64 = 7.5 * 200.0 / (20.0 * 24.9) / 128.0;
const FACTORY_SETTING: u8 = 100;

pub fn wire(bench: &mut Bench, presses: &[Range<Duration>]) -> El920x {
    let chip = El920x::new(&bench.board, FACTORY_SETTING);
    bench.wiring.connect(10, chip.ctl_a());
    bench.wiring.connect(11, chip.ctl_b());
    bench.wiring.connect(12, chip.ce());
    bench.wiring.connect(13, chip.program_switch());
    bench.wiring.connect_button(14, presses);
    chip
}

/// Where a chip ends up once it was set to `setting` and CE has fallen, with nothing stored.
pub fn setting_after_disable(bench: &Bench, setting: u8) -> Option<u8> {
    let reloads = bench.readings.contains(&Reading::ReloadOnDisable);
    Some(if reloads { FACTORY_SETTING } else { setting })
}

fn stores_on_a_press(mut bench: Bench) -> Result<()> {
    let chip = wire(&mut bench, &[ms(30)..ms(32), ms(34)..ms(80)]);
    let outcome = bench.run(ms(350))?;
    expect_eq("EEPROM writes", chip.store_count(), 1)?;
    expect_eq("CE", chip.ce().level(), Some(PinState::Low))?;
    expect_volts("VCOM", &[chip.vcom_volts()], &[6.5], STEP_VOLTS)?;
    chip.power_cycle();
    expect_volts(
        "VCOM after a power cycle",
        &[chip.vcom_volts()],
        &[6.5],
        STEP_VOLTS,
    )?;
    outcome.expect_led(true)?;
    outcome.expect_log(&["press the button", "stored"])
}

fn stores_nothing_unasked(mut bench: Bench) -> Result<()> {
    let chip = wire(&mut bench, &[ms(0)..ms(180), ms(210)..ms(215)]);
    let outcome = bench.run(ms(400))?;
    expect_eq("pulses", chip.pulse_count(), 0)?;
    expect_eq("EEPROM writes", chip.store_count(), 0)?;
    expect_eq("CE", chip.ce().level(), Some(PinState::Low))?;
    outcome.expect_led(false)?;
    outcome.expect_log(&["press the button"])
}
