//! The bus, on a chain of one MAX6978, which answers each byte with the one before.

use core::cell::RefCell;

use display_chips::sim::{Board, Max6978, Rule};
use embedded_hal::digital::PinState;
use embedded_hal::spi::{MODE_3, SpiBus, SpiDevice};
use embedded_hal_bus::spi::RefCellDevice;

use crate::bench::{broken, set, show};

fn chain() -> (Board, Max6978) {
    let board = Board::new();
    (board.clone(), Max6978::new(&board, 1))
}

#[test]
fn a_write_leaves_as_time_passes() {
    let (board, leds) = chain();
    leds.spi_bus().write(&[1, 2, 3]).unwrap();
    assert_eq!((board.now_ns(), leds.byte_count()), (0, 0));
    board.advance_ns(16_000);
    assert_eq!(
        (leds.byte_count(), leds.spi_bus().last_miso_byte()),
        (2, Some(1))
    );
    leds.spi_bus().flush().unwrap();
    assert_eq!((board.now_ns(), leds.byte_count()), (24_000, 3));
}

#[test]
fn a_read_needs_a_flush_too() {
    let (board, leds) = chain();
    leds.spi_bus().read(&mut [0]).unwrap();
    set(leds.le(), true);
    assert_eq!(broken(&board), [Rule::BusNotFlushed, Rule::LeSetup]);
}

#[test]
fn a_transfer_runs_for_the_longer_buffer_behind_queued_bytes() {
    let (_, leds) = chain();
    let (mut bus, mut long, mut short) = (leds.spi_bus(), [9; 3], [9; 1]);
    bus.write(&[1, 2]).unwrap();
    bus.transfer(&mut long, &[3]).unwrap();
    bus.transfer(&mut short, &[4, 5]).unwrap();
    bus.transfer(&mut [], &[]).unwrap();
    assert_eq!((long, short, leds.byte_count()), ([2, 3, 0], [0], 7));
}

#[test]
fn the_rated_clocks_are_legal_and_faster_ones_are_not() {
    for (volts, hz, legal) in [
        (3.3, 19, true),
        (3.3, 20, false),
        (5.0, 25, true),
        (5.0, 26, false),
    ] {
        let (board, leds) = chain();
        leds.set_supply_volts(volts);
        leds.spi_bus().set_clock_hz(hz * 1_000_000);
        assert_eq!(show(&board, &leds, &[0xA5, 0x3C])[1], 0xA5);
        assert_eq!(
            board.violations().is_empty(),
            legal,
            "{hz} MHz at {volts} V"
        );
    }
}

#[test]
fn mode_3_also_samples_on_rising_edges() {
    let (board, leds) = chain();
    leds.spi_bus().set_mode(MODE_3);
    board.advance_ns(100);
    let mut bytes = [0xA5, 0x3C];
    leds.spi_bus().transfer_in_place(&mut bytes).unwrap();
    assert_eq!((bytes[1], broken(&board)), (0xA5, vec![]));
}

#[test]
fn miso_can_stick_or_flip() {
    let (board, leds) = chain();
    for (level, byte) in [
        (Some(PinState::Low), 0x00),
        (Some(PinState::High), 0xFF),
        (None, 0xA5),
    ] {
        leds.dout().set_stuck(level);
        assert_eq!(show(&board, &leds, &[0xA5, 0])[1], byte);
    }
    leds.spi_bus().flip_miso_bit(9);
    assert_eq!(show(&board, &leds, &[0, 0, 0]), [0, 0x40, 0]);
}

#[test]
fn foreign_traffic_shifts_through_but_is_not_latched() {
    let (board, leds) = chain();
    show(&board, &leds, &[0x01]);
    let bus = RefCell::new(leds.spi_bus());
    let select = board.spare_pin("CS", PinState::High);
    RefCellDevice::new(&bus, select, board.delay())
        .unwrap()
        .write(&[0xEE])
        .unwrap();
    assert_eq!(leds.latched(), [0x01]);
    assert_eq!(
        (show(&board, &leds, &[0x02]), broken(&board)),
        (vec![0xEE], vec![])
    );
}
