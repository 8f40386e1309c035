//! Grey scale on 32 MAX6978s: binary-coded modulation, beside one frame for each level.

use anyhow::{Result, ensure};
use display_chips::sim::Max6978;

use super::Benchmark;
use crate::footprint::measurement::{Call, Measurement};
use crate::footprint::numbers::{number, ratio, series};
use crate::footprint::probe::{Around, Probe, measure};
use crate::footprint::table::Row;
use crate::project::Project;
use crate::rig::Bench;

pub const BENCHMARKS: &[Benchmark] = &[Benchmark {
    name: "grey-scale",
    rows: grey_scale,
}];

const CHIPS: usize = 32;
const CPU_HZ: f64 = 125e6;

/// The Pico's fastest that the chips take, at V+ = 5 V.
const SPI_DIVIDER: u32 = 6;

/// To enter an interrupt handler and to leave it, on a Cortex-M0+.
const INTERRUPT_CYCLES: u32 = 32;

const RAM_SHARED: u32 = 32;

fn grey_scale(project: &Project) -> Result<Vec<Row>> {
    let (per_level, _) = run(project, "grey_frame_per_level", 255)?;
    expect_every_level(&per_level)?;
    let per_level_cycles = total(&per_level.calls);
    let show = measure(project, "grey_show", &inputs(1))?;
    let six_bits = measure(project, "grey_show_six_bits", &inputs(1))?;

    let mut rows = Vec::new();
    for order in [
        ("smooth", "grey_smooth_steps", 12),
        ("plain", "grey_steps", 8),
    ] {
        rows.extend(step_rows(project, order, per_level_cycles)?);
    }
    rows.push(Row::new("`show` of a new picture on those", show.cost()).stack([&show]));
    let name = "the same with 6 smooth bits, where it keeps dim LEDs lit";
    rows.push(Row::new(name, six_bits.cost()).stack([&six_bits]));
    rows.push(ram_row(&show.outputs));
    Ok(rows)
}

fn step_rows(
    project: &Project,
    (order, probe, steps): (&str, &str, usize),
    per_level_cycles: u32,
) -> Result<[Row; 2]> {
    // The second cycle is measured. The first call is the dark step.
    let cycle = 1 + steps..1 + 2 * steps;
    let (ours, latches) = run(project, probe, cycle.end + 1)?;
    let (start, end) = (&ours.calls[cycle.start], &ours.calls[cycle.end]);
    let cycle_ns = (end.start_ns - start.start_ns) as f64;
    let light = (latches[cycle.end].before.iter()).zip(&latches[cycle.start].before);
    let levels = Vec::from_iter(light.map(|(end, start)| 255.0 * (end - start) as f64 / cycle_ns));
    let errors = (0..)
        .zip(&levels)
        .map(|(ideal, level)| (level - f64::from(ideal)).abs());
    let worst = errors.fold(0.0, f64::max);

    let refresh_hz = 1e9 / cycle_ns;
    let percent = |cycles: u32| 100.0 * f64::from(cycles) * refresh_hz / CPU_HZ;
    let cycles = total(&ours.calls[cycle]);
    let per_level_wire_cycles = 255 * 8 * CHIPS as u32 * SPI_DIVIDER;
    let mut cost = Row::new(
        format!("256 {order} levels on 32 chips, with the time on the wire"),
        format!(
            "{} B; {} cycles a picture: {} % of the processor at {refresh_hz:.0} Hz",
            number(ours.bytes),
            number(cycles),
            number(percent(cycles)),
        ),
    )
    .stack([&ours])
    .beside(format!(
        "one frame for each level, {} cycles: {} ours, or {} by its time on the wire alone",
        number(per_level_cycles),
        ratio(per_level_cycles, cycles),
        ratio(per_level_wire_cycles, cycles),
    ))
    .budget(
        "5 % at 200 Hz, and 20× less than one frame for each level",
        refresh_hz >= 200.0 && percent(cycles) <= 5.0 && 20 * cycles <= per_level_cycles,
    );
    if order == "smooth" {
        cost = cost.headline(
            "show 256 levels on 32 LED chips",
            format!("{} % of the processor", number(percent(cycles))),
            &(ratio(cycles, per_level_cycles) + " the cycles of a frame for each level"),
        );
    }
    Ok([
        cost,
        Row::new(
            format!("the light of those {order} levels"),
            format!("at most {worst:.2} of a level from the ideal"),
        )
        .budget(
            "half a level, rising strictly, no violation",
            worst < 0.5 && levels.is_sorted_by(|dimmer, brighter| dimmer < brighter),
        ),
    ])
}

/// LED n has level n.
fn inputs(calls: usize) -> Vec<u32> {
    (0..256).chain(vec![0; calls]).collect()
}

/// Also gives the light of each LED around each call.
fn run(
    project: &Project,
    name: &str,
    calls: usize,
) -> Result<(Measurement, Vec<Around<Vec<u64>>>)> {
    let wire = |bench: &mut Bench| {
        let chain = Max6978::new(&bench.board, CHIPS);
        chain.set_supply_volts(5.0);
        chain.tie_oe_low();
        bench.wiring.connect_spi(&[], chain.spi_bus());
        bench.wiring.connect(0, chain.le());
        chain
    };
    Probe::build(project, name)?
        .with_spi_clock_hz(CPU_HZ as u32 / SPI_DIVIDER)
        .run(&inputs(calls), wire, |chain| chain.light_ns().concat())
}

fn total(handlers: &[Call]) -> u32 {
    handlers
        .iter()
        .map(|call| call.cycles + INTERRUPT_CYCLES)
        .sum()
}

/// Figures compare only if the work is the same.
fn expect_every_level(probe: &Measurement) -> Result<()> {
    let frames = Vec::from_iter(probe.calls.iter().map(Call::bytes));
    let frames_lit = |led: usize| {
        let is_lit = |frame: &&Vec<u8>| frame[CHIPS - 1 - led / 8] >> (led % 8) & 1 == 1;
        frames.iter().filter(is_lit).count()
    };
    ensure!(
        (0..256).map(frames_lit).eq(0..256),
        "{} shows wrong levels",
        probe.name
    );
    Ok(())
}

fn ram_row(sizes: &[u32]) -> Row {
    let (small, large) = sizes.split_at(3);
    let fits = |sizes: &[u32], leds: u32| {
        (sizes.iter().zip([1, 1, 2])).all(|(&size, buffers)| size <= buffers * leds + RAM_SHARED)
    };
    Row::new(
        "RAM: `Levels` / `GreySign` / `Modulator`, which has two buffers",
        format!(
            "{} B for 256 LEDs; {} B for 2,560",
            series(small.iter().copied()),
            series(large.iter().copied())
        ),
    )
    .budget(
        format!("1 B an LED for each buffer, plus {RAM_SHARED} B"),
        fits(small, 256) && fits(large, 2_560),
    )
}
