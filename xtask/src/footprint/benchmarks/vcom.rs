//! The EL920x: moves from a known setting, and a start from an unknown one.

use anyhow::{Result, ensure};
use display_chips::sim::El920x;

use super::Benchmark;
use crate::footprint::measurement::Measurement;
use crate::footprint::numbers::{number, ratio, series};
use crate::footprint::probe::Probe;
use crate::footprint::table::Row;
use crate::project::Project;
use crate::rig::Bench;

pub const BENCHMARKS: &[Benchmark] = &[
    Benchmark {
        name: "vcom-moves",
        rows: moves,
    },
    Benchmark {
        name: "vcom-start",
        rows: start,
    },
];

const DATASHEET_MICROS: f64 = 210.0;
const STORED_SETTING: u8 = 40;

/// Moves of +1, 0, −1 and +127.
const MOVES: [u32; 5] = [1, 2, 2, 1, 128];

/// The first needs homing, and the others do not.
const START: [u32; 3] = [100, 97, 102];

struct Run {
    probe: Measurement,
    /// For each call.
    pulses: Vec<u32>,
}

impl Run {
    /// Requires the chip to be at each of `targets` in turn, after each call.
    fn of(project: &Project, name: &str, inputs: &[u32], targets: &[u32]) -> Result<Self> {
        let probe = Probe::build(project, name)?;
        let (measurement, states) =
            probe.run(inputs, wire, |chip| (chip.pulse_count(), chip.setting()))?;
        let reached = states.iter().map(|state| state.after.1.map(u32::from));
        ensure!(
            reached.eq(targets.iter().copied().map(Some)),
            "{name} misses a setting"
        );
        probe.expect_violation_at_twice_the_speed(inputs, wire)?;
        Ok(Self {
            probe: measurement,
            pulses: states
                .iter()
                .map(|state| (state.after.0 - state.before.0) as u32)
                .collect(),
        })
    }

    fn micros_per_pulse(&self) -> f64 {
        let calls = self.probe.calls.iter().zip(&self.pulses);
        calls
            .filter(|&(_, &pulses)| pulses > 0)
            .map(|(call, &pulses)| call.micros() / f64::from(pulses))
            .fold(0.0, f64::max)
    }
}

fn wire(bench: &mut Bench) -> El920x {
    let chip = El920x::new(&bench.board, STORED_SETTING);
    for (gpio, pin) in (0..).zip([chip.ctl_a(), chip.ctl_b(), chip.ce()]) {
        bench.wiring.connect(gpio, pin);
    }
    chip
}

fn moves(project: &Project) -> Result<Vec<Row>> {
    let distances: Vec<_> = MOVES
        .windows(2)
        .map(|pair| pair[0].abs_diff(pair[1]))
        .collect();
    let ours = Run::of(project, "vcom", &MOVES, &MOVES[1..])?;
    let floor = Run::of(project, "vcom_floor", &MOVES, &MOVES[1..])?;
    ours.probe.expect_same_wire(&floor.probe)?;
    let micros = ours.micros_per_pulse();
    let measured = format!(
        "{} B; {} pulses of {} µs: {} the datasheet",
        number(ours.probe.bytes),
        series(ours.pulses.clone()),
        number(micros),
        ratio(micros, DATASHEET_MICROS)
    );
    Ok(vec![
        Row::new(
            format!("EL920x, moves of {} steps", series(distances.clone())),
            measured,
        )
        .stack([&ours.probe])
        .beside(format!(
            "floor, with no homing or recovery, {} B, {} µs",
            number(floor.probe.bytes),
            number(floor.micros_per_pulse())
        ))
        .budget(
            format!("one pulse a step, 1.15× {DATASHEET_MICROS} µs each"),
            ours.pulses == distances && micros <= 1.15 * DATASHEET_MICROS,
        ),
    ])
}

fn start(project: &Project) -> Result<Vec<Row>> {
    let ours = Run::of(project, "vcom_start", &START, &START)?.probe;
    let floor = Run::of(project, "vcom_start_floor", &START, &START)?.probe;
    ours.expect_same_wire(&floor)?;
    Ok(vec![
        Row::new(
            "EL920x, `enable` and `set`, with homing",
            number(ours.bytes) + " B",
        )
        .stack([&ours])
        .beside(format!(
            "floor that also homes, {} B: {}",
            number(floor.bytes),
            ratio(ours.bytes, floor.bytes)
        ))
        .budget("2× the floor", ours.bytes <= 2 * floor.bytes)
        .headline(
            "enable an EL920x and set VCOM",
            number(ours.bytes) + " B",
            &(ratio(ours.bytes, floor.bytes) + " the bytes"),
        ),
    ])
}
