use anyhow::Result;
use display_chips::sim::El5625;
use embedded_hal::digital::PinState;

use super::{Program, Scenario, expect_eq, expect_volts, ms};
use crate::rig::Bench;

pub const PROGRAM: Program = Program {
    name: "el5625",
    scenarios: SCENARIOS,
    faults: &[],
};

const SCENARIOS: &[Scenario] = &[
    Scenario {
        claim: "18 outputs settle within half a step of gamma 2.2, and VCOM of 7.2 V",
        check: loads_gamma_and_vcom,
    },
    Scenario {
        claim: "a chip whose power comes late is waited for",
        check: waits_for_power,
    },
];

const STEP_VOLTS: f64 = (13.0 - 2.0) / 2048.0;
const CENTRE_VOLTS: f64 = 7.5;
const TAPS: [f64; 9] = [0.0, 16.0, 32.0, 64.0, 128.0, 192.0, 224.0, 240.0, 255.0];
/// Volts across a cell, and the share of light that it passes.
const PANEL: [(f64, f64); 4] = [(0.5, 1.0), (2.0, 0.8), (3.0, 0.1), (5.0, 0.0)];

pub fn wire(bench: &mut Bench) -> El5625 {
    let chip = El5625::new(&bench.board, 1);
    bench.wiring.connect_spi(&[16, 18, 19], chip.spi_bus());
    bench.wiring.connect(17, chip.ena());
    bench.wiring.connect(20, chip.reset());
    chip
}

fn loads_gamma_and_vcom(mut bench: Bench) -> Result<()> {
    let chip = wire(&mut bench);
    let outcome = bench.run(ms(20))?;

    let above = TAPS.iter().map(|&grey| CENTRE_VOLTS + cell_volts(grey));
    let below = TAPS
        .iter()
        .rev()
        .map(|&grey| CENTRE_VOLTS - cell_volts(grey));
    let table: Vec<f64> = above.chain(below).collect();
    expect_volts("gamma", &chip.output_volts(0), &table, STEP_VOLTS)?;
    expect_volts("VCOM", &[chip.vcom_volts(0)], &[7.2], STEP_VOLTS)?;
    expect_eq("the control register", chip.control(0), Some(0))?;
    outcome.expect_led(true)?;
    outcome.expect_log(&["gamma and VCOM have settled"])
}

fn waits_for_power(mut bench: Bench) -> Result<()> {
    let chip = wire(&mut bench);
    chip.sdo().set_stuck(Some(PinState::Low));
    let late = chip.clone();
    bench.at(ms(20), move || {
        late.sdo().set_stuck(None);
        late.power_cycle();
    });
    let outcome = bench.run(ms(120))?;
    expect_volts("VCOM", &[chip.vcom_volts(0)], &[7.2], STEP_VOLTS)?;
    outcome.expect_led(true)?;
    outcome.expect_log(&["switch VS on", "gamma and VCOM have settled"])
}

/// Interpolates between the panel's points, in floating point where the crate uses integers.
fn cell_volts(grey: f64) -> f64 {
    let light = (grey / 255.0).powf(2.2);
    let ((v0, t0), (v1, t1)) = PANEL
        .into_iter()
        .zip(PANEL.into_iter().skip(1))
        .find(|&(_, (_, darker))| darker <= light)
        .expect("the last point is black");
    v0 + (v1 - v0) * (t0 - light) / (t0 - t1)
}
