//! Finds the VCOM at which a synthetic panel flickers least, stores it without blocking, and plots
//! the search.
//!
//! `cargo run --example vcom_calibration --features sim`

mod common;

use common::{Result, check, check_rules, output_path};
use display_chips::el920x::{Circuit, El920x, Search, Setting, TwoPinCtl};
use display_chips::sim::{self, Board};
use display_chips::{Instant, Resistance, Voltage};
use embedded_hal::delay::DelayNs;
use plotters::prelude::*;

/// The VCOM that the synthetic panel wants. The search does not know it.
const BALANCE_VOLTS: f64 = 5.73;

fn flicker(vcom_volts: f64) -> f64 {
    20.0 + 900.0 * (vcom_volts - BALANCE_VOLTS).abs()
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

    let mut readings: Vec<(Setting, f64)> = Vec::new();
    vcom.enable(&mut delay)?;
    let best = vcom.calibrate(Search::new(), &mut delay, |setting, delay| {
        delay.delay_ms(50);
        let reading = flicker(chip.vcom_volts().ok_or("no signal")?);
        readings.push((setting, reading));
        Ok::<u32, &str>(reading as u32)
    })?;

    // 7.5 V less 2.5 V for 128 steps.
    let nearest = ((7.5 - BALANCE_VOLTS) / 2.5 * 128.0).round() as u8;
    println!(
        "  {} measurements found setting {best}, which is {}",
        readings.len(),
        circuit.voltage(best)?
    );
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
        (upper, "flicker", 1_700.0, response, tried),
        (lower, "measurement", 11.0, path.clone(), path),
    ] {
        let mut chart = ChartBuilder::on(&area)
            .margin(12)
            .x_label_area_size(36)
            .y_label_area_size(56)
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
