//! Scans that leave outputs out.

use display_chips::Duration;
use display_chips::max6978::Led;
use display_chips::sim::{Board, Max6978 as Sim, Reading};

use super::Driver;
use crate::common::board::boards;

#[test]
fn an_output_left_out_keeps_its_state_and_is_never_named() {
    for board in boards(&[Reading::StatusOfNewPattern]) {
        let (sim, mut delay) = (Sim::new(&board, 2), board.delay());
        sim.tie_oe_low();
        for (chip, output) in [(0, 2), (1, 0), (1, 7)] {
            sim.set_open(chip, output, true);
        }
        let mut leds = Driver::new(sim.spi_bus(), sim.le());
        // Chip 0 has a lit lamp on OUT0 and a dark one on OUT1. Chip 1 has no LED on OUT7.
        call!(leds.write(&[0x01, 0x00], &mut delay)).unwrap();
        sim.clear_light();
        let start = board.now_ns();

        let open = call!(leds.find_open_leds_among(&[0xFC, 0x7F], &mut delay)).unwrap();

        assert!(open.iter().eq([Led::new(0, 2), Led::new(1, 0)]));
        assert_eq!(sim.light_ns()[0][..2], [board.now_ns() - start, 0]);
        assert!(sim.latch_history().iter().all(|frame| frame[1] < 0x80));
        assert_eq!(sim.latched(), [0x01, 0x00]);
        board.assert_no_violations();
    }
}

#[test]
fn a_lit_output_with_no_led_does_not_taint_the_others() {
    for board in boards(&[Reading::StatusOfNewPattern]) {
        let (sim, mut delay) = (Sim::new(&board, 1), board.delay());
        sim.tie_oe_low();
        sim.set_open(0, 3, true);
        sim.set_open(0, 7, true);
        let mut leds = Driver::new(sim.spi_bus(), sim.le());
        call!(leds.write(&[0xFF], &mut delay)).unwrap();
        let open = call!(leds.find_open_leds_among(&[0x7F], &mut delay)).unwrap();
        assert_eq!(open.as_frame(), &[0x08]);
    }
}

#[test]
fn a_dimmed_or_blanked_lamp_does_not_flash_at_full_brightness() {
    for brightness in [0, 25] {
        let board = Board::new();
        let (sim, mut delay) = (Sim::new(&board, 1), board.delay());
        let mut leds = Driver::new(sim.spi_bus(), sim.le())
            .with_oe_pwm(sim.oe_pwm(1_000_000, 255), Duration::from_millis(1));
        leds.set_brightness(brightness).unwrap();
        call!(leds.write(&[0x01], &mut delay)).unwrap();
        assert!(
            call!(leds.find_open_leds_among(&[0xFE], &mut delay))
                .unwrap()
                .is_empty()
        );
        // The PWM is in the dark part of its period whenever the picture is latched.
        assert_eq!(sim.light_ns()[0][0], 0);
    }
}
