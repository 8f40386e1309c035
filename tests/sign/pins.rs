//! LEDs as pins, on the simulator.

use std::cell::{Cell, RefCell};

use display_chips::max6978::sign::{Error, FramePin, LedPin, LedPinError};
use display_chips::max6978::{Led, Max6978, Part};
use display_chips::sim::{self, Board, Reading};
use display_chips::{InputError, Instant};
use embedded_hal::digital::{OutputPin, StatefulOutputPin};

use crate::common::board::{boards, silently};
use crate::common::upset::every_failure;

type Leds = RefCell<Max6978<sim::SpiBus, sim::Pin, 2>>;

fn chain(board: &Board) -> (sim::Max6978, Leds) {
    let chips = sim::Max6978::new(board, 2);
    chips.tie_oe_low();
    let leds = Max6978::new(chips.spi_bus(), chips.le());
    (chips, RefCell::new(leds))
}

#[test]
fn pins_share_a_driver_and_each_changes_its_own_led() {
    let board = Board::new();
    let (chips, leds) = chain(&board);
    let pin = |chip, output| LedPin::new(&leds, Led::new(chip, output), board.delay()).unwrap();
    let (mut red, mut green) = silently(&board, || (pin(0, 5), pin(1, 0)));
    red.set_high().unwrap();
    green.toggle().unwrap();
    assert_eq!(chips.lit(), [0x20, 0x01]);
    red.set_low().unwrap();
    assert_eq!(chips.lit(), [0x00, 0x01]);
    assert_eq!(
        (red.is_set_low(), green.is_set_high()),
        (Ok(true), Ok(true))
    );

    leds.borrow_mut()
        .write(&[0xFF, 0], &mut green.release())
        .unwrap();
    assert_eq!((red.is_set_low(), red.is_set_high()), (Ok(false), Ok(true)));
    board.assert_no_violations();
}

#[test]
fn a_write_keeps_a_pin_only_if_it_copies_its_bit() {
    let board = Board::new();
    let (chips, leds) = chain(&board);
    let mut pin = LedPin::new(&leds, Led::new(1, 3), board.delay()).unwrap();
    pin.set_high().unwrap();
    let kept = leds.borrow().frame()[1] & 1 << 3;
    for (byte, lit) in [(kept, true), (0, false)] {
        leds.borrow_mut()
            .write(&[0x55, byte], &mut board.delay())
            .unwrap();
        assert_eq!((chips.lit()[1] == 0x08, pin.is_set_high()), (lit, Ok(lit)));
    }
}

#[test]
fn a_pin_follows_the_part() {
    let board = Board::new();
    let chips = sim::Max6978::of_part(&board, 1, Part::Max6969);
    let leds: Leds = RefCell::new(Max6978::new(chips.spi_bus(), chips.le()));
    leds.borrow_mut().set_part(Part::Max6969).unwrap();
    let mut pin = LedPin::new(&leds, Led::new(0, 12), board.delay()).unwrap();
    pin.toggle().unwrap();
    assert_eq!(
        (chips.latched(), pin.is_set_high()),
        (vec![0, 0x10], Ok(true))
    );
}

#[test]
fn a_missing_led_or_a_borrowed_driver_is_an_error() {
    let board = Board::new();
    let (_, leds) = chain(&board);
    let pin = |chip, output| LedPin::new(&leds, Led::new(chip, output), board.delay());
    silently(&board, || {
        assert_eq!(pin(2, 0).err(), Some(InputError::NoSuchChip.into()));
        assert_eq!(pin(0, 8).err(), Some(InputError::NoSuchOutput.into()));
        let (mut pin, _borrowed) = (pin(0, 0).unwrap(), leds.borrow_mut());
        assert_eq!(pin.set_high(), Err(LedPinError::Busy));
        assert_eq!(pin.is_set_high(), Err(LedPinError::Busy));
    });
}

#[test]
fn a_resting_pin_stays_lit_only_with_the_keep_alive() {
    for board in boards(&[Reading::WatchdogOnEachInput]) {
        let (chips, leds) = chain(&board);
        let mut pin = LedPin::new(&leds, Led::new(1, 3), board.delay()).unwrap();
        pin.set_high().unwrap();
        for millis in (0..3_000).step_by(100) {
            let now = Instant::from_millis(millis);
            leds.borrow_mut()
                .keep_alive(now, &mut board.delay())
                .unwrap();
            board.advance_ns(100_000_000);
        }
        assert_eq!((chips.lit(), chips.watchdog_blanks()), (vec![0, 0x08], 0));
        board.advance_ns(1_000_000_000);
        assert_eq!(chips.lit(), [0, 0]);
    }
}

#[test]
fn a_fault_comes_back_with_its_cause_and_a_repeat_mends_it() {
    every_failure(|upset| {
        let board = Board::new();
        let (chips, leds) = chain(&board);
        let mut pin = LedPin::new(&leds, Led::new(1, 3), board.delay()).unwrap();
        let struck = upset.strike(&board, async { pin.set_high() }).is_none();
        pin.set_high().unwrap();
        assert_eq!(chips.latch_history(), [[0, 0], [0, 0x08]]);
        board.assert_no_violations();
        struck
    });
}

#[test]
fn frame_pins_change_their_own_bits() {
    let frame = Cell::new([0x80, 0x00]);
    let [mut red, mut green] = [6, 8].map(|output| FramePin::new(&frame, output).unwrap());
    let (Ok(()), Ok(())) = (red.set_high(), green.toggle());
    assert_eq!(frame.get(), [0xC0, 0x01]);
    let Ok(()) = red.set_low();
    assert_eq!(frame.get(), [0x80, 0x01]);
    assert_eq!(
        (red.is_set_low(), green.is_set_high()),
        (Ok(true), Ok(true))
    );
    assert_eq!(FramePin::new(&frame, 16).err(), Some(Error::NoSuchOutput));
}
