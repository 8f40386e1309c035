use anyhow::Result;
use embedded_hal::digital::PinState;

use super::{Program, Scenario, el920x, expect_eq, max6978, ms};
use crate::rig::Bench;

pub const PROGRAM: Program = Program {
    name: "display-chips-embassy",
    scenarios: SCENARIOS,
    faults: &[],
};

const SCENARIOS: &[Scenario] = &[Scenario {
    claim: "one task runs the light for a lap, and the other takes VCOM to setting 42 and lowers CE",
    check: runs_both_tasks,
}];

fn runs_both_tasks(mut bench: Bench) -> Result<()> {
    let leds = max6978::wire(&mut bench, &[18, 19]);
    let vcom = el920x::wire(&mut bench, &[]);
    let setting = el920x::setting_after_disable(&bench, 42);
    // Half-way through the first step of the second lap.
    let outcome = bench.run(ms(16 * 40 + 20))?;

    let lap: Vec<_> = (0..16).chain([0]).map(max6978::only).collect();
    expect_eq("the lap", &leds.latch_history()[1..], &lap)?;
    expect_eq("the lit LEDs", leds.lit(), max6978::only(0))?;
    expect_eq("the setting", vcom.setting(), setting)?;
    expect_eq("CE", vcom.ce().level(), Some(PinState::Low))?;
    expect_eq("EEPROM writes", vcom.store_count(), 0)?;
    outcome.expect_log(&["VCOM is at setting 42"])
}
