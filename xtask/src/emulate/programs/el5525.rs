use anyhow::Result;
use display_chips::sim::El5525;
use embedded_hal::digital::PinState;

use super::{Fault, Program, Scenario, expect_eq, expect_volts, ms};
use crate::rig::Bench;

pub const PROGRAM: Program = Program {
    name: "el5525",
    scenarios: SCENARIOS,
    faults: &[Fault {
        what: "a chip select that starts low",
        file: "examples/pico/src/bin/el5525.rs",
        sound: "gpio17.into_push_pull_output_in_state(PinState::High)",
        faulty: "gpio17.into_push_pull_output_in_state(PinState::Low)",
        complaint: "GP17 starts Low",
    }],
};

const SCENARIOS: &[Scenario] = &[
    Scenario {
        claim: "36 outputs on two chips settle within half a step of their tables",
        check: loads_both_tables,
    },
    Scenario {
        claim: "a broken SDO wire is reported, and no table is loaded",
        check: reports_a_broken_link,
    },
];

const STEP_VOLTS: f64 = (13.0 - 2.0) / 1024.0;
const TABLES: [[f64; 18]; 2] = [
    [
        12.5, 11.6, 11.1, 10.6, 10.1, 9.7, 9.3, 8.9, 8.0, 7.0, 6.1, 5.7, 5.3, 4.9, 4.4, 3.9, 3.4,
        2.5,
    ],
    [
        12.0, 11.2, 10.75, 10.3, 9.85, 9.5, 9.15, 8.75, 7.9, 7.1, 6.25, 5.85, 5.5, 5.15, 4.7, 4.25,
        3.8, 3.0,
    ],
];

fn wire(bench: &mut Bench) -> El5525 {
    let chain = El5525::new(&bench.board, TABLES.len());
    bench.wiring.connect_spi(&[16, 18, 19], chain.spi_bus());
    bench.wiring.connect(17, chain.ena());
    chain
}

fn loads_both_tables(mut bench: Bench) -> Result<()> {
    let chain = wire(&mut bench);
    let outcome = bench.run(ms(20))?;
    for (chip, table) in TABLES.iter().enumerate() {
        expect_volts(
            &format!("chip {chip}"),
            &chain.output_volts(chip),
            table,
            STEP_VOLTS,
        )?;
    }
    outcome.expect_led(true)?;
    outcome.expect_log(&["both gamma tables have settled"])
}

fn reports_a_broken_link(mut bench: Bench) -> Result<()> {
    let chain = wire(&mut bench);
    chain.sdo().set_stuck(Some(PinState::Low));
    let outcome = bench.run(ms(20))?;
    expect_eq("channels B to R", &chain.codes(0)[1..], &[None; 17])?;
    outcome.expect_led(false)?;
    outcome.expect_log(&["StuckLow"])
}
