use display_chips::el920x::CtlLevel::{High, Low};
use display_chips::sim::{Board, El920x, Rule};

use super::{Case, at_least, case, mistake};
use crate::bench::{MS, US, ctl_pulse, hold, pulse, set, steps, store, unfiltered_el920x};

fn one_pulse(board: &Board, ns: u64) {
    ctl_pulse(board, &unfiltered_el920x(board), Low, ns, 0);
}

/// Starts an EEPROM write, and lets `ns` of it pass.
fn writing_for(board: &Board, ns: u64) -> El920x {
    let vcom = unfiltered_el920x(board);
    pulse(board, vcom.program_switch(), true, 200 * US + 1);
    board.advance_ns(ns);
    vcom
}

fn program_at(board: &Board, millivolts: u64) {
    let vcom = unfiltered_el920x(board);
    vcom.set_program_volts(millivolts as f64 / 1e3);
    store(board, &vcom);
}

pub(super) const CASES: &[Case] = &[
    at_least(Rule::CtlWidth, 200 * US + 1, one_pulse),
    case(Rule::CtlWidth, 20 * US, 20 * US - 1, one_pulse),
    at_least(Rule::CtlRest, 10 * US, |board, ns| {
        let vcom = unfiltered_el920x(board);
        ctl_pulse(board, &vcom, Low, 201 * US, ns);
        steps(board, &vcom, High, 1);
    }),
    at_least(Rule::CeStartup, MS, |board, ns| {
        let vcom = unfiltered_el920x(board);
        set(vcom.ce(), false);
        hold(board, vcom.ce(), true, ns);
        steps(board, &vcom, Low, 1);
    }),
    // CTL is not at rest when CE rises.
    mistake(Rule::CeStartup, |board, wrong| {
        let vcom = El920x::new(board, 64);
        hold(board, vcom.ctl_a(), wrong == 0, MS);
        hold(board, vcom.ce(), true, MS);
    }),
    mistake(Rule::PowerDownWhileEnabled, |board, wrong| {
        let vcom = unfiltered_el920x(board);
        set(vcom.ce(), wrong == 1);
        vcom.power_cycle();
    }),
    at_least(Rule::ProgrammingWidth, 200 * US + 1, |board, ns| {
        pulse(board, unfiltered_el920x(board).program_switch(), true, ns);
    }),
    at_least(Rule::ProgrammingVoltage, 4_900, program_at),
    case(Rule::ProgrammingVoltage, 15_751, 15_750, program_at),
    at_least(Rule::ProgrammingInterrupted, 100 * MS, |board, ns| {
        set(writing_for(board, ns).ce(), false)
    }),
    case(
        Rule::ProgrammingInterrupted,
        99 * MS,
        100 * MS,
        |board, ns| {
            steps(board, &writing_for(board, ns), Low, 1);
        },
    ),
    at_least(Rule::ProgrammingInterrupted, 100 * MS, |board, ns| {
        store(board, &writing_for(board, ns))
    }),
    case(Rule::EepromWear, 1_001, 1_000, |board, writes| {
        let vcom = unfiltered_el920x(board);
        (0..writes).for_each(|_| store(board, &vcom));
    }),
];
