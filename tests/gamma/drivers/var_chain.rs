//! Chains whose length is known only at run time. `rig.rs` puts them through every operation.

use display_chips::gamma::{Channel, Error};
use display_chips::sim::{Board, SpiDevice};
use display_chips::{InputError, LinkError};
use embedded_hal::digital::PinState;

use super::IS_ASYNC;
use super::wire::{code, expect, expect_link_check, word};
use super::{Sim, VarChain};
use crate::common::board::{assert_clean, silently};
use crate::common::upset::every_upset;

fn chain_of(chips: usize) -> (Board, Sim, VarChain<SpiDevice, 6>) {
    let board = Board::new();
    let sim = Sim::new(&board, chips);
    #[cfg(feature = "async")]
    sim.spi_bus().set_mid_transfer_yield(false);
    let chain = VarChain::new(sim.spi_device());
    (board, sim, chain)
}

#[test]
fn a_frame_has_the_stated_length() {
    let mut chain = VarChain::<_, 5>::new(expect(&[
        [word(1, 20), word(0, 10)],
        [word(1, 20), word(17, 5)],
    ]));
    assert_eq!(chain.length(), 5);
    chain.set_length(2).unwrap();
    let words = [(Channel::A, code(10)), (Channel::B, code(20))];
    call!(chain.set_each(&words)).unwrap();
    call!(chain.set(0, Channel::R, code(5))).unwrap();
    chain.release().done();
}

#[test]
fn the_link_check_of_1024_chips_fits_spidev() {
    let mut chain = VarChain::<_, 1_100>::new(expect_link_check(&[word(2, 7); 1_024]));
    chain.set_length(1_024).unwrap();
    call!(chain.check_link(&[(Channel::C, code(7)); 1_024])).unwrap();
    chain.release().done();
}

#[test]
fn the_length_is_detected_and_only_one_channel_changes() {
    for chips in 1..=6 {
        for number in [0, 513] {
            let (board, sim, mut chain) = chain_of(chips);
            chain.set_length(1).unwrap();
            let found = call!(chain.detect_length(Channel::A, code(number)));
            assert_eq!((found, chain.length()), (Ok(chips), chips));
            call!(chain.set(0, Channel::A, code(number))).unwrap();

            let mut expected = [None; 18];
            expected[0] = Some(number);
            assert!((0..chips).all(|chip| sim.codes(chip) == expected));
            assert_clean(&board);
        }
    }
}

#[test]
fn a_broken_or_overlong_chain_has_no_length() {
    let detect = |chips, break_it: fn(&Sim)| {
        let (_board, sim, mut chain) = chain_of(chips);
        break_it(&sim);
        let error = call!(chain.detect_length(Channel::B, code(9))).unwrap_err();
        assert_eq!(chain.length(), 6);
        error
    };
    let errors = [
        detect(7, |_| {}),
        detect(3, |sim| sim.sdo().set_stuck(Some(PinState::High))),
        // In the echo of the first frame after the eight that count the chips.
        detect(3, |sim| sim.spi_bus().flip_miso_bit(8 * 192 + 50)),
    ];
    use LinkError::*;
    let expected = [WrongLength { found: 7 }, StuckHigh, Corrupted];
    assert_eq!(errors, expected.map(Error::Link));
}

#[test]
fn detection_can_be_repeated_after_any_upset() {
    every_upset(IS_ASYNC, |upset| {
        let (board, sim, mut chain) = chain_of(2);
        let detect = async { io!(chain.detect_length(Channel::B, code(9))) };
        let struck = upset.strike(&board, detect).is_none();
        assert_eq!(call!(chain.detect_length(Channel::B, code(9))), Ok(2));
        assert_eq!([0, 1].map(|chip| sim.codes(chip)[1]), [Some(9); 2]);
        assert_clean(&board);
        struck
    });
}

#[test]
fn a_link_check_names_the_real_length() {
    let (_board, _sim, mut chain) = chain_of(3);
    for stated in [2, 4] {
        chain.set_length(stated).unwrap();
        let verdict = call!(chain.check_link(&vec![(Channel::A, code(0)); stated]));
        let wrong = LinkError::WrongLength { found: 3 };
        assert_eq!(verdict, Err(Error::Link(wrong)));
    }
}

#[test]
fn bad_lengths_send_nothing_and_lose_nothing() {
    let (board, _sim, mut chain) = chain_of(2);
    call!(chain.detect_length(Channel::A, code(1))).unwrap();
    silently(&board, || {
        for chips in [0, 7, usize::MAX] {
            assert_eq!(chain.set_length(chips), Err(InputError::ChainLength));
        }
        let refused = Err(Error::Input(InputError::FrameLength));
        for count in [0, 1, 3, 6] {
            let words = vec![(Channel::B, code(2)); count];
            assert_eq!(call!(chain.set_each(&words)), refused);
            assert_eq!(call!(chain.check_link(&words)), refused);
            assert_eq!(call!(chain.set_all(&vec![[code(2); 18]; count])), refused);
            if_el5625! {
                assert_eq!(call!(chain.set_vcom_each(&vec![code(2); count])), refused);
                let controls = vec![Default::default(); count];
                assert_eq!(call!(chain.set_control_each(&controls)), refused);
            }
        }
        let past_the_end = call!(chain.set(2, Channel::A, code(0)));
        assert_eq!(past_the_end, Err(Error::Input(InputError::NoSuchChip)));
    });
    call!(chain.set(1, Channel::A, code(0))).unwrap();

    chain.set_length(3).unwrap();
    let unknown = call!(chain.set(0, Channel::A, code(0)));
    assert_eq!(unknown, Err(Error::NoWordToRepeat { chip: 1 }));
}
