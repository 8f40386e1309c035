//! The light that each LED gives, and the watchdog's blanks.

use display_chips::sim::{Board, Max6978, Reading};
use embedded_hal::{digital::OutputPin, pwm::SetDutyCycle, spi::SpiBus};

const SECOND: u64 = 1_000_000_000;

/// Ends 20 ns after the pattern is latched. The farthest chip's byte comes first.
fn show(board: &Board, leds: &Max6978, bytes: &[u8]) {
    leds.spi_bus().write(bytes).unwrap();
    leds.spi_bus().flush().unwrap();
    leds.le().set_high().unwrap();
    board.advance_ns(20);
    leds.le().set_low().unwrap();
}

#[test]
fn light_needs_the_latch_oe_and_a_sound_led() {
    let board = Board::new();
    let leds = Max6978::new(&board, 2);
    show(&board, &leds, &[0x80, 0x03]);
    board.advance_ns(500);
    leds.oe().set_low().unwrap();
    board.advance_ns(1_000);
    leds.set_open(0, 1, true);
    board.advance_ns(200);
    // These 16 bits take 16 µs, with the old pattern still on.
    show(&board, &leds, &[0x00, 0x04]);
    leds.oe().set_high().unwrap();
    board.advance_ns(700);
    assert_eq!(
        leds.light_ns(),
        [
            [17_200, 1_000, 20, 0, 0, 0, 0, 0],
            [0, 0, 0, 0, 0, 0, 0, 17_200]
        ]
    );
    leds.clear_light();
    assert_eq!(leds.light_ns(), [[0; 8]; 2]);
}

#[test]
fn light_follows_a_pwm_through_parts_of_periods() {
    let board = Board::new();
    let leds = Max6978::new(&board, 1);
    show(&board, &leds, &[0x01]);
    leds.oe_pwm(1_000, 100).set_duty_cycle(75).unwrap();
    // The first period is all high, then come ten whole ones, then 750 ns high and 100 ns low.
    board.advance_ns(11_850);
    assert_eq!(leds.light_ns()[0][0], 10 * 250 + 100);
}

#[test]
fn the_watchdog_ends_the_light_and_counts_once_for_each_lit_pattern() {
    let board = Board::new();
    let leds = Max6978::new(&board, 1);
    leds.tie_oe_low();
    board.advance_ns(2 * SECOND);
    assert_eq!(leds.watchdog_blanks(), 0, "nothing was lit");
    for _ in 0..2 {
        show(&board, &leds, &[0x01]);
        board.advance_ns(3 * SECOND);
    }
    assert_eq!(leds.light_ns()[0][0], 2 * (SECOND + 20));
    assert_eq!([leds.watchdog_blanks(), leds.watchdog_blanks()], [2, 2]);
}

#[test]
fn a_silent_input_is_one_blank_however_many_frames_it_hides() {
    let board = Board::with_readings(&[Reading::WatchdogOnEachInput]);
    let leds = Max6978::new(&board, 1);
    for _ in 0..10 {
        show(&board, &leds, &[0xFF]);
        board.advance_ns(SECOND * 3 / 10);
    }
    assert_eq!(leds.watchdog_blanks(), 1);
}
