use display_chips::mx82c171::DataPin;
use display_chips::sim::{Board, Mx82c171, Rule};

use super::{Case, at_least, case, mistake};
use crate::bench::{COLOR, Dac, MASK, READ_ADDRESS, US, WRITE_ADDRESS, set};

/// Puts 0 on the bus, and leaves notWR low for `ns`.
fn writing_for(board: &Board, register: u8, ns: u64) -> Dac {
    let dac = Dac::new(board);
    dac.put(0);
    dac.select(register, 15);
    dac.not_wr(false, ns);
    dac
}

fn reading_for(board: &Board, ns: u64) -> Dac {
    let dac = Dac::new(board);
    dac.not_rd(false, ns);
    dac
}

fn rest_after_write(board: &Board, register: u8, ns: u64) {
    let dac = writing_for(board, register, 50);
    dac.not_wr(true, ns);
    dac.not_wr(false, 50);
}

fn clocked_at(board: &Board, hz: u64) {
    let _ = Mx82c171::new(board, hz as u32);
}

fn in_mode(board: &Board, address_register: u64) -> Dac {
    let dac = Dac::new(board);
    dac.write(address_register as u8, &[0]);
    dac
}

pub(super) const CASES: &[Case] = &[
    at_least(Rule::StrobeWidth, 50, |board, ns| {
        writing_for(board, MASK, ns).not_wr(true, 0)
    }),
    at_least(Rule::StrobeWidth, 50, |board, ns| {
        reading_for(board, ns).not_rd(true, 0)
    }),
    mistake(Rule::StrobeOverlap, |board, wrong| {
        let dac = reading_for(board, 50);
        dac.not_rd(wrong == 0, 600);
        dac.not_wr(false, 50);
    }),
    at_least(Rule::SelectSetup, 15, |board, ns| {
        let dac = Dac::new(board);
        dac.select(MASK, ns);
        dac.not_rd(false, 50);
    }),
    at_least(Rule::SelectHold, 15, |board, ns| {
        writing_for(board, MASK, ns).select(COLOR, 0)
    }),
    at_least(Rule::DataSetup, 15, |board, ns| {
        let dac = writing_for(board, MASK, 50);
        dac.put(0x80);
        board.advance_ns(ns);
        dac.not_wr(true, 0);
    }),
    at_least(Rule::DataHold, 15, |board, ns| {
        let dac = writing_for(board, MASK, 50);
        dac.not_wr(true, ns);
        dac.put(1);
    }),
    at_least(Rule::AccessTime, 50, |board, ns| {
        reading_for(board, ns).chip.data()[0].sample().unwrap();
    }),
    at_least(Rule::AccessInterval, 300, |board, ns| {
        rest_after_write(board, WRITE_ADDRESS, ns)
    }),
    at_least(Rule::AccessInterval, 600, |board, ns| {
        rest_after_write(board, READ_ADDRESS, ns)
    }),
    at_least(Rule::AccessInterval, 600, |board, ns| {
        let dac = in_mode(board, READ_ADDRESS.into());
        dac.read(COLOR);
        dac.not_rd(false, 50);
        dac.not_rd(true, ns);
        dac.not_rd(false, 50);
    }),
    mistake(Rule::BusContention, |board, wrong| {
        let dac = Dac::new(board);
        if wrong == 1 {
            set(dac.chip.data()[7].clone(), true);
        }
        dac.not_rd(false, 50);
    }),
    mistake(Rule::BusContention, |board, wrong| {
        let dac = reading_for(board, 50);
        dac.not_rd(wrong == 0, 5);
        dac.put(0);
    }),
    at_least(Rule::BusContention, 5, |board, ns| {
        let dac = reading_for(board, 50);
        dac.not_rd(true, ns);
        dac.put(0);
    }),
    // A colour takes only the low six lines.
    case(Rule::FloatingBus, 5, 6, |board, line| {
        let dac = in_mode(board, WRITE_ADDRESS.into());
        dac.chip.data()[line as usize].float().unwrap();
        dac.select(COLOR, 15);
        dac.not_wr(false, 50);
        dac.not_wr(true, 0);
    }),
    mistake(Rule::FloatingBus, |board, wrong| {
        let dac = reading_for(board, 50);
        dac.not_rd(wrong == 1, 0);
        dac.chip.data()[0].sample().unwrap();
    }),
    case(
        Rule::UndefinedAccess,
        READ_ADDRESS as u64,
        WRITE_ADDRESS as u64,
        |board, register| {
            in_mode(board, register).write(COLOR, &[0]);
        },
    ),
    case(
        Rule::UndefinedAccess,
        MASK as u64,
        WRITE_ADDRESS as u64,
        |board, register| {
            in_mode(board, register).write(COLOR, &[0]);
        },
    ),
    case(
        Rule::UndefinedAccess,
        WRITE_ADDRESS as u64,
        READ_ADDRESS as u64,
        |board, register| {
            in_mode(board, register).read(COLOR);
        },
    ),
    at_least(Rule::PixelClockRange, 100_000, clocked_at),
    case(Rule::PixelClockRange, 35_000_001, 35_000_000, clocked_at),
    at_least(Rule::PixelClockSettling, 20 * US, |board, ns| {
        let dac = Dac::new(board);
        dac.chip.set_pixel_clock_hz(25_175_000);
        board.advance_ns(ns);
        dac.not_rd(false, 50);
    }),
    at_least(Rule::PixelClockSettling, 20 * US, |board, ns| {
        let chip = Mx82c171::new(board, 25_175_000);
        board.advance_ns(ns);
        set(chip.not_rd(), false);
    }),
];
