//! VCOM, the control register, RESET and RD_WRBAR.

use display_chips::el5625::{Channel, Control, Error, Oscillator::*, Trim, enable_writes};
use display_chips::sim::Board;
use display_chips::{InputError, Voltage};
use embedded_hal::digital::OutputPin;
use embedded_hal_mock::eh1::delay::{self, CheckedDelay};
use embedded_hal_mock::eh1::digital::{Mock, State, Transaction};

use super::wire::{code, expect, refs};
use super::{Chain, Driver, Sim};
use crate::common::assert_near;
use crate::common::board::assert_clean;

fn trim(bits: u8) -> Trim {
    Trim::from_bits(bits).unwrap()
}

#[test]
fn one_control_setting_keeps_the_other() {
    let mut gamma = Driver::new(expect(
        &[0x9400, 0x9000, 0x9880, 0x9885, 0x9805, 0x9890, 0x9881].map(|word| [word]),
    ));
    call!(gamma.set_vcom(code(1024))).unwrap();
    call!(gamma.set_vcom_voltage(Voltage::from_volts(2), &refs())).unwrap();
    call!(gamma.set_oscillator(External)).unwrap();
    call!(gamma.set_trim(trim(5))).unwrap();
    call!(gamma.set_oscillator(Internal)).unwrap();
    call!(gamma.set_control(Control::new(External, trim(16)))).unwrap();
    call!(gamma.set_trim(trim(1))).unwrap();
    let outside = call!(gamma.set_vcom_voltage(Voltage::from_volts(1), &refs()));
    assert_eq!(outside, Err(Error::Input(InputError::OutsideReferences)));
    gamma.release().done();
}

#[test]
fn each_chip_of_a_chain_has_its_own_settings() {
    let mut chain = Chain::new(expect(&[
        [0x9002, 0x9001],
        [0x9002, 0x9801],
        [0x9400, 0x9801],
        [0x9400, 0x97FF],
        [0x9882, 0x9804],
        [0x9882, 0x9884],
        [0x9888, 0x9884],
    ]));
    // Refused, so it must not be remembered either.
    assert_eq!(
        call!(chain.set_oscillator(0, External)),
        Err(Error::NoWordToRepeat { chip: 1 })
    );
    assert_eq!(
        call!(chain.set_trim(2, trim(1))),
        Err(Error::Input(InputError::NoSuchChip))
    );

    call!(chain.set_vcom_each(&[code(1), code(2)])).unwrap();
    call!(chain.set_trim(0, trim(1))).unwrap();
    call!(chain.set_vcom(1, code(1024))).unwrap();
    call!(chain.set_vcom_voltage(0, Voltage::from_volts(13), &refs())).unwrap();
    call!(chain.set_control_each(&[
        Control::new(Internal, trim(4)),
        Control::new(External, trim(2))
    ]))
    .unwrap();
    call!(chain.set_oscillator(0, External)).unwrap();
    call!(chain.set_trim(1, trim(8))).unwrap();
    chain.release().done();
}

#[test]
fn reset_is_a_long_low_pulse_after_which_nothing_is_known() {
    let mut reset =
        Mock::new(&[State::Low, State::High, State::Low, State::High].map(Transaction::set));
    let waits = [1, 1_000].repeat(4);
    let waits: Vec<_> = waits
        .into_iter()
        .map(delay::Transaction::delay_us)
        .collect();
    let mut delay = CheckedDelay::new(&waits);
    let mut gamma = Driver::new(expect(&[[0x9000, 0x9000]]));
    call!(gamma.reset(&mut reset, &mut delay)).unwrap();

    let mut chain = Chain::new(gamma.release());
    call!(chain.set_vcom_each(&[code(0); 2])).unwrap();
    call!(chain.reset(&mut reset, &mut delay)).unwrap();
    assert_eq!(
        call!(chain.set(0, Channel::A, code(0))),
        Err(Error::NoWordToRepeat { chip: 1 })
    );
    chain.release().done();
    reset.done();
    delay.done();
}

#[test]
fn the_chip_takes_vcom_and_trim_once_writes_are_enabled() {
    let board = Board::new();
    let sim = Sim::new(&board, 1);
    sim.rd_wrbar().set_high().unwrap();
    enable_writes(&mut sim.rd_wrbar()).unwrap();

    let mut gamma = Driver::new(sim.spi_device());
    call!(gamma.reset(&mut sim.reset(), &mut board.delay())).unwrap();
    call!(gamma.set_vcom_voltage(Voltage::from_millivolts(7_500), &refs())).unwrap();
    call!(gamma.set_trim(Trim::nearest(-24_000))).unwrap();
    board.advance_ns(7_200_000);
    assert_eq!(sim.vcom_volts(0), Some(7.5));
    assert_near(sim.band_gap_volts(0).unwrap(), 1.242 - 0.0243, 1e-9);
    assert_clean(&board);
}
