use display_chips::sim::{Board, El5525, El5625, Rule};
use embedded_hal::digital::InputPin;
use embedded_hal::spi::{MODE_0, MODE_1, MODE_2, MODE_3, SpiBus};

use super::{Case, at_least, case, mistake};
use crate::bench::{frame, hold, pulse, set};

/// Opens a frame that already holds a word, so that any ending is long enough.
fn open_frame(board: &Board) -> El5525 {
    let gamma = El5525::new(board, 1);
    set(gamma.ena(), false);
    gamma.spi_bus().write(&[0, 0]).unwrap();
    board.advance_ns(100_000);
    gamma
}

fn in_mode(board: &Board, mode: u64) {
    let gamma = El5525::new(board, 1);
    gamma
        .spi_bus()
        .set_mode([MODE_0, MODE_1, MODE_2, MODE_3][mode as usize]);
    frame(gamma.spi_device(), &[0x0000, 0x0201]);
}

fn on_ext_osc(board: &Board) -> El5525 {
    let gamma = El5525::new(board, 1);
    set(gamma.osc_select(), true);
    gamma
}

fn bang_ext_osc(board: &Board, high: u64, low: u64) {
    let gamma = on_ext_osc(board);
    for _ in 0..3 {
        hold(board, gamma.ext_osc(), true, high);
        hold(board, gamma.ext_osc(), false, low);
    }
}

fn el5525_word(board: &Board, word: u64) {
    frame(El5525::new(board, 1).spi_device(), &[word as u16]);
}

fn el5625_word(board: &Board, word: u64) {
    frame(El5625::new(board, 1).spi_device(), &[word as u16]);
}

pub(super) const CASES: &[Case] = &[
    at_least(Rule::ClockWidth, 100, |board, ns| {
        pulse(board, open_frame(board).sclk(), true, ns)
    }),
    at_least(Rule::DataSetup, 10, |board, ns| {
        let gamma = open_frame(board);
        hold(board, gamma.sdi(), true, ns);
        set(gamma.sclk(), true);
    }),
    at_least(Rule::DataHold, 10, |board, ns| {
        let gamma = open_frame(board);
        hold(board, gamma.sclk(), true, ns);
        set(gamma.sdi(), true);
    }),
    case(Rule::DataHold, 1, 0, in_mode),
    case(Rule::SpiMode, 3, 0, in_mode),
    at_least(Rule::AccessTime, 10, |board, ns| {
        let gamma = open_frame(board);
        pulse(board, gamma.sclk(), true, 100);
        board.advance_ns(ns);
        gamma.sdo().is_high().unwrap();
    }),
    at_least(Rule::EnaSetup, 10, |board, ns| {
        let gamma = El5525::new(board, 1);
        hold(board, gamma.ena(), false, ns);
        set(gamma.sclk(), true);
    }),
    at_least(Rule::EnaHold, 10, |board, ns| {
        let gamma = open_frame(board);
        hold(board, gamma.sclk(), true, ns);
        set(gamma.ena(), true);
    }),
    at_least(Rule::BusNotFlushed, 8_000, |board, ns| {
        let gamma = open_frame(board);
        gamma.spi_bus().write(&[0]).unwrap();
        board.advance_ns(ns);
        set(gamma.ena(), true);
    }),
    at_least(Rule::ShortFrame, 32, |board, clocks| {
        let gamma = El5525::new(board, 2);
        frame(gamma.spi_device(), &[0, 0]);
        hold(board, gamma.ena(), false, 10);
        for _ in 0..clocks {
            hold(board, gamma.sclk(), true, 100);
            hold(board, gamma.sclk(), false, 100);
        }
        set(gamma.ena(), true);
    }),
    case(Rule::UndefinedWord, 0x4800, 0x47FF, el5525_word),
    case(Rule::UndefinedWord, 0x8000, 0x0000, el5525_word),
    case(Rule::UndefinedWord, 0xA000, 0x989F, el5625_word),
    case(Rule::UndefinedWord, 0x9820, 0x9810, el5625_word),
    at_least(Rule::OscillatorPeriod, 14_285, |board, ns| {
        on_ext_osc(board).start_ext_osc(ns, 7_000)
    }),
    at_least(Rule::OscillatorPeriod, 14_285, |board, ns| {
        bang_ext_osc(board, 7_000, ns - 7_000)
    }),
    at_least(Rule::OscillatorWidth, 5_000, |board, ns| {
        on_ext_osc(board).start_ext_osc(15_000, ns)
    }),
    at_least(Rule::OscillatorWidth, 5_000, |board, ns| {
        bang_ext_osc(board, 10_000, ns)
    }),
    at_least(Rule::OscillatorDuty, 30_001, |board, ns| {
        bang_ext_osc(board, ns, 100_000 - ns)
    }),
    // A bad clock does no harm until it is selected.
    case(Rule::OscillatorDuty, 0x9880, 0x9800, |board, word| {
        let gamma = El5625::new(board, 1);
        gamma.start_ext_osc(100_000, 30_000);
        frame(gamma.spi_device(), &[word as u16]);
    }),
    mistake(Rule::WriteDuringReset, |board, wrong| {
        let gamma = El5625::new(board, 1);
        set(gamma.reset(), false);
        set(gamma.reset(), wrong == 0);
        frame(gamma.spi_device(), &[0]);
    }),
    mistake(Rule::WriteInReadMode, |board, wrong| {
        let gamma = El5625::new(board, 1);
        set(gamma.rd_wrbar(), wrong == 1);
        frame(gamma.spi_device(), &[0]);
    }),
];
