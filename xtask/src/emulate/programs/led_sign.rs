use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use anyhow::{Result, ensure};
use display_chips::sim::Max6978;

use super::{Fault, Program, Scenario, expect_eq, ms};
use crate::rig::Bench;

pub const PROGRAM: Program = Program {
    name: "led_sign",
    scenarios: &[
        Scenario {
            claim: "text scrolls beside a counter, and then 64 greys are within half a level",
            check: scrolls_and_shows_the_ramp,
        },
        Scenario {
            claim: "the first two cycles, which a cold flash cache can make late, are dark",
            check: starts_with_dark_steps,
        },
        Scenario {
            claim: "an open LED is named by its pixel",
            check: names_an_open_pixel,
        },
    ],
    faults: &[Fault {
        what: "each plane lengthened by the handler's own time",
        file: "examples/pico/src/bin/led_sign.rs",
        sound: "micros(step.ticks)",
        faulty: "micros(step.ticks + 20)",
        complaint: "gives level",
    }],
};

/// "Fog" in the public-domain font "fixed" of 5 × 8, as a byte for each column with the top in bit 0.
const MESSAGE: [u8; 15] = [
    0x7E, 0x0A, 0x0A, 0x02, 0, 0x30, 0x48, 0x48, 0x30, 0, 0x10, 0xA8, 0xA8, 0x70, 0,
];

/// The segments of 0 to 9, with a in bit 0.
const NUMERALS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];

/// At 100 Hz, the shortest plane is 39 whole microseconds.
const CYCLE: Duration = Duration::from_micros(255 * 39);

/// The 23 steps of the scroll are over by then.
const RAMP_START: Duration = ms(1_500);

fn wire(bench: &mut Bench) -> Max6978 {
    let chain = Max6978::new(&bench.board, 12);
    bench.wiring.connect_spi(&[16, 18, 19], chain.spi_bus());
    bench.wiring.connect(17, chain.le());
    bench.wiring.connect(20, chain.oe());
    chain
}

fn scrolls_and_shows_the_ramp(mut bench: Bench) -> Result<()> {
    let chain = wire(&mut bench);
    let before_ramp = Rc::new(RefCell::new(Vec::new()));
    let (frames, watched) = (before_ramp.clone(), chain.clone());
    bench.at(RAMP_START, move || {
        frames.replace(watched.latch_history());
        watched.clear_light();
    });
    let outcome = bench.run(RAMP_START + 4 * CYCLE)?;

    // Neither the scan nor the ramp lights a point beside a numeral.
    let mut frames = before_ramp.take();
    frames.retain(|frame| frame[10] > 0x80);
    expect_scroll(&frames)?;
    expect_counter(&frames)?;
    expect_ramp(&chain.light_ns().concat(), 4 * CYCLE)?;
    outcome.expect_led(false)?;
    outcome.expect_log(&[])
}

fn expect_scroll(frames: &[Vec<u8>]) -> Result<()> {
    let strip = [&[0; 7][..], &MESSAGE, &[0; 8]].concat();
    let mut expected = Vec::from_iter(strip.windows(8));
    let mut found = Vec::from_iter(frames.iter().map(|frame| &frame[..8]));
    expected.dedup();
    found.dedup();
    expect_eq("the columns", found, expected)
}

fn expect_counter(frames: &[Vec<u8>]) -> Result<()> {
    let digits = |tenths: usize| vec![0, 0, NUMERALS[tenths / 10] | 0x80, NUMERALS[tenths % 10]];
    let mut found = Vec::from_iter(frames.iter().map(|frame| frame[8..].to_vec()));
    found.dedup();
    expect_eq("the digits", found, (0..=13).map(digits).collect())
}

fn expect_ramp(light_ns: &[u64], span: Duration) -> Result<()> {
    for (led, &ns) in (0..).zip(light_ns) {
        let grey = if led < 64 { led * 255 / 63 } else { 0 };
        let ideal = perceptual_level(grey);
        let level = 255.0 * ns as f64 / span.as_nanos() as f64;
        ensure!(
            (level - ideal).abs() < 0.5,
            "LED {led} gives level {level:.2}, not {ideal}"
        );
    }
    Ok(())
}

/// By the CIE 1976 lightness curve. Only 0 gives 0.
pub fn perceptual_level(grey: u32) -> f64 {
    let share = match f64::from(grey) / 2.55 {
        lightness @ ..=8.0 => lightness / 903.3,
        lightness => ((lightness + 16.0) / 116.0).powi(3),
    };
    (255.0 * share).round().max(grey.min(1).into())
}

fn starts_with_dark_steps(mut bench: Bench) -> Result<()> {
    let chain = wire(&mut bench);
    let (after_scan, watched) = (ms(2), chain.clone());
    bench.at(after_scan, move || watched.clear_light());
    bench.run(2 * CYCLE)?;
    expect_eq("the light", chain.light_ns(), vec![vec![0; 8]; 12])
}

fn names_an_open_pixel(mut bench: Bench) -> Result<()> {
    wire(&mut bench).set_open(5, 2, true);
    let outcome = bench.run(ms(20))?;
    outcome.expect_led(true)?;
    outcome.expect_log(&["pixel (5, 2) is open"])
}
