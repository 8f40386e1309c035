//! The clock, the log and injected faults.

use display_chips::mx82c171::DataPin;
use display_chips::sim::{Board, El5525, Fail, Max6978, Rule};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{OutputPin, PinState};
use embedded_hal::pwm::SetDutyCycle;
use embedded_hal::spi::{Operation, SpiBus, SpiDevice};

use crate::bench::{pulse, set};

#[test]
fn only_delays_move_the_clock_unless_pins_are_slow() {
    let board = Board::new();
    let pin = board.spare_pin("X", PinState::Low);
    set(pin.clone(), true);
    board.delay().delay_ms(5_000);
    board.advance_to_ns(7);
    assert_eq!(board.now_ns(), 5_000_000_000);
    board.set_pin_call_ns(8);
    set(pin, false);
    assert_eq!(board.now_ns(), 5_000_000_008);
}

#[test]
fn a_floating_control_line_returns_to_idle() {
    let mut pin = Board::new().spare_pin("X", PinState::High);
    pin.set_low().unwrap();
    pin.float().unwrap();
    assert_eq!(pin.level(), Some(PinState::High));
}

#[test]
fn a_violation_says_who_when_and_by_how_much() {
    let board = Board::new();
    board.advance_ns(100);
    pulse(&board, Max6978::new(&board, 1).le(), true, 7);
    let violation = &board.violations()[0];
    assert_eq!(
        (violation.rule(), violation.time_ns(), violation.chip()),
        (Rule::LeWidth, 107, "MAX6978")
    );
    assert_eq!(
        violation.to_string(),
        "MAX6978 at 107 ns: LeWidth: measured 7 ns, required at least 20 ns"
    );
    board.clear_violations();
    assert_eq!(board.violations(), []);
}

#[test]
fn queued_faults_strike_their_own_calls() {
    let board = Board::new();
    let mut pin = board.spare_pin("X", PinState::Low);
    let before = board.fail_call(1, Fail::BeforeEffect);
    let after = board.fail_call(2, Fail::AfterEffect);
    board.fail_call(3, Fail::BeforeEffect);
    assert_ne!(before, after);
    assert_eq!(pin.set_low(), Ok(()));
    assert_eq!(
        (pin.set_high(), pin.level()),
        (Err(before), Some(PinState::Low))
    );
    assert_eq!(
        (pin.set_high(), pin.level()),
        (Err(after), Some(PinState::High))
    );
    board.clear_faults();
    assert_eq!(pin.set_low(), Ok(()));
}

#[test]
fn every_kind_of_call_counts_once() {
    let board = Board::new();
    let leds = Max6978::new(&board, 1);
    leds.spi_bus().write(&[1, 2]).unwrap();
    leds.spi_bus().flush().unwrap();
    leds.oe_pwm(1_000, 10).set_duty_cycle(5).unwrap();
    let mut operations = [
        Operation::Write(&[0]),
        Operation::DelayNs(5),
        Operation::Write(&[0]),
    ];
    El5525::new(&board, 1)
        .spi_device()
        .transaction(&mut operations)
        .unwrap();
    board.delay().delay_ns(1);
    assert_eq!(board.call_count(), 4);
}

#[test]
fn a_failed_transaction_does_all_or_nothing() {
    for (when, code) in [(Fail::BeforeEffect, None), (Fail::AfterEffect, Some(1))] {
        let board = Board::new();
        let gamma = El5525::new(&board, 1);
        let fault = board.fail_call(0, when);
        assert_eq!(gamma.spi_device().write(&[0, 1]), Err(fault));
        assert_eq!(
            (gamma.codes(0)[0], gamma.ena().level()),
            (code, Some(PinState::High))
        );
    }
}
