//! The exact bytes of each operation.

use display_chips::gamma::{Channel, Error};
use display_chips::{InputError, Voltage};
use embedded_hal_mock::eh1::spi::{Mock, Transaction};

use super::{BITS, Chain, Code, Driver, References};

pub fn code(code: u16) -> Code {
    Code::new(code).unwrap()
}

pub fn refs() -> References {
    References::new(Voltage::from_volts(2), Voltage::from_volts(13)).unwrap()
}

pub fn word(address: u16, code: u16) -> u16 {
    address * 2_u16.pow(BITS) + code
}

fn bytes(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

fn windows(transfers: impl Iterator<Item = Transaction<u8>>) -> Mock<u8> {
    let window = |transfer| {
        [
            Transaction::transaction_start(),
            transfer,
            Transaction::transaction_end(),
        ]
    };
    Mock::new(&transfers.flat_map(window).collect::<Vec<_>>())
}

/// One ENA window, with one write, for each frame.
pub fn expect<const N: usize>(frames: &[[u16; N]]) -> Mock<u8> {
    windows(
        frames
            .iter()
            .map(|words| Transaction::write_vec(bytes(words))),
    )
}

/// Eight windows of the words twice, the very first with its low bits changed, from a sound chain
/// that keeps nothing between windows.
pub fn expect_link_check(words: &[u16]) -> Mock<u8> {
    windows((1..=8).map(|window| {
        let mut changed = words.to_vec();
        changed[0] ^= window;
        Transaction::transfer_in_place(
            bytes(&[&changed, words].concat()),
            bytes(&[vec![0; words.len()], changed].concat()),
        )
    }))
}

#[test]
fn each_word_has_a_window_of_its_own() {
    let half_scale = 2_u16.pow(BITS - 1);
    let mut gamma = Driver::new(expect(&[
        [word(2, 513)],
        [word(0, half_scale)],
        [word(17, 31)],
        [word(7, 0)],
    ]));
    call!(gamma.set(Channel::C, code(513))).unwrap();
    call!(gamma.set_voltage(Channel::A, Voltage::from_millivolts(7_500), &refs())).unwrap();
    call!(gamma.set_many(&[(Channel::R, code(31)), (Channel::H, code(0))])).unwrap();
    call!(gamma.set_many(&[])).unwrap();
    gamma.release().done();
}

#[test]
fn a_table_is_18_words() {
    let frames: Vec<_> = (0..18)
        .map(|channel| [word(channel, 50 * channel)])
        .collect();
    let mut gamma = Driver::new(expect(&frames));
    call!(gamma.set_all(&std::array::from_fn(|channel| code(50 * channel as u16)))).unwrap();
    gamma.release().done();
}

#[test]
fn the_farthest_chip_goes_first_and_others_get_their_word_again() {
    let full_scale = 2_u16.pow(BITS) - 1;
    let mut chain = Chain::new(expect(&[
        [word(2, 30), word(1, 20), word(0, 10)],
        [word(2, 30), word(17, 5), word(0, 10)],
        [word(2, 30), word(17, 5), word(3, full_scale)],
    ]));
    call!(chain.set_each(&[
        (Channel::A, code(10)),
        (Channel::B, code(20)),
        (Channel::C, code(30))
    ]))
    .unwrap();
    call!(chain.set(1, Channel::R, code(5))).unwrap();
    call!(chain.set_voltage(0, Channel::D, Voltage::from_volts(13), &refs())).unwrap();
    chain.release().done();
}

#[test]
fn a_chain_loads_in_18_frames() {
    let frames: Vec<_> = (0..18)
        .map(|channel| [word(channel, 100 + channel), word(channel, channel)])
        .collect();
    let mut chain = Chain::new(expect(&frames));
    call!(
        chain.set_all(
            &[0, 100].map(|base| std::array::from_fn(|channel| code(base + channel as u16)))
        )
    )
    .unwrap();
    chain.release().done();
}

#[test]
fn a_link_check_sends_the_words_twice() {
    let mut gamma = Driver::new(expect_link_check(&[word(2, 513)]));
    call!(gamma.check_link(Channel::C, code(513))).unwrap();
    gamma.release().done();

    let mut chain = Chain::new(expect_link_check(&[word(1, 9), word(0, 7)]));
    call!(chain.check_link(&[(Channel::A, code(7)), (Channel::B, code(9))])).unwrap();
    chain.release().done();
}

#[test]
fn bad_input_sends_nothing() {
    let too_high = Voltage::from_millivolts(13_001);
    let outside = Err(Error::Input(InputError::OutsideReferences));
    let mut gamma = Driver::new(expect::<1>(&[]));
    assert_eq!(
        call!(gamma.set_voltage(Channel::A, too_high, &refs())),
        outside
    );

    let mut chain = Chain::<_, 3>::new(gamma.release());
    assert_eq!(
        call!(chain.set_voltage(0, Channel::A, too_high, &refs())),
        outside
    );
    for chip in [3, usize::MAX] {
        assert_eq!(
            call!(chain.set(chip, Channel::A, code(0))),
            Err(Error::Input(InputError::NoSuchChip))
        );
    }
    assert_eq!(
        call!(chain.set(0, Channel::A, code(0))),
        Err(Error::NoWordToRepeat { chip: 1 })
    );
    assert_eq!(
        call!(chain.set(2, Channel::A, code(0))),
        Err(Error::NoWordToRepeat { chip: 0 })
    );
    chain.release().done();
}

#[test]
fn a_chain_of_one_needs_no_word_to_repeat() {
    let mut chain = Chain::<_, 1>::new(expect(&[[word(4, 4)]]));
    call!(chain.set(0, Channel::E, code(4))).unwrap();
    chain.release().done();
}
