//! Finds the VCOM at which a synthetic panel flickers least, from the samples of a noisy photodiode
//! in a lit room. Stores it without blocking, and plots the search.
//!
//! `cargo run --example vcom_calibration --features sim`

mod common;

use std::f64::consts::TAU;

use common::{Result, check, check_rules, output_path};
use display_chips::el920x::{Circuit, El920x, Error, Search, Setting, TwoPinCtl};
use display_chips::flicker::{self, Meter};
use display_chips::sim::{self, Board};
use display_chips::{Frequency, Instant, Resistance, Voltage};
use embedded_hal::delay::DelayNs;
use plotters::prelude::*;
use rand::{RngExt, SeedableRng, rngs::SmallRng};
use rand_distr::StandardNormal;

/// The VCOM that the synthetic panel wants. The search does not know it.
const BALANCE_VOLTS: f64 = 5.73;

const FRAME_RATE: Frequency = Frequency::from_hz(60);
const SAMPLE_RATE: Frequency = Frequency::from_khz(4);

/// The panel's true flicker, in ppm.
fn flicker(vcom_volts: f64) -> f64 {
    2_000.0 + 100_000.0 * (vcom_volts - BALANCE_VOLTS).abs()
}

/// The counts of a 12-bit ADC, with ripple from the room's light at 100 Hz, and noise.
fn photodiode(flicker_ppm: f64, seconds: f64, random: &mut SmallRng) -> u16 {
    let wave = |hertz: f64| (TAU * hertz * seconds).sin();
    let panel = 1.0 + flicker_ppm / 1e6 * wave(f64::from(FRAME_RATE.hz()) / 2.0);
    let noise: f64 = random.sample(StandardNormal);
    (2_000.0 * (panel + 0.1 * wave(100.0)) + 10.0 * noise) as u16
}

/// Takes samples until the meter has enough. `sample_at` gets the time in seconds.
fn measure(mut sample_at: impl FnMut(f64) -> u16) -> std::result::Result<u32, flicker::Error> {
    let mut meter = Meter::new(SAMPLE_RATE, FRAME_RATE)?.with_full_scale(4_095);
    let mut seconds = 0.0;
    while !meter.is_done() {
        meter.push(sample_at(seconds));
        seconds += 1.0 / f64::from(SAMPLE_RATE.hz());
    }
    meter.result()
}

fn main() -> Result {
    let (avdd, divider) = (Voltage::from_volts(15), Resistance::from_kilohms(200));
    let circuit = Circuit::for_range(
        avdd,
        divider,
        divider,
        Voltage::from_volts(5),
        Voltage::from_volts(7),
    )?;
    println!("A synthetic panel, on a simulated EL9200");
    println!("  to cover 5 V to 7 V, RSET is {}", circuit.rset());

    let board = Board::new();
    let (chip, mut delay) = (sim::El920x::new(&board, 64), board.delay());
    chip.set_circuit(
        15.0,
        200e3,
        200e3,
        f64::from(circuit.rset().milliohms()) / 1e3,
    );
    let ctl = TwoPinCtl::new(chip.ctl_a(), chip.ctl_b());
    let mut vcom = El920x::new(ctl, chip.ce()).with_program_switch(chip.program_switch());

    vcom.enable(&mut delay)?;
    let mut random = SmallRng::seed_from_u64(1);
    let background = measure(|seconds| photodiode(0.0, seconds, &mut random))?;
    println!("  a plain picture, which does not flicker, reads {background} ppm");
    let search = Search::new()
        .refusing_ends()
        .with_background(background)
        .with_max_flicker(10_000);

    let covered = vcom.find_least_flicker(search, &mut delay, |_, _| measure(|_| 3));
    let refusal = covered.err().ok_or("a covered sensor was accepted")?;
    println!("  with the sensor covered, {refusal}");
    check(
        "store after that",
        vcom.store(&mut delay),
        Err(Error::NoSettingChosen),
    )?;

    let mut readings: Vec<(Setting, f64)> = Vec::new();
    let least = vcom.find_least_flicker(search, &mut delay, |setting, delay| {
        delay.delay_ms(50); // let the panel settle
        let ppm = flicker(chip.vcom_volts().ok_or("no VCOM")?);
        let reading = measure(|seconds| photodiode(ppm, seconds, &mut random))?;
        readings.push((setting, reading.into()));
        Result::Ok(reading)
    })?;
    println!(
        "  {} measurements found setting {}, which is {}, with a flicker of {} ppm",
        readings.len(),
        least.at,
        circuit.voltage(least.at)?,
        least.flicker
    );

    // VCOM falls from 7.5 V, by 2.5 V in 120 steps.
    let nearest = ((7.5 - BALANCE_VOLTS) / 2.5 * 120.0).round() as u8;
    check(
        "the chip is at the best setting",
        chip.setting(),
        Some(nearest),
    )?;
    check("EEPROM writes so far", chip.store_count(), 0)?;

    // A main loop that has other work, a millisecond at a time.
    vcom.start_store()?;
    nb::block!({
        delay.delay_ms(1);
        vcom.poll(Instant::from_micros((board.now_ns() / 1_000) as u32))
    })?;
    chip.power_cycle();
    check(
        "store by polling, then cycle the power",
        chip.setting(),
        Some(nearest),
    )?;

    plot(&circuit, &readings)?;
    check_rules(&board)
}

fn plot(circuit: &Circuit, readings: &[(Setting, f64)]) -> Result {
    let mut response: Vec<(i32, f64)> = Vec::new();
    for number in 1..=128 {
        let volts = f64::from(circuit.voltage(Setting::new(number)?)?.microvolts()) / 1e6;
        response.push((number.into(), flicker(volts)));
    }
    let path: Vec<(i32, f64)> = readings
        .iter()
        .zip(1..)
        .map(|(&(setting, _), n)| (setting.get().into(), f64::from(n)))
        .collect();

    let file = output_path("vcom_calibration.svg")?;
    let area = SVGBackend::new(&file, (640, 560)).into_drawing_area();
    area.fill(&WHITE)?;
    let (upper, lower) = area
        .titled("Calibrating a synthetic panel", ("sans-serif", 20))?
        .split_vertically(300);
    let tried = readings
        .iter()
        .map(|&(setting, reading)| (setting.get().into(), reading))
        .collect();

    for (area, label, top, line, dots) in [
        (upper, "flicker, ppm", 190_000.0, response, tried),
        (
            lower,
            "measurement",
            path.len() as f64 + 2.0,
            path.clone(),
            path,
        ),
    ] {
        let mut chart = ChartBuilder::on(&area)
            .margin(12)
            .x_label_area_size(36)
            .y_label_area_size(72)
            .build_cartesian_2d(1..128, 0.0..top)?;
        chart
            .configure_mesh()
            .light_line_style(TRANSPARENT)
            .x_desc("setting")
            .y_desc(label)
            .y_label_formatter(&|y| format!("{y:.0}"))
            .draw()?;
        chart.draw_series(LineSeries::new(
            line,
            RGBColor(150, 150, 150).stroke_width(2),
        ))?;
        chart.draw_series(
            dots.into_iter()
                .map(|dot| Circle::new(dot, 4, RGBColor(0, 114, 178).filled())),
        )?;
    }
    Ok(area.present()?)
}
