//! The gamma chips: a channel, a conversion, a table, a record, a fit and a chain.

use anyhow::{Result, ensure};

use super::Benchmark;
use super::chains::{FRAMES, at_each_length, costs, growth_row, measure_with_floors};
use crate::footprint::flash::{PANIC, WIDE_DIVISION};
use crate::footprint::measurement::Call;
use crate::footprint::numbers::{number, series};
use crate::footprint::probe::{measure, noise};
use crate::footprint::table::Row;
use crate::project::Project;

pub const BENCHMARKS: &[Benchmark] = &[
    Benchmark {
        name: "gamma-channel",
        rows: channel,
    },
    Benchmark {
        name: "gamma-conversion",
        rows: conversion,
    },
    Benchmark {
        name: "gamma-table",
        rows: table,
    },
    Benchmark {
        name: "gamma-record",
        rows: record,
    },
    Benchmark {
        name: "gamma-fit",
        rows: fit,
    },
    Benchmark {
        name: "gamma-chain",
        rows: chain,
    },
];

/// With the number of codes.
const CHIPS: [(&str, u32); 2] = [("el5525", 1024), ("el5625", 2048)];

/// Of the two, its code is never the smaller or the faster.
const HEADLINE_CHIP: &str = "el5625";

/// Each channel's number, followed by a code.
fn every_channel(steps: u32) -> Vec<u32> {
    (0..)
        .zip(noise(18, steps))
        .flat_map(<[u32; 2]>::from)
        .collect()
}

fn channel(project: &Project) -> Result<Vec<Row>> {
    let peers = [
        (
            "max7219 0.5 `write_raw_byte`, 2 bytes",
            measure(project, "max7219", &every_channel(256))?,
        ),
        (
            "dac8568 0.0.12 `set_voltage`, 4 bytes",
            measure(project, "dac8568", &every_channel(65_536))?,
        ),
    ];
    let mut rows = Vec::new();
    for (chip, steps) in CHIPS {
        let inputs = every_channel(steps);
        let ours = measure(project, chip, &inputs)?;
        let floor = measure(project, &format!("{chip}_floor"), &inputs)?;
        ours.expect_same_wire(&floor)?;
        // Two traces could also be alike because the emulator lost bits of both.
        let words = inputs
            .chunks(2)
            .map(|pair| ((pair[0] * steps + pair[1]) as u16).to_be_bytes());
        ensure!(
            ours.calls.iter().map(Call::bytes).eq(words),
            "{chip} sends other words than it was given"
        );
        let below_peers = peers
            .iter()
            .all(|(_, peer)| ours.bytes < peer.bytes && ours.cycles < peer.cycles);
        let mut row = Row::new(format!("{}, one channel", chip.to_uppercase()), ours.cost())
            .stack([&ours])
            .beside(format!("floor {}: {}", floor.cost(), ours.ratios(&floor)))
            .budget(
                "1.1× the floor, and below both peers",
                ours.within(1.1, &floor) && below_peers,
            );
        if chip == HEADLINE_CHIP {
            row = row.headline(
                "set a gamma channel",
                ours.cost(),
                &ours.ratios_in_words(&floor),
            );
        }
        rows.push(row);
    }
    for (task, peer) in &peers {
        let note = if peer.flash.links(PANIC) {
            ", with a panic path"
        } else {
            ""
        };
        rows.push(Row::new(format!("peer: {task}"), peer.cost() + note).stack([peer]));
    }
    Ok(rows)
}

fn conversion(project: &Project) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for (chip, steps) in CHIPS {
        let cases = [(2_000_000, 13_000_000), (0, 16_500_000)]
            .map(|(low, high)| rounding_cases(low, high, steps))
            .concat();
        let ours = measure(project, &format!("{chip}_conversion"), cases.as_flattened())?;
        let nearest = cases.iter().map(|&[low, high, voltage]| {
            let code = f64::from(voltage - low) * f64::from(steps) / f64::from(high - low);
            (code.round() as u32).min(steps - 1)
        });
        ensure!(
            nearest.eq(ours.outputs.iter().copied()),
            "{} is not exact",
            ours.name
        );
        let met = ours.bytes <= 96 && ours.cycles <= 200 && !ours.flash.links(WIDE_DIVISION);
        let mut row = Row::new(
            format!("{}, voltage to code, exact", chip.to_uppercase()),
            ours.cost(),
        )
        .stack([&ours])
        .budget("96 B, 200 cycles, no 64-bit division", met);
        if chip == HEADLINE_CHIP {
            row = row.headline("convert a voltage to a code, exactly", ours.cost(), "");
        }
        rows.push(row);
    }
    Ok(rows)
}

/// The references with each end and both sides of every rounding boundary, in microvolts. That takes
/// every path through the code.
fn rounding_cases(low: u32, high: u32, steps: u32) -> Vec<[u32; 3]> {
    let step = f64::from(high - low) / f64::from(steps);
    let boundaries = (0..steps).map(|code| low + ((f64::from(code) + 0.5) * step).ceil() as u32);
    let voltages = [low, high]
        .into_iter()
        .chain(boundaries.flat_map(|at| [at - 1, at]));
    voltages.map(|voltage| [low, high, voltage]).collect()
}

fn table(project: &Project) -> Result<Vec<Row>> {
    let ours = measure(project, "table", &noise(18, 1024))?;
    let floor = measure(project, "table_floor", &noise(18, 1024))?;
    ours.expect_same_wire(&floor)?;
    let voltages = measure(project, "const_voltages", &[0])?;
    let codes = measure(project, "const_codes", &[0])?;
    voltages.expect_same_wire(&codes)?;

    let (sent, frames) = (ours.most(Call::byte_count), ours.most(Call::frames));
    let (data, code) = (voltages.flash.data, voltages.flash.code);
    Ok(vec![
        Row::new(
            "EL5525, 18 channels",
            format!("{}; {sent} bytes in {frames} frames", ours.cost()),
        )
        .stack([&ours])
        .beside(format!("floor {}: {}", floor.cost(), ours.ratios(&floor)))
        .budget("36 bytes on the bus", sent == 36),
        Row::new(
            "EL5525, a `const` table of 18 voltages",
            format!("{data} B of data, {code} B of code to send it"),
        )
        .stack([&voltages])
        .beside(format!(
            "a table of codes: {} B, {} B",
            codes.flash.data, codes.flash.code
        ))
        .budget(
            "36 B of data, no conversion code",
            data == 36 && code == codes.flash.code,
        ),
    ])
}

fn record(project: &Project) -> Result<Vec<Row>> {
    let (references, codes) = ([1_000_000_u32, 15_000_000], noise(19, 2048));
    let table = std::array::from_fn(|channel| codes[channel] as u16);
    let bytes = crate::record::el5625(references, table, codes[18] as u16);

    let inputs = references
        .into_iter()
        .chain(bytes.into_iter().map(u32::from));
    let ours = measure(project, "record", &inputs.collect::<Vec<_>>())?;
    ensure!(ours.outputs == codes, "the record gives other codes");
    Ok(vec![
        Row::new("EL5625, read and check a stored record", ours.cost())
            .stack([&ours])
            .budget("500 B", ours.bytes <= 500),
    ])
}

fn fit(project: &Project) -> Result<Vec<Row>> {
    // A synthetic panel, swept downwards in steps of 50 mV. It is flat below 1 V and above 4 V.
    let points = (0..100).rev().zip(noise(100, 8)).flat_map(|(step, noise)| {
        let millivolts: u32 = 50 * step;
        [millivolts, 4_100 - millivolts.clamp(1_000, 4_000) + noise]
    });
    let ours = measure(project, "panel_fit", &points.collect::<Vec<_>>())?;
    ensure!(
        matches!(
            ours.outputs[..],
            [950_000..=1_050_000, 3_950_000..=4_050_000]
        ),
        "the fit runs between {:?} µV",
        ours.outputs
    );
    Ok(vec![
        Row::new("`Panel::fit`, 100 points", ours.cost())
            .stack([&ours])
            .budget("10,000 B", ours.bytes <= 10_000)
            .headline("fit a panel's sweep", number(ours.bytes) + " B", ""),
    ])
}

fn chain(project: &Project) -> Result<Vec<Row>> {
    let (ours, floors) = measure_with_floors(project, "chain", |chips| {
        let words = noise(FRAMES * chips, 18 * 1024).into_iter();
        words.flat_map(|word| [word / 1024, word % 1024]).collect()
    })?;
    let tables = at_each_length(|chips| {
        measure(
            project,
            &format!("chain_tables_{chips}"),
            &noise(18 * chips, 1024),
        )
    })?;
    let mut frames = tables.iter().map(|probe| probe.most(Call::frames));
    let (four, floor) = (&ours[0], &floors[0]);
    Ok(vec![
        Row::new("EL5525, a frame for 4 chips", four.cost())
            .stack([four])
            .beside(format!("floor {}: {}", floor.cost(), four.ratios(floor)))
            .budget("1.15× the floor", four.within(1.15, floor)),
        growth_row("EL5525, a frame", &ours).beside(format!("floor {}", costs(&floors))),
        growth_row("EL5525, all channels", &tables),
        Row::new(
            "EL5525, the traffic of all channels",
            series(frames.clone()) + " frames",
        )
        .budget("18 frames", frames.all(|count| count == 18)),
    ])
}
