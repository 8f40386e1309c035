//! Several chains and stand-ins on one bus.

use std::{cell::RefCell, rc::Rc};

use display_chips::sim::{Board, El5525, El5625, Max6978, Miso, Pin, Rule, SpiBus};
use embedded_hal::spi::{MODE_0, MODE_1, MODE_2, MODE_3, SpiBus as _, SpiDevice as _};
use embedded_hal_bus::spi::ExclusiveDevice;

use crate::bench::{broken, frame, pulse, set, show};

fn exchange<const N: usize>(bus: &SpiBus, select: &Pin, mut bytes: [u8; N]) -> [u8; N] {
    let mut device = ExclusiveDevice::new_no_delay(bus.clone(), select.clone()).unwrap();
    device.transfer_in_place(&mut bytes).unwrap();
    bytes
}

#[test]
fn every_chain_sees_every_clock_whichever_handle_sends_it() {
    let board = Board::new();
    let (first, second) = (El5525::new(&board, 1), El5625::new(&board, 1));
    let leds = Max6978::new(&board, 2);
    let made_before_sharing = first.spi_device();
    let buses = [first.spi_bus(), second.spi_bus(), leds.spi_bus()];
    let _ = board.share_spi(&buses.map(|bus| (bus, Miso::Unconnected)));

    frame(made_before_sharing, &[0x0201]);
    pulse(&board, leds.le(), true, 20);
    assert_eq!(leds.latched(), [0x01, 0x02]);
    frame(second.spi_device(), &[0x0003]);
    show(&board, &leds, &[0xFF, 0xFF]);

    assert_eq!(
        (first.codes(0)[0], second.codes(0)[0]),
        (Some(513), Some(3))
    );
    let bytes = [first.byte_count(), second.byte_count(), leds.byte_count()];
    assert_eq!(bytes, [2, 2, 6]);
    board.assert_no_violations();
}

#[test]
fn the_clock_rate_and_a_missing_flush_hold_for_every_chain() {
    let board = Board::new();
    let (gamma, leds) = (El5625::new(&board, 1), Max6978::new(&board, 1));
    let mut bus = board.share_spi(&[
        (leds.spi_bus(), Miso::Direct),
        (gamma.spi_bus(), Miso::Unconnected),
    ]);

    // This suits the LED chain, and the gamma chip ignores it while ENA is high.
    leds.spi_bus().set_clock_hz(10_000_000);
    show(&board, &leds, &[0x55]);
    board.assert_no_violations();
    frame(gamma.spi_device(), &[0]);
    assert_eq!(broken(&board), [Rule::ClockPeriod, Rule::ClockWidth]);

    board.clear_violations();
    bus.write(&[0]).unwrap();
    set(gamma.ena(), false);
    assert_eq!(broken(&board), [Rule::BusNotFlushed]);
}

/// Sends 0x1234 through the gamma chip and 0xC3 through the LED chip, and returns what MISO gave.
fn read_both(sdo: fn(Pin) -> Miso, dout: Miso) -> ((u16, u8), Vec<Rule>) {
    let board = Board::new();
    let (gamma, leds) = (El5525::new(&board, 1), Max6978::new(&board, 1));
    let _ = board.share_spi(&[(gamma.spi_bus(), sdo(gamma.ena())), (leds.spi_bus(), dout)]);
    let from_sdo = frame(gamma.spi_device(), &[0x1234, 0x0000])[1];
    let from_dout = show(&board, &leds, &[0xC3, 0x00])[1];
    ((from_sdo, from_dout), broken(&board))
}

#[test]
fn only_a_buffer_and_a_resistor_let_both_chains_be_read() {
    assert_eq!(
        read_both(Miso::Buffer, Miso::Resistor),
        ((0x1234, 0xC3), vec![])
    );

    // SDO rests at the top bit of its last word, and overrides DOUT for good.
    assert_eq!(
        read_both(|_| Miso::Direct, Miso::Resistor),
        ((0x1234, 0x00), vec![])
    );

    for (_, rules) in [
        read_both(|_| Miso::Direct, Miso::Direct),
        read_both(|_| Miso::Resistor, Miso::Resistor),
        read_both(Miso::Buffer, Miso::Direct),
    ] {
        assert_eq!(rules, [Rule::BusContention]);
    }
}

#[test]
fn outputs_fight_only_on_the_bits_in_which_they_differ() {
    let board = Board::new();
    let leds = Max6978::new(&board, 1);
    let bus = leds.spi_bus();
    let select = bus.add_stand_in(MODE_0, |_| 0b0001_0100);
    let [byte] = exchange(&bus, &select, [0]);
    assert_eq!(byte & !0b0001_0100, 0);
    assert_eq!(
        board.summary().to_string(),
        "MAX6978 BusContention, 2 times, first at 3500 ns: \
         it and the stand-in both drive MISO, required one of them to let go"
    );
}

#[test]
fn miso_is_noise_while_nothing_drives_it() {
    let board = Board::new();
    let mut bus = board.share_spi(&[(Max6978::new(&board, 1).spi_bus(), Miso::Unconnected)]);
    let mut bytes = [0; 16];
    bus.transfer_in_place(&mut bytes).unwrap();
    assert!(bytes.iter().any(|&byte| byte != bytes[0]));
    board.assert_no_violations();
}

#[test]
fn a_stand_in_hears_only_its_own_bytes_and_answers_in_each_mode() {
    for mode in [MODE_0, MODE_1, MODE_2, MODE_3] {
        let board = Board::new();
        let bus = board.share_spi(&[]);
        bus.set_mode(mode);
        let heard = Rc::new(RefCell::new(Vec::new()));
        let log = heard.clone();
        let inverter = bus.add_stand_in(mode, move |received| {
            log.replace(received.to_vec());
            received.last().map_or(0x81, |byte| !byte)
        });
        let counter = bus.add_stand_in(mode, |received| received.len() as u8);

        assert_eq!(
            exchange(&bus, &inverter, [0x12, 0xF0, 0x55]),
            [0x81, 0xED, 0x0F]
        );
        assert_eq!(exchange(&bus, &counter, [9; 3]), [0, 1, 2]);
        assert_eq!(*heard.borrow(), [0x12, 0xF0, 0x55]);
        assert_eq!(exchange(&bus, &inverter, [0x77]), [0x81]);
        board.assert_no_violations();
    }
}

#[test]
#[should_panic = "a bus is already shared"]
fn a_chain_cannot_sit_on_two_buses() {
    let board = Board::new();
    let chain = [(Max6978::new(&board, 1).spi_bus(), Miso::Direct)];
    let _ = (board.share_spi(&chain), board.share_spi(&chain));
}

#[test]
#[should_panic = "of another board"]
fn a_chain_of_another_board_is_refused() {
    let leds = Max6978::new(&Board::new(), 1);
    let _ = Board::new().share_spi(&[(leds.spi_bus(), Miso::Direct)]);
}

fn share_after(set_up: fn(&SpiBus)) {
    let board = Board::new();
    let bus = Max6978::new(&board, 1).spi_bus();
    set_up(&bus);
    let _ = board.share_spi(&[(bus, Miso::Direct)]);
}

#[test]
#[should_panic = "share it first"]
fn a_clock_set_before_sharing_is_refused() {
    share_after(|bus| bus.set_clock_hz(100_000_000));
}

#[test]
#[should_panic = "share it first"]
fn a_mode_set_before_sharing_is_refused() {
    share_after(|bus| bus.set_mode(MODE_1));
}

#[test]
#[should_panic = "share it first"]
fn noise_set_before_sharing_is_refused() {
    share_after(|bus| bus.flip_miso_bit(0));
}

#[test]
fn a_device_in_mode_3_can_take_turns_with_an_led_chain() {
    let board = Board::new();
    let leds = Max6978::new(&board, 1);
    let bus = board.share_spi(&[(leds.spi_bus(), Miso::Resistor)]);
    let select = bus.add_stand_in(MODE_3, |_| 0x5A);
    for pattern in [0x55, 0xAA] {
        bus.set_mode(MODE_3);
        assert_eq!(exchange(&bus, &select, [pattern]), [0x5A]);
        bus.set_mode(MODE_0);
        show(&board, &leds, &[pattern]);
        assert_eq!(leds.latched(), [pattern]);
    }
    board.assert_no_violations();
}
