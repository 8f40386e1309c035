//! The two halves of a write.

use display_chips::InputError;
use display_chips::max6978::{Error, ExclusiveBus};
use display_chips::sim::{Board, Max6978 as Sim};

use super::Driver;
use super::IS_ASYNC;
use crate::common::upset::every_upset;

#[test]
fn a_shift_shows_nothing_and_its_latch_is_only_a_pulse() {
    let board = Board::new();
    let sim = Sim::new(&board, 32);
    let mut leds = Driver::new(ExclusiveBus::new(sim.spi_bus()), sim.le());
    call!(leds.shift(&[0x5A; 32])).unwrap();
    assert_eq!((sim.latched(), sim.byte_count()), (vec![0; 32], 33));

    let start = board.now_ns();
    call!(leds.latch(&mut board.delay())).unwrap();
    assert_eq!(
        (sim.latched(), board.now_ns() - start),
        (vec![0x5A; 32], 15 + 20)
    );
    board.assert_no_violations();
}

#[test]
fn a_latch_with_no_fresh_shift_shows_neither_a_status_nor_stale_data() {
    let board = Board::new();
    let (sim, mut delay) = (Sim::new(&board, 1), board.delay());
    call!(Driver::new(ExclusiveBus::new(sim.spi_bus()), sim.le()).shift(&[0x11])).unwrap();

    let mut leds = Driver::new(ExclusiveBus::new(sim.spi_bus()), sim.le());
    call!(leds.latch(&mut delay)).unwrap();
    call!(leds.shift(&[0xFF])).unwrap();
    call!(leds.latch(&mut delay)).unwrap();
    call!(leds.latch(&mut delay)).unwrap();
    assert_eq!(sim.latch_history(), [[0], [0xFF]]);
}

#[test]
fn a_slice_sends_only_the_chain_that_is_there() {
    let board = Board::new();
    let (sim, mut delay) = (Sim::new(&board, 4), board.delay());
    let mut leds = Driver::<_, _, 64>::new(ExclusiveBus::new(sim.spi_bus()), sim.le());
    leds.set_length(4).unwrap();
    call!(leds.shift_slice(&[1, 2, 3, 4])).unwrap();
    let refusal = Err(Error::Input(InputError::FrameLength));
    assert_eq!(call!(leds.shift_slice(&[9; 5])), refusal);
    assert_eq!(sim.latched(), [0; 4]);
    call!(leds.latch(&mut delay)).unwrap();
    assert_eq!((sim.latched(), sim.byte_count()), (vec![1, 2, 3, 4], 5));

    call!(leds.shift(&[7; 64])).unwrap();
    assert_eq!(sim.byte_count(), 5 + 65);
    board.assert_no_violations();
}

#[test]
fn the_latch_after_an_upset_slice_shows_a_whole_frame() {
    every_upset(IS_ASYNC, |upset| {
        let board = Board::new();
        let sim = Sim::new(&board, 2);
        let mut leds = Driver::<_, _, 8>::new(ExclusiveBus::new(sim.spi_bus()), sim.le());
        leds.set_length(2).unwrap();
        call!(leds.shift_slice(&[1, 2])).unwrap();
        let shift = async { io!(leds.shift_slice(&[3, 4])) };
        let struck = upset.strike(&board, shift).is_none();
        call!(leds.latch(&mut board.delay())).unwrap();
        assert_eq!(sim.latched(), leds.frame()[..2], "{upset:?}");
        struck
    });
}

#[test]
fn the_bus_is_given_back_and_passes_on_the_calls_that_the_driver_does_not_use() {
    use embedded_hal_mock::eh1::spi::{Mock, Transaction};

    let calls = [
        Transaction::read(7),
        Transaction::transfer(vec![1], vec![2]),
    ];
    let (mut bus, mut first, mut second) = (ExclusiveBus::new(Mock::new(&calls)), [0], [0]);
    call!(super::Bus::read(&mut bus, &mut first)).unwrap();
    call!(super::Bus::transfer(&mut bus, &mut second, &[1])).unwrap();
    assert_eq!((first, second), ([7], [2]));
    bus.release().done();
}
