use display_chips::max6978::Part;
use display_chips::sim::{Board, Max6978, Rule};
use embedded_hal::digital::InputPin;
use embedded_hal::spi::SpiBus;

use super::{Case, at_least, case};
use crate::bench::{hold, pulse, set, show};

fn at_volts(board: &Board, volts: f64) -> Max6978 {
    let leds = Max6978::new(board, 1);
    leds.set_supply_volts(volts);
    leds
}

/// Raises CLK, and lets `ns` pass.
fn clocked(board: &Board, volts: f64, ns: u64) -> Max6978 {
    let leds = at_volts(board, volts);
    hold(board, leds.clk(), true, ns);
    leds
}

fn clock_period(board: &Board, volts: f64, ns: u64) {
    pulse(
        board,
        clocked(board, volts, ns / 2).clk(),
        false,
        ns - ns / 2,
    );
}

fn sample_dout(board: &Board, volts: f64, ns: u64) {
    clocked(board, volts, ns).dout().is_high().unwrap();
}

pub(super) const CASES: &[Case] = &[
    at_least(Rule::ClockPeriod, 52, |board, ns| {
        clock_period(board, 3.3, ns)
    }),
    at_least(Rule::ClockPeriod, 40, |board, ns| {
        clock_period(board, 5.0, ns)
    }),
    at_least(Rule::ClockWidth, 24, |board, ns| {
        set(clocked(board, 3.3, ns).clk(), false)
    }),
    at_least(Rule::ClockWidth, 19, |board, ns| {
        pulse(board, clocked(board, 5.0, 50).clk(), false, ns)
    }),
    at_least(Rule::DataSetup, 4, |board, ns| {
        let leds = at_volts(board, 3.3);
        hold(board, leds.din(), true, ns);
        set(leds.clk(), true);
    }),
    at_least(Rule::DataHold, 8, |board, ns| {
        set(clocked(board, 3.3, ns).din(), true)
    }),
    at_least(Rule::AccessTime, 48, |board, ns| {
        sample_dout(board, 3.3, ns)
    }),
    at_least(Rule::AccessTime, 32, |board, ns| {
        sample_dout(board, 5.0, ns)
    }),
    case(Rule::AccessTime, 12, 11, |board, ns| {
        sample_dout(board, 5.0, ns)
    }),
    at_least(Rule::LeSetup, 15, |board, ns| {
        set(clocked(board, 3.3, ns).le(), true)
    }),
    at_least(Rule::LeSetup, 10, |board, ns| {
        set(clocked(board, 5.0, ns).le(), true)
    }),
    at_least(Rule::LeWidth, 20, |board, ns| {
        pulse(board, at_volts(board, 3.3).le(), true, ns)
    }),
    at_least(Rule::BusNotFlushed, 8_000, |board, ns| {
        let leds = at_volts(board, 3.3);
        leds.spi_bus().write(&[0xFF]).unwrap();
        board.advance_ns(ns);
        set(leds.le(), true);
    }),
    at_least(Rule::UndefinedWord, 2, |board, bytes| {
        let leds = Max6978::of_part(board, 1, Part::Max6979);
        show(board, &leds, &[0, 0]);
        show(board, &leds, &vec![0; bytes as usize]);
    }),
];
