//! Other devices on the chain's bus.

use std::cell::RefCell;

use display_chips::max6978::{Error, Led, Max6978, SharedBus, SharedBusError, Status};
use display_chips::sim::{self, Board, Fail, Reading};
use embedded_hal::digital::PinState;
use embedded_hal::spi::{Error as _, ErrorKind, SpiBus, SpiDevice};
use embedded_hal_bus::spi::RefCellDevice;
use embedded_hal_mock::eh1::spi::{Mock, Transaction};

use crate::common::board::{assert_clean, boards};

#[test]
fn foreign_traffic_neither_shows_nor_passes_for_a_status() {
    for board in boards(&[Reading::StatusOfNewPattern]) {
        let (sim, mut delay) = (sim::Max6978::new(&board, 2), board.delay());
        sim.tie_oe_low();
        sim.set_open(1, 0, true);
        let bus = RefCell::new(sim.spi_bus());
        let mut other =
            RefCellDevice::new_no_delay(&bus, board.spare_pin("CS", PinState::High)).unwrap();
        let mut leds = Max6978::new(SharedBus::new(&bus), sim.le());
        leds.write(&[0x01, 0x01], &mut delay).unwrap();

        // It leaves in the shift registers exactly the opposite of the true status.
        let mut forge = || other.write(&[0x01, 0x61]).unwrap();
        forge();
        assert_eq!(
            leds.status(&mut delay),
            Ok([Status::NoFault, Status::OpenLed])
        );
        forge();
        leds.refresh(&mut delay).unwrap();
        forge();
        leds.check_link().unwrap();
        assert_eq!(sim.latch_history(), [[0, 0], [0x01, 0x01]]);

        forge();
        assert!(
            leds.find_open_leds(&mut delay)
                .unwrap()
                .iter()
                .eq([Led::new(1, 0)])
        );
        assert_clean(&board);
    }
}

#[test]
fn a_borrowed_or_failing_bus_is_an_error() {
    let board = Board::new();
    let (sim, mut delay) = (sim::Max6978::new(&board, 1), board.delay());
    let bus = RefCell::new(sim.spi_bus());
    let mut leds = Max6978::new(SharedBus::new(&bus), sim.le());

    let held = bus.borrow_mut();
    assert_eq!(
        leds.write(&[1], &mut delay),
        Err(Error::Spi(SharedBusError::Busy))
    );
    drop(held);
    let cause = board.fail_call(1, Fail::BeforeEffect);
    assert_eq!(
        leds.write(&[1], &mut delay),
        Err(Error::Spi(SharedBusError::Spi(cause)))
    );
    assert_eq!(sim.latch_count(), 0);

    assert_eq!(
        SharedBusError::Spi(ErrorKind::Overrun).kind(),
        ErrorKind::Overrun
    );
    assert_eq!(
        SharedBusError::Spi(ErrorKind::Overrun).to_string(),
        "the shared bus failed: Overrun"
    );
}

#[test]
fn the_calls_that_the_driver_does_not_use_are_passed_on_too() {
    let bus = RefCell::new(Mock::new(&[
        Transaction::read(7),
        Transaction::transfer(vec![1], vec![2]),
    ]));
    let (mut shared, mut first, mut second) = (SharedBus::new(&bus), [0], [0]);
    shared.read(&mut first).unwrap();
    shared.transfer(&mut second, &[1]).unwrap();
    assert_eq!((first, second), ([7], [2]));
    bus.into_inner().done();
}
