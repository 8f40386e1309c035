//! A whole MX82C171 palette: written, faded and blended.

use anyhow::{Result, ensure};
use display_chips::sim::Mx82c171;

use super::Benchmark;
use crate::footprint::measurement::Measurement;
use crate::footprint::numbers::{number, ratio};
use crate::footprint::probe::{Probe, noise};
use crate::footprint::table::Row;
use crate::project::Project;
use crate::rig::Bench;

pub const BENCHMARKS: &[Benchmark] = &[
    Benchmark {
        name: "palette",
        rows: whole_palette,
    },
    Benchmark {
        name: "palette-fade",
        rows: fade_and_blend,
    },
];

const PIXEL_CLOCK_HZ: u32 = 25_175_000;
const DATASHEET_MICROS: f64 = 130.0;
const MOST_STACK: u32 = 64;

/// In microseconds, and in words.
const PICO: (f64, &str) = (1.3 * DATASHEET_MICROS, "1.3× the datasheet's 130 µs");
const PORT_WIDE: (f64, &str) = (2.0 * DATASHEET_MICROS, "2× the datasheet's 130 µs");
const VERTICAL_BLANK: (f64, &str) = (1430.0, "one 1.43 ms vertical blank");

const BUSES: [(&str, &str, (f64, &str)); 3] = [
    ("pico", "the Pico examples' `PortBus`", PICO),
    ("port", "a port, timed by the delay", PORT_WIDE),
    ("pins", "pin by pin", VERTICAL_BLANK),
];

fn whole_palette(project: &Project) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for (bus, wiring, (limit, budget)) in BUSES {
        let ours = write_palettes(project, &format!("palette_{bus}"))?;
        let floor = write_palettes(project, &format!("palette_{bus}_floor"))?;
        ours.expect_same_wire(&floor)?;
        let micros = ours.micros();
        let measured = format!(
            "{} B, {} µs: {} the datasheet",
            number(ours.bytes),
            number(micros),
            ratio(micros, DATASHEET_MICROS)
        );
        let row = Row::new(format!("256 colours, {wiring}"), measured)
            .stack([&ours])
            .beside(format!(
                "floor {} B, {} µs",
                number(floor.bytes),
                number(floor.micros())
            ))
            .budget(budget, micros <= limit);
        let (cost, against) = (
            number(micros) + " µs",
            ratio(micros, floor.micros()) + " the time",
        );
        rows.push(match bus {
            "pico" => row.headline("load a palette through one GPIO port", cost, &against),
            "pins" => row.headline("load a palette pin by pin", cost, &against),
            _ => row,
        });
    }
    Ok(rows)
}

fn write_palettes(project: &Project, name: &str) -> Result<Measurement> {
    // The time depends on the levels when each bit is a branch, so black and white are among them.
    let palettes = [noise(768, 64), vec![0; 768], vec![63; 768]];
    let mut inputs = vec![PIXEL_CLOCK_HZ];
    for levels in &palettes {
        inputs.push(0);
        inputs.extend(levels);
    }
    let probe = Probe::build(project, name)?;
    let (measurement, held) = probe.run(&inputs, wire, levels_of)?;
    ensure!(
        held.into_iter().map(|levels| levels.after).eq(palettes),
        "{name} leaves the wrong palette"
    );
    // Pin by pin, each wait is two calls of the delay, which makes a strobe twice as long as it need be.
    let speed = if name == "palette_pins" { 3 } else { 2 };
    probe.expect_violation_at(speed, &inputs, wire)?;
    Ok(measurement)
}

fn fade_and_blend(project: &Project) -> Result<Vec<Row>> {
    let levels = noise(2 * 768, 64);
    let (from, to) = levels.split_at(768);
    Ok(vec![
        mix(project, "fade", to, &[0; 768], to)?,
        mix(project, "blend", &levels, from, to)?,
    ])
}

/// The probe is given `levels`, and must leave the chip with a mix of `from` and `to`.
fn mix(project: &Project, effect: &str, levels: &[u32], from: &[u32], to: &[u32]) -> Result<Row> {
    const AMOUNTS: [u32; 3] = [0, 100, 255];
    let mut inputs = vec![PIXEL_CLOCK_HZ];
    for amount in AMOUNTS {
        inputs.push(amount);
        inputs.extend(levels);
    }
    let probe = Probe::build(project, &format!("palette_{effect}"))?;
    let (ours, held) = probe.run(&inputs, wire, levels_of)?;
    let expected = AMOUNTS.map(|amount| -> Vec<u32> {
        let level = |(from, to): (u32, u32)| {
            (f64::from(from * (255 - amount) + to * amount) / 255.0).round() as u32
        };
        from.iter()
            .copied()
            .zip(to.iter().copied())
            .map(level)
            .collect()
    });
    ensure!(
        held.into_iter().map(|levels| levels.after).eq(expected),
        "the {effect} leaves the wrong palette"
    );
    let (limit, blank) = VERTICAL_BLANK;
    Ok(Row::new(
        format!("a step of a {effect}, on the `PortBus`"),
        format!("{} B, {} µs", number(ours.bytes), number(ours.micros())),
    )
    .stack([&ours])
    .budget(
        format!("{MOST_STACK} B of stack, {blank}"),
        ours.stack <= MOST_STACK && ours.micros() <= limit,
    ))
}

fn wire(bench: &mut Bench) -> Mx82c171 {
    let dac = Mx82c171::new(&bench.board, PIXEL_CLOCK_HZ);
    let control = [dac.rs0(), dac.rs1(), dac.not_wr()];
    for (gpio, pin) in (0..).zip(dac.data().into_iter().chain(control)) {
        bench.wiring.connect(gpio, pin);
    }
    dac
}

fn levels_of(dac: &Mx82c171) -> Vec<u32> {
    dac.palette()
        .into_iter()
        .flatten()
        .flatten()
        .map(u32::from)
        .collect()
}
