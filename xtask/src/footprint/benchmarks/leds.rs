//! A chain of MAX6978s: a frame, and a scan for open LEDs.

use anyhow::{Result, ensure};
use display_chips::sim::Max6978;

use super::Benchmark;
use super::chains::{FRAMES, LENGTHS, at_each_length, costs, growth_row, measure_with_floors};
use crate::footprint::measurement::{Call, Measurement};
use crate::footprint::numbers::series;
use crate::footprint::probe::{Probe, measure, noise};
use crate::footprint::table::Row;
use crate::project::Project;
use crate::rig::Bench;

pub const BENCHMARKS: &[Benchmark] = &[
    Benchmark {
        name: "led-frame",
        rows: frame,
    },
    Benchmark {
        name: "led-scan",
        rows: scan,
    },
];

const SCAN_STACK_PER_CHIP: u32 = 4;
const SCAN_STACK_SHARED: u32 = 256;

fn frame(project: &Project) -> Result<Vec<Row>> {
    let inputs = |chips| noise(FRAMES * chips, 256);
    let (ours, floors) = measure_with_floors(project, "leds", inputs)?;
    let four = &ours[0];
    let unrolled = measure(project, "leds_4_unrolled_floor", &inputs(4))?;
    four.expect_same_wire(&unrolled)?;
    let floor = Measurement {
        bytes: floors[0].bytes.min(unrolled.bytes),
        cycles: floors[0].cycles.min(unrolled.cycles),
        ..unrolled
    };
    let peer = measure(project, "tpic6b595", &inputs(4))?;
    let sent = ours.iter().map(|probe| probe.most(Call::byte_count));
    Ok(vec![
        Row::new(
            "a frame for 4 chips",
            four.cost() + ", with one more pin call to lower LE first",
        )
        .stack([four])
        .beside(format!("floor {}: {}", floor.cost(), four.ratios(&floor)))
        .budget("1.15× the floor", four.within(1.15, &floor))
        .headline(
            "send a frame to four LED chips",
            four.cost(),
            &four.ratios_in_words(&floor),
        ),
        Row::new(
            "peer: tpic6b595 0.1 `write_all`, 4 chips",
            peer.cost() + ", with no copy, marker, flush or wait",
        )
        .stack([&peer])
        .beside(format!("ours is {}", four.ratios(&peer))),
        growth_row("a frame", &ours).beside(format!("floor {}", costs(&floors))),
        Row::new("the traffic of those", series(sent.clone()) + " bytes").budget(
            "N + 1 bytes",
            sent.zip(LENGTHS).all(|(sent, chips)| sent <= chips + 1),
        ),
    ])
}

/// On a simulated chain, so that the scan runs to its end.
fn scan(project: &Project) -> Result<Vec<Row>> {
    let scans = at_each_length(|chips| {
        let open_leds = [[0, 5], [chips - 1, 2]];
        let wire = |bench: &mut Bench| {
            let chain = Max6978::new(&bench.board, chips as usize);
            chain.tie_oe_low();
            for [chip, output] in open_leds {
                chain.set_open(chip as usize, output as usize, true);
            }
            bench.wiring.connect_spi(&[], chain.spi_bus());
            bench.wiring.connect(0, chain.le());
            chain
        };
        let probe = Probe::build(project, &format!("scan_{chips}"))?.with_spi_clock_hz(5_000_000);
        let (scan, _) = probe.run(&[0], wire, |_| ())?;
        ensure!(
            scan.outputs == open_leds.concat(),
            "{} names the wrong LEDs: {:?}",
            scan.name,
            scan.outputs
        );
        Ok(scan)
    })?;
    let met = (scans.iter().zip(LENGTHS))
        .all(|(scan, chips)| scan.stack <= SCAN_STACK_SHARED + SCAN_STACK_PER_CHIP * chips);
    Ok(vec![
        Row::new(
            format!("`find_open_leds` on {} chips", series(LENGTHS)),
            series(scans.iter().map(|scan| scan.bytes)) + " B",
        )
        .stack(&scans)
        .budget(
            format!("stack: {SCAN_STACK_PER_CHIP} B a chip, plus {SCAN_STACK_SHARED} B"),
            met,
        ),
    ])
}
