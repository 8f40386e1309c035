//! Words, codes and channels, against the datasheets' tables.

use display_chips::el5625::{Control, Oscillator, Trim};
use display_chips::gamma::{self, Channel, Channel::*};
use display_chips::{InputError, el5525, el5625};

fn gamma_10(channel: Channel, code: u16) -> el5525::Word {
    el5525::Word::Gamma(channel, el5525::Code::new(code).unwrap())
}

fn gamma_11(channel: Channel, code: u16) -> el5625::Word {
    el5625::Word::Gamma(channel, el5625::Code::new(code).unwrap())
}

fn control(oscillator: Oscillator, bits: u8) -> el5625::Word {
    el5625::Word::Control(Control::new(oscillator, Trim::from_bits(bits).unwrap()))
}

#[test]
fn el5525_vectors() {
    let vectors = [
        (A, 0, 0x0000),
        (A, 1023, 0x03FF),
        (A, 512, 0x0200),
        (C, 513, 0x0A01),
        (H, 31, 0x1C1F),
        (R, 31, 0x441F),
    ];
    for (channel, code, word) in vectors {
        assert_eq!(gamma_10(channel, code).encode(), u16::to_be_bytes(word));
    }
}

#[test]
fn el5625_vectors() {
    let vectors = [
        (gamma_11(Q, 0), 0x8000),
        (gamma_11(R, 2047), 0x8FFF),
        (el5625::Word::Vcom(el5625::Code::new(1024).unwrap()), 0x9400),
        (control(Oscillator::Internal, 0), 0x9800),
        (control(Oscillator::External, 0), 0x9880),
        (control(Oscillator::Internal, 1), 0x9801),
        (control(Oscillator::External, 16), 0x9890),
    ];
    for (word, bits) in vectors {
        assert_eq!(word.encode(), u16::to_be_bytes(bits));
    }
}

#[test]
fn every_16_bit_value_is_its_el5525_word_or_refused() {
    for bits in 0..=u16::MAX {
        let (address, code, bytes) = (usize::from(bits / 1024), bits % 1024, bits.to_be_bytes());
        let expected = Channel::ALL
            .get(address)
            .map(|&channel| gamma_10(channel, code));
        assert_eq!(
            el5525::Word::decode(bytes),
            expected.ok_or(InputError::UndefinedWord)
        );
        assert!(expected.is_none_or(|word| word.encode() == bytes));
    }
}

#[test]
fn every_16_bit_value_is_its_el5625_word_or_refused() {
    for bits in 0..=u16::MAX {
        let expected = match (usize::from(bits / 2048), bits % 2048) {
            (address @ 0..18, code) => Some(gamma_11(Channel::ALL[address], code)),
            (18, code) => Some(el5625::Word::Vcom(el5625::Code::new(code).unwrap())),
            (19, trim @ 0..32) => Some(control(Oscillator::Internal, trim as u8)),
            (19, data @ 128..160) => Some(control(Oscillator::External, data as u8 - 128)),
            _ => None,
        };
        let bytes = bits.to_be_bytes();
        assert_eq!(
            el5625::Word::decode(bytes),
            expected.ok_or(InputError::UndefinedWord)
        );
        assert!(expected.is_none_or(|word| word.encode() == bytes));
    }
}

#[test]
fn codes_stop_at_the_resolution() {
    for code in [1024, u16::MAX] {
        assert_eq!(el5525::Code::new(code), Err(InputError::CodeTooLarge));
    }
    assert_eq!(el5625::Code::try_from(2048), Err(InputError::CodeTooLarge));
    assert_eq!(el5625::Code::try_from(1024).map(u16::from), Ok(1024));
    assert_eq!(
        [
            el5525::Code::default().get(),
            el5525::Code::MAX.get(),
            el5625::Code::MAX.get()
        ],
        [0, 1023, 2047]
    );
    assert_eq!(format!("{0} {0:?}", el5525::Code::MAX), "1023 Code(1023)");
}

#[test]
fn channels_count_from_a() {
    for (index, letter) in ('A'..='R').enumerate() {
        let channel = Channel::try_from(index).unwrap();
        assert_eq!(
            (channel.index(), channel.to_string()),
            (index, letter.to_string())
        );
    }
    for index in [18, usize::MAX] {
        assert_eq!(Channel::from_index(index), Err(InputError::NoSuchChannel));
    }
}

#[test]
fn trim_bits_add_their_weights() {
    let millivolts = [13.5, -24.3, 43.74, -78.73, 141.7];
    for bits in 0..32 {
        let sum: f64 = (0..5)
            .filter(|bit| bits >> bit & 1 == 1)
            .map(|bit| millivolts[bit])
            .sum();
        let trim = Trim::from_bits(bits).unwrap();
        assert_eq!(
            (trim.bits(), trim.microvolts()),
            (bits, (sum * 1e3).round() as i32)
        );
        assert_eq!(Trim::nearest(trim.microvolts() + 100), trim);
    }
    assert_eq!(Trim::from_bits(32), Err(InputError::TrimTooLarge));
    assert_eq!(
        [
            Trim::nearest(i32::MIN).bits(),
            Trim::nearest(i32::MAX).bits()
        ],
        [0b01010, 0b10101]
    );
}

#[test]
fn a_control_keeps_both_settings() {
    let control = Control::new(Oscillator::External, Trim::from_bits(5).unwrap());
    assert_eq!(
        (control.oscillator(), control.trim().bits()),
        (Oscillator::External, 5)
    );
    assert_eq!(Control::default(), Control::DEFAULT);
}

#[test]
fn the_bus_limits_are_the_datasheets() {
    assert_eq!(
        (gamma::SPI_MODE, gamma::MAX_SPI_CLOCK.hz()),
        (embedded_hal::spi::MODE_0, 5_000_000)
    );
}
