//! Open LEDs and broken links, on the simulated chips.

use display_chips::max6978::{self, Error, Led, Part, Status};
use display_chips::sim::{Board, Max6978 as Sim, Reading};
use display_chips::{Duration, LinkError};
use embedded_hal::digital::PinState;

use super::Driver;
use crate::common::board::{assert_clean, boards, silently};

fn chain(board: &Board, chips: usize) -> Sim {
    let sim = Sim::new(board, chips);
    sim.spi_bus()
        .set_clock_hz(max6978::MAX_SPI_CLOCK_READING.hz());
    sim
}

fn scan_of<const N: usize>(open: &[Led]) {
    for (board, blanked) in boards(&[Reading::StatusOfNewPattern]).zip([false, true]) {
        let (sim, mut delay) = (chain(&board, N), board.delay());
        open.iter()
            .for_each(|led| sim.set_open(led.chip(), led.output().into(), true));
        let mut leds = Driver::new(sim.spi_bus(), sim.le())
            .with_oe_pwm(sim.oe_pwm(1_000_000, 255), Duration::from_millis(1));
        leds.set_brightness(51).unwrap();
        leds.set_blanked(blanked).unwrap();
        call!(leds.write(&[0x5A; N], &mut delay)).unwrap();

        let found = call!(leds.find_open_leds(&mut delay)).unwrap();
        assert_eq!(
            (found.iter().collect::<Vec<_>>(), found.is_empty()),
            (open.to_vec(), open.is_empty())
        );
        assert_eq!(
            (sim.latch_count(), sim.byte_count()),
            (1 + 19, (1 + 19) * (N as u64 + 1))
        );
        assert_eq!(
            (sim.latched(), sim.brightness()),
            (vec![0x5A; N], if blanked { 0.0 } else { 0.2 })
        );
        assert_clean(&board);
    }
}

#[test]
fn a_scan_names_each_open_led_and_restores_the_display() {
    scan_of::<1>(&[]);
    for output in 0..8 {
        scan_of::<1>(&[Led::new(0, output)]);
    }
    scan_of::<2>(
        &(0..16)
            .map(|n| Led::new(n / 8, n as u8 % 8))
            .collect::<Vec<_>>(),
    );
    scan_of::<64>(&[
        Led::new(0, 5),
        Led::new(0, 6),
        Led::new(31, 0),
        Led::new(63, 7),
    ]);
    assert_eq!(Led::new(63, 7).to_string(), "chip 63 OUT7");
}

#[test]
fn a_status_is_of_the_lit_leds_now() {
    for board in boards(&[Reading::StatusOfNewPattern]) {
        let (sim, mut delay) = (chain(&board, 3), board.delay());
        let mut leds = Driver::new(sim.spi_bus(), sim.le()).with_oe_pin(sim.oe());
        call!(leds.init(&mut delay)).unwrap();
        call!(leds.write(&[0x0F, 0x0F, 0x2F], &mut delay)).unwrap();
        sim.set_open(0, 3, true);
        sim.set_open(1, 4, true);
        assert_eq!(
            call!(leds.status(&mut delay)),
            Ok([Status::OpenLed, Status::NoFault, Status::NoFault])
        );
        assert_eq!(sim.latch_history(), [[0; 3], [0x0F, 0x0F, 0x2F]]);

        board.advance_ns(2_000_000_000);
        assert_eq!(
            call!(leds.status(&mut delay)).unwrap()[0],
            Status::OpenLed,
            "after the watchdog"
        );
        assert_clean(&board);
    }
}

#[test]
fn a_status_needs_full_brightness_and_waits_for_it() {
    let board = Board::new();
    let (sim, mut delay) = (chain(&board, 1), board.delay());
    sim.set_open(0, 0, true);
    let mut leds = Driver::new(sim.spi_bus(), sim.le())
        .with_oe_pwm(sim.oe_pwm(1_000_000, 255), Duration::from_millis(1));
    call!(leds.write(&[0x01], &mut delay)).unwrap();
    for (brightness, blanked) in [(254, false), (255, true)] {
        leds.set_brightness(brightness).unwrap();
        leds.set_blanked(blanked).unwrap();
        assert_eq!(
            silently(&board, || call!(leds.status(&mut delay))),
            Err(Error::NotFullyLit)
        );
    }
    leds.set_blanked(false).unwrap();
    assert_eq!(call!(leds.status(&mut delay)), Ok([Status::OpenLed]));
}

/// Every way to ask must give `error`, also when asked again, for dark and lit pictures alike.
fn never_healthy<const N: usize>(sim: &Sim, board: &Board, error: LinkError) {
    let mut delay = board.delay();
    let mut leds = Driver::new(sim.spi_bus(), sim.le()).with_oe_pin(sim.oe());
    for picture in [0x00, 0xFF, max6978::MARKER] {
        leds.set_blanked(false).unwrap();
        call!(leds.write(&[picture; N], &mut delay)).unwrap();
        assert_eq!(call!(leds.status(&mut delay)), Err(Error::Link(error)));
        assert_eq!(call!(leds.check_link()), Err(Error::Link(error)));

        leds.set_blanked(true).unwrap();
        let latches = sim.latch_count();
        assert_eq!(
            call!(leds.find_open_leds(&mut delay)),
            Err(Error::Link(error))
        );
        assert!(sim.latch_count() - latches <= 18);
        assert_eq!((sim.latched()[0], sim.brightness()), (picture, 0.0));
    }
}

#[test]
fn a_stuck_dout_is_named() {
    for (level, error) in [
        (PinState::Low, LinkError::StuckLow),
        (PinState::High, LinkError::StuckHigh),
    ] {
        let board = Board::new();
        let sim = chain(&board, 2);
        sim.dout().set_stuck(Some(level));
        never_healthy::<2>(&sim, &board, error);
    }
}

#[test]
fn a_wrong_length_is_measured() {
    // 5, 8 and 11 are those in which a repeated frame for two would look right.
    for found in [1, 3, 4, 5, 8, 11, 64] {
        let board = Board::new();
        never_healthy::<2>(
            &chain(&board, found),
            &board,
            LinkError::WrongLength { found },
        );
    }
    let sim = chain(&Board::new(), 514);
    let result = call!(Driver::<_, _, 2>::new(sim.spi_bus(), sim.le()).check_link());
    assert_eq!(
        result,
        Err(Error::Link(LinkError::WrongLength { found: 514 }))
    );
}

#[test]
fn any_flipped_bit_of_a_status_is_a_link_error() {
    for bit in 0..24 {
        let board = Board::new();
        let sim = chain(&board, 2);
        sim.tie_oe_low();
        sim.spi_bus().flip_miso_bit(2 * 24 + bit);
        let mut leds = Driver::<_, _, 2>::new(sim.spi_bus(), sim.le());
        assert_eq!(
            call!(leds.status(&mut board.delay())),
            Err(Error::Link(LinkError::Corrupted)),
            "bit {bit}"
        );
    }
}

#[test]
fn a_dead_le_line_or_a_part_without_detection_fails_the_scan() {
    for (part, le) in [(Part::Max6978, Some(PinState::Low)), (Part::Max6968, None)] {
        let board = Board::new();
        let sim = Sim::of_part(&board, 2, part);
        sim.tie_oe_low();
        sim.le().set_stuck(le);
        let mut leds = Driver::<_, _, 2>::new(sim.spi_bus(), sim.le());
        assert_eq!(
            call!(leds.find_open_leds(&mut board.delay())),
            Err(Error::Link(LinkError::Corrupted))
        );
    }
}

#[test]
fn a_failed_scan_shows_no_further_pattern() {
    let board = Board::new();
    let sim = chain(&board, 1);
    let mut leds = Driver::new(sim.spi_bus(), sim.le());
    call!(leds.write(&[0x3C], &mut board.delay())).unwrap();
    sim.dout().set_stuck(Some(PinState::High));
    call!(leds.find_open_leds(&mut board.delay())).unwrap_err();
    assert_eq!(
        sim.latch_history(),
        [[0x00], [0x3C], [0x01], [0x02], [0x3C]]
    );
}
