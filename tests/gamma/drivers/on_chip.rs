//! The drivers on the simulated chips.

use display_chips::gamma::{self, Channel, Error, RefreshClock};
use display_chips::sim::{Board, Fail, Reading};
use display_chips::{LinkError, Voltage};
use embedded_hal::digital::PinState;

use super::wire::code;
use super::{BITS, Chain, Code, Driver, References, Sim};
use crate::common::assert_near;
use crate::common::board::{assert_clean, boards};

#[test]
fn every_output_has_arrived_after_the_settling_time() {
    for board in boards(&[Reading::NineteenRefreshSlots]) {
        let sim = Sim::new(&board, 1);
        sim.spi_bus().set_clock_hz(gamma::MAX_SPI_CLOCK.hz());
        sim.set_references(0, 0.0, 16.0);
        let refs = References::new(Voltage::default(), Voltage::from_volts(16)).unwrap();
        let mut gamma = Driver::new(sim.spi_device());

        let mut step = refs.high();
        let mut previous = None;
        for millivolts in [0, 15_900, 15_000, 13_000, 8_900, 100] {
            let wanted = Voltage::from_millivolts(millivolts);
            let code = refs.code(wanted).unwrap();
            if let Some(previous) = previous.replace(refs.voltage(code)) {
                step = refs.voltage(code).abs_diff(previous);
            }
            call!(gamma.set_all(&[code; 18])).unwrap();
            RefreshClock::INTERNAL.wait_settled(step, &mut board.delay());
            for volts in sim.output_volts(0) {
                assert_near(
                    volts.unwrap(),
                    f64::from(millivolts) / 1e3,
                    8.0 / 2_f64.powi(BITS as i32),
                );
            }
        }
        assert_eq!((sim.frame_count(), sim.byte_count()), (6 * 18, 6 * 36));
        assert_clean(&board);
    }
}

#[test]
fn stacked_chips_have_their_own_references() {
    let board = Board::new();
    let sim = Sim::new(&board, 2);
    sim.set_references(1, 8.0, 16.0);
    let upper = References::new(Voltage::from_volts(8), Voltage::from_volts(16)).unwrap();
    let mut chain = Chain::new(sim.spi_device());
    call!(chain.set_all(&[[Code::MIN; 18]; 2])).unwrap();
    call!(chain.set_voltage(1, Channel::B, Voltage::from_volts(14), &upper)).unwrap();
    board.advance_ns(10_000_000);
    assert_eq!(
        [0, 1].map(|chip| sim.output_volts(chip)[1]),
        [Some(2.0), Some(14.0)]
    );
    assert_clean(&board);
}

/// Equal words and zero words are the ones that could hide a fault.
const HARD_WORDS: [(Channel, u16); 3] = [(Channel::A, 0), (Channel::A, 8), (Channel::R, 513)];

fn check_each_length<const N: usize>() {
    for (channel, number) in HARD_WORDS {
        for found in 1..=(14 * N).min(20) {
            let sim = Sim::new(&Board::new(), found);
            let mut chain = Chain::new(sim.spi_device());
            let expected = if found == N {
                Ok(())
            } else {
                Err(Error::Link(LinkError::WrongLength { found }))
            };
            for _retry in 0..2 {
                assert_eq!(
                    call!(chain.check_link(&[(channel, code(number)); N])),
                    expected
                );
            }
            assert_eq!(
                call!(chain.set(0, channel, code(1))).is_ok(),
                found == N || N == 1
            );
        }
    }
}

#[test]
fn a_link_check_measures_the_chain() {
    check_each_length::<1>();
    check_each_length::<2>();
    check_each_length::<5>();
}

#[test]
fn a_stuck_sdo_is_named() {
    for (level, error) in [
        (PinState::Low, LinkError::StuckLow),
        (PinState::High, LinkError::StuckHigh),
    ] {
        for (channel, number) in HARD_WORDS {
            let sim = Sim::new(&Board::new(), 1);
            sim.sdo().set_stuck(Some(level));
            let mut gamma = Driver::new(sim.spi_device());
            assert_eq!(
                call!(gamma.check_link(channel, code(number))),
                Err(Error::Link(error))
            );
        }
    }
}

#[test]
fn any_flipped_bit_of_the_echo_is_noticed() {
    for bit in (0..8 * 64).filter(|bit| bit % 64 >= 32) {
        let sim = Sim::new(&Board::new(), 2);
        sim.spi_bus().flip_miso_bit(bit);
        let result = call!(
            Chain::new(sim.spi_device())
                .check_link(&[(Channel::B, code(77)), (Channel::C, code(3))])
        );
        assert_eq!(result, Err(Error::Link(LinkError::Corrupted)), "bit {bit}");
    }
}

#[test]
fn a_failed_frame_is_not_repeated_as_if_it_were_known() {
    let board = Board::new();
    let sim = Sim::new(&board, 3);
    let mut chain = Chain::new(sim.spi_device());
    call!(chain.set_each(&[(Channel::A, code(1)); 3])).unwrap();
    for number in [2, 3] {
        let cause = board.fail_call(0, Fail::AfterEffect);
        assert_eq!(
            call!(chain.set(1, Channel::A, code(number))),
            Err(Error::Spi(cause))
        );
        assert_eq!(
            call!(chain.set(0, Channel::B, code(3))),
            Err(Error::NoWordToRepeat { chip: 1 })
        );
    }
}
