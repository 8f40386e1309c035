use anyhow::Result;
use embedded_hal::digital::PinState;

use super::{Program, Scenario, el920x, expect_eq, max6978, ms};
use crate::rig::Bench;

pub const PROGRAM: Program = Program {
    name: "display-chips-embassy",
    scenarios: SCENARIOS,
    faults: &[],
};

const SCENARIOS: &[Scenario] = &[
    Scenario {
        claim: "one task runs the light for a lap, and the other holds VCOM at setting 42",
        check: runs_both_tasks,
    },
    Scenario {
        claim: "a press lowers CE, so that power may go",
        check: lowers_ce_on_a_press,
    },
];

fn runs_both_tasks(mut bench: Bench) -> Result<()> {
    let leds = max6978::wire(&mut bench, &[18, 19]);
    let vcom = el920x::wire(&mut bench, &[]);
    // Half-way through the first step of the second lap.
    let outcome = bench.run(ms(16 * 40 + 20))?;

    let lap: Vec<_> = (0..16).chain([0]).map(max6978::only).collect();
    expect_eq("the lap", &leds.latch_history()[1..], &lap)?;
    expect_eq("the lit LEDs", leds.lit(), max6978::only(0))?;
    expect_eq("the setting", vcom.setting(), Some(42))?;
    outcome.expect_log(&["VCOM is at setting 42", "press the button"])
}

fn lowers_ce_on_a_press(mut bench: Bench) -> Result<()> {
    max6978::wire(&mut bench, &[18, 19]);
    let vcom = el920x::wire(&mut bench, &[ms(70)..ms(80)]);
    let outcome = bench.run(ms(90))?;

    expect_eq("CE", vcom.ce().level(), Some(PinState::Low))?;
    expect_eq("EEPROM writes", vcom.store_count(), 0)?;
    outcome.expect_log(&["setting 42", "press the button", "power may go"])
}
