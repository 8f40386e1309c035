//! Chips that put no status into their shift registers: LE is dead, or the part has none.

use display_chips::LinkError::Corrupted;
use display_chips::max6978::{Error, Part, Status};
use display_chips::sim::{Board, Max6978 as Sim, Reading};
use embedded_hal::digital::PinState;

use super::Driver;
use crate::common::board::boards;

/// Chains of three bytes, each with one fault.
fn faulty_chains(board: &Board) -> [Sim; 4] {
    use Part::*;
    let chains = [
        &[Max6978; 3][..],
        &[Max6978, Max6969],
        &[Max6969, Max6978],
        &[Max6978, Max6968, Max6978],
    ];
    let chains = chains.map(|parts| Sim::of_parts(board, parts));
    chains[0].le().set_stuck(Some(PinState::Low));
    chains
}

#[test]
fn a_status_is_an_error_if_out5_or_out6_is_lit_and_never_names_a_sound_led() {
    let board = Board::new();
    for sim in faulty_chains(&board) {
        sim.tie_oe_low();
        let mut leds = Driver::new(sim.spi_bus(), sim.le());
        for picture in [0xFF, 0x60, 0x7E, 0x20, 0xDF, 0x9F, 0x00] {
            call!(leds.write(&[picture; 3], &mut board.delay())).unwrap();
            let expected = match picture & 0x60 {
                0 => Ok([Status::NoFault; 3]),
                _ => Err(Error::Link(Corrupted)),
            };
            assert_eq!(
                call!(leds.status(&mut board.delay())),
                expected,
                "{picture:02X}"
            );
        }
    }
}

#[test]
fn a_latch_check_and_a_scan_fail_whatever_the_picture() {
    let board = Board::new();
    for sim in faulty_chains(&board) {
        let mut leds = Driver::new(sim.spi_bus(), sim.le()).with_oe_pin(sim.oe());
        for picture in [0x00, 0x20, 0x40, 0xFF] {
            call!(leds.write(&[picture; 3], &mut board.delay())).unwrap();
            assert_eq!(
                call!(leds.check_latch(&mut board.delay())),
                Err(Error::Link(Corrupted))
            );
            assert_eq!(
                call!(leds.find_open_leds(&mut board.delay())),
                Err(Error::Link(Corrupted))
            );
        }
    }
}

#[test]
fn a_real_open_led_costs_one_frame_of_out6_on_its_own_chip() {
    for board in boards(&[Reading::StatusOfNewPattern]) {
        let (sim, mut delay) = (Sim::new(&board, 2), board.delay());
        sim.tie_oe_low();
        sim.set_open(1, 6, true);
        let mut leds = Driver::new(sim.spi_bus(), sim.le());
        call!(leds.write(&[0xFF; 2], &mut delay)).unwrap();
        assert_eq!(
            call!(leds.status(&mut delay)),
            Ok([Status::NoFault, Status::OpenLed])
        );
        assert_eq!(
            sim.latch_history()[1..],
            [[0xFF; 2], [0xFF, 0xBF], [0xFF; 2]]
        );
    }
}

#[test]
fn a_latch_check_lights_nothing_if_it_can_blank() {
    let board = Board::new();
    let (sim, mut delay) = (Sim::new(&board, 2), board.delay());
    let mut leds = Driver::<_, _, 2>::new(sim.spi_bus(), sim.le()).with_oe_pin(sim.oe());
    call!(leds.init(&mut delay)).unwrap();
    call!(leds.check_latch(&mut delay)).unwrap();
    assert_eq!(sim.latch_history(), [[0; 2], [0x20; 2], [0; 2]]);
    assert_eq!(
        (sim.light_ns().concat(), sim.brightness()),
        (vec![0; 16], 1.0)
    );
}
