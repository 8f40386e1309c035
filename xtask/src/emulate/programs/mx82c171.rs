use std::time::Duration;

use anyhow::{Context, Result};
use display_chips::sim::Mx82c171;
use embedded_hal::digital::PinState;

use super::{Fault, Program, Scenario, expect_eq, ms};
use crate::rig::Bench;

pub const PROGRAM: Program = Program {
    name: "mx82c171",
    scenarios: SCENARIOS,
    faults: &[Fault {
        what: "a write strobe that is one cycle short",
        file: "examples/pico/src/port_bus.rs",
        sound: r#""nop", "nop", "nop", "nop","#,
        faulty: r#""nop", "nop", "nop","#,
        complaint: ": StrobeWidth:",
    }],
};

const SCENARIOS: &[Scenario] = &[
    Scenario {
        claim: "the VGA palette is loaded, and all 768 levels are read back",
        check: loads_and_reads_back,
    },
    Scenario {
        claim: "a data line stuck low is named",
        check: reports_a_stuck_line,
    },
    Scenario {
        claim: "a data line that sticks after the link check fails the read-back",
        check: reports_a_wrong_entry,
    },
    Scenario {
        claim: "a missing chip is reported",
        check: reports_a_missing_chip,
    },
];

/// The program first waits 10 ms for its pixel clock.
const RUN_MS: u64 = 20;

/// The link check reads two registers for each of its eight patterns.
const LINK_CHECK_READS: u64 = 16;

/// Of the 768 six-bit levels of the default VGA palette.
const VGA_CRC32: u32 = 0xFF44_CF88;

pub fn wire(bench: &mut Bench) -> Mx82c171 {
    let chip = Mx82c171::new(&bench.board, 25_175_000);
    let control = [chip.rs0(), chip.rs1(), chip.not_wr(), chip.not_rd()];
    for (gpio, pin) in (0..).zip(chip.data().into_iter().chain(control)) {
        bench.wiring.connect(gpio, pin);
    }
    chip
}

fn loads_and_reads_back(mut bench: Bench) -> Result<()> {
    let chip = wire(&mut bench);
    let outcome = bench.run(ms(RUN_MS))?;
    let palette: Option<Vec<[u8; 3]>> = chip.palette().into_iter().collect();
    let levels = palette
        .context("part of the palette is undefined")?
        .concat();
    expect_eq("the palette's CRC-32", crc32fast::hash(&levels), VGA_CRC32)?;
    expect_eq("the pixel mask", chip.mask(), Some(0xFF))?;
    expect_eq("reads", chip.read_count(), LINK_CHECK_READS + 768)?;
    outcome.expect_led(true)?;
    outcome.expect_log(&["all 256 colours read back"])
}

fn reports_a_stuck_line(mut bench: Bench) -> Result<()> {
    wire(&mut bench).data()[2].set_stuck(Some(PinState::Low));
    let outcome = bench.run(ms(RUN_MS))?;
    outcome.expect_led(false)?;
    outcome.expect_log(&["StuckLine { line: 2, high: false }"])
}

fn reports_a_wrong_entry(mut bench: Bench) -> Result<()> {
    let chip = wire(&mut bench);
    // Writing the palette takes 160 µs, so one of these times falls inside it.
    for micros in (0..RUN_MS * 1_000).step_by(100) {
        let chip = chip.clone();
        bench.at(Duration::from_micros(micros), move || {
            if chip.read_count() == LINK_CHECK_READS {
                chip.data()[2].set_stuck(Some(PinState::Low));
            }
        });
    }
    let outcome = bench.run(ms(RUN_MS))?;
    outcome.expect_led(false)?;
    // Brown is the first entry with bit 2 set: its green is 21.
    outcome.expect_log(&["Mismatch { index: 6,"])
}

fn reports_a_missing_chip(mut bench: Bench) -> Result<()> {
    wire(&mut bench).set_fitted(false);
    let outcome = bench.run(ms(RUN_MS))?;
    outcome.expect_led(false)?;
    outcome.expect_log(&["NoAnswer"])
}
