//! The lamp's SCT2024s have no simulator. MAX6969s stand in: 16 outputs, no status and no watchdog.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use display_chips::max6978::Part;
use display_chips::sim::Max6978;
use embedded_hal::digital::{OutputPin, PinState};

use super::led_sign::perceptual_level;
use super::{Fault, Program, Scenario, expect_eq, ms};
use crate::rig::{Bench, Event, PadState};

pub const PROGRAM: Program = Program {
    name: "lamp",
    scenarios: &[Scenario {
        claim: "lines move across and down, the greys are right, and each latch pulse is generous",
        check: shows_the_lines_and_the_waves,
    }],
    faults: &[
        Fault {
            what: "a latch pulse that suits only the MAX6978",
            file: "examples/pico/src/bin/lamp/main.rs",
            sound: "ns.max(2_000)",
            faulty: "ns.max(20)",
            complaint: "the latch moved",
        },
        Fault {
            what: "the plain steps, which leave dim greys dark",
            file: "examples/pico/src/bin/lamp/main.rs",
            sound: ".smooth()",
            faulty: "",
            complaint: "gives level",
        },
    ],
};

const LATCH: u8 = 17;
const ENABLE: u8 = 20;

/// The least time from the last clock, or from an edge of the latch, to its next edge.
const GENEROUS_NS: u64 = 2_000;

/// Eight clocks of 256 ns.
const BYTE_NS: u64 = 8 * 256;

/// At 120 Hz and 6 bits, the shortest plane is 132 whole microseconds.
const CYCLE: Duration = Duration::from_micros(63 * 132);

/// The 32 lines and the first picture of the waves are over by then.
const END: Duration = ms(1_450);

fn shows_the_lines_and_the_waves(mut bench: Bench) -> Result<()> {
    let chain = Max6978::of_part(&bench.board, 16, Part::Max6969);
    chain.set_supply_volts(5.0);
    let transistor = bench.board.spare_pin("ENABLE", PinState::Low);
    bench.wiring.connect_spi(&[18, 19], chain.spi_bus());
    bench.wiring.connect(LATCH, chain.le());
    bench.wiring.connect(ENABLE, transistor);

    // The time, the lit pixels and the light so far, at the end of each latch pulse.
    let (mut latches, mut earliest_edge_ns) = (Vec::new(), 0);
    let outcome = bench.run_watching(END, |now_ns, event| {
        match event {
            Event::SpiByte(_) => earliest_edge_ns = now_ns + BYTE_NS + GENEROUS_NS,
            Event::Pin { gpio: LATCH, state } if earliest_edge_ns > 0 => {
                ensure!(
                    now_ns >= earliest_edge_ns,
                    "the latch moved too soon, at {now_ns} ns"
                );
                earliest_edge_ns = now_ns + GENEROUS_NS;
                if state == PadState::Low {
                    latches.push((now_ns, lit_pixels(&chain.lit()), chain.light_ns().concat()));
                }
            }
            Event::Pin {
                gpio: ENABLE,
                state,
            } => {
                let enabled = state == PadState::High;
                ensure!(
                    !enabled || !latches.is_empty(),
                    "the lamp is enabled before its first frame"
                );
                chain.oe().set_state((!enabled).into())?;
            }
            _ => {}
        }
        Ok(())
    })?;

    let mut shown = Vec::from_iter(latches.iter().map(|(_, lit, _)| lit.clone()));
    shown.dedup();
    let columns = (0..16).map(|x| Vec::from_iter((0..16).map(|y| (x, y))));
    let rows = (0..16).map(|y| Vec::from_iter((0..16).map(|x| (x, y))));
    let expected = Vec::from_iter([vec![]].into_iter().chain(columns).chain(rows));
    shown.truncate(expected.len());
    expect_eq("the lines", &shown, &expected)?;

    // The waves start after the last line, which lights the whole bottom row and nothing else.
    let last_line = latches.iter().rposition(|(_, lit, _)| *lit == expected[32]);
    let waves = &latches[last_line.context("no last line")? + 1..];
    let (start_ns, _, before) = waves.first().context("no waves")?;
    let end_ns = start_ns + CYCLE.as_nanos() as u64;
    let end = waves.iter().min_by_key(|(ns, ..)| ns.abs_diff(end_ns));
    expect_waves(before, &end.context("no waves")?.2)?;
    outcome.expect_led(false)?;
    outcome.expect_log(&[])
}

/// Follows the bits in the order that they are sent. They fill bands of two rows from the top, with
/// the right half first in the first band, the left half first in the second, and so on. In each
/// half they run leftwards along the upper row, and then rightwards along the lower.
fn pixel_of(output: usize) -> (usize, usize) {
    let sent = 255 - output;
    let (band, bit) = (sent / 32, sent % 16);
    let left = [8, 0, 0, 8][sent / 16 % 4];
    match bit {
        0..8 => (left + 7 - bit, 2 * band),
        _ => (left + bit - 8, 2 * band + 1),
    }
}

fn lit_pixels(frame: &[u8]) -> Vec<(usize, usize)> {
    let lit = (0..256).filter(|output| frame[output / 8] >> (output % 8) & 1 == 1);
    let mut pixels = Vec::from_iter(lit.map(pixel_of));
    pixels.sort_unstable();
    pixels
}

/// The first picture is brightest at the top left, and darkest along the other diagonal.
fn expect_waves(before_ns: &[u64], after_ns: &[u64]) -> Result<()> {
    for (output, (before, after)) in before_ns.iter().zip(after_ns).enumerate() {
        let (x, y) = pixel_of(output);
        let grey = (16 * (x + y)).abs_diff(255) as u32;
        let ideal = (perceptual_level(grey) / 4.0).floor().max(1.0);
        let level = 63.0 * (after - before) as f64 / CYCLE.as_nanos() as f64;
        ensure!(
            (level - ideal).abs() < 0.5,
            "pixel ({x}, {y}) gives level {level:.2} of 63, not {ideal}"
        );
    }
    Ok(())
}
