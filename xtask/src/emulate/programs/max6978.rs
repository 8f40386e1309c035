use anyhow::Result;
use display_chips::sim::Max6978;

use super::{Fault, Program, Scenario, expect_eq, ms};
use crate::rig::Bench;

pub const PROGRAM: Program = Program {
    name: "max6978",
    scenarios: SCENARIOS,
    faults: &[Fault {
        what: "a dropped flush",
        file: "src/max6978/bus/latch.rs",
        sound: "shifted.and($leds.spi.flush()$(.$await)?)",
        faulty: "shifted",
        complaint: ": BusNotFlushed:",
    }],
};

const SCENARIOS: &[Scenario] = &[
    Scenario {
        claim: "the light runs along a sound chain, with no warning",
        check: runs_on_a_sound_chain,
    },
    Scenario {
        claim: "an open LED is named, and a lap lights the other 15 in order",
        check: steps_over_an_open_led,
    },
];

const SPI_GPIOS: [u8; 3] = [16, 18, 19];
const STEP_MS: u64 = 40;

pub fn wire(bench: &mut Bench, spi_gpios: &[u8]) -> Max6978 {
    let chain = Max6978::new(&bench.board, 2);
    bench.wiring.connect_spi(spi_gpios, chain.spi_bus());
    bench.wiring.connect(17, chain.le());
    bench.wiring.connect(20, chain.oe());
    chain
}

fn runs_on_a_sound_chain(mut bench: Bench) -> Result<()> {
    let chain = wire(&mut bench, &SPI_GPIOS);
    let outcome = bench.run(ms(2 * STEP_MS + STEP_MS / 2))?;
    expect_eq("the lit LEDs", chain.lit(), only(2))?;
    outcome.expect_led(false)?;
    outcome.expect_log(&[])
}

fn steps_over_an_open_led(mut bench: Bench) -> Result<()> {
    let chain = wire(&mut bench, &SPI_GPIOS);
    chain.set_open(1, 3, true);
    let outcome = bench.run(ms(14 * STEP_MS + STEP_MS / 2))?;

    // The scan before the lap lights an output on both chips at once.
    let mut steps = chain.latch_history();
    steps.retain(|frame| frame.iter().map(|byte| byte.count_ones()).sum::<u32>() == 1);
    expect_eq(
        "the lap",
        steps,
        (0..16).filter(|&led| led != 8 + 3).map(only).collect(),
    )?;
    expect_eq("the lit LEDs", chain.lit(), only(15))?;
    outcome.expect_led(true)?;
    outcome.expect_log(&["chip 1 OUT3 is open"])
}

/// The frame that lights one LED, counting from OUT0 of the nearest chip.
pub fn only(led: u32) -> Vec<u8> {
    (1_u16 << led).to_le_bytes().to_vec()
}
