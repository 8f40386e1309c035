//! A whole MX82C171 palette.

use anyhow::{Result, ensure};
use display_chips::sim::Mx82c171;

use super::Work;
use crate::footprint::measurement::Measurement;
use crate::footprint::probe::{Probe, noise};
use crate::footprint::table::{Row, number, ratio};
use crate::project::Project;
use crate::rig::Bench;

pub const WORKS: &[Work] = &[Work {
    name: "palette",
    rows: whole_palette,
}];

const PIXEL_CLOCK_HZ: u32 = 25_175_000;
const DATASHEET_MICROS: f64 = 130.0;

/// In microseconds, and in words.
const PORT_WIDE: (f64, &str) = (2.0 * DATASHEET_MICROS, "2× the datasheet's 130 µs");
const VERTICAL_BLANK: (f64, &str) = (1430.0, "one 1.43 ms vertical blank");

const BUSES: [(&str, &str, (f64, &str)); 3] = [
    ("port", "a port, timed by the delay", PORT_WIDE),
    ("counted", "a port, with the strobe in assembly", PORT_WIDE),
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
        rows.push(
            Row::new(format!("MX82C171, 256 colours, {wiring}"), measured)
                .stack([&ours])
                .beside(format!(
                    "a plain loop on that bus, {} B, {} µs",
                    number(floor.bytes),
                    number(floor.micros())
                ))
                .budget(format!("{budget}, no violation"), micros <= limit),
        );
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
    probe.expect_violation_at_twice_the_speed(&inputs, wire)?;
    Ok(measurement)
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
