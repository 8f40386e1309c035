//! Seven-segment digits, read back by the names of their lit segments.

use std::fmt;

use display_chips::max6978::sign::{DigitWiring, Digits, Error};
use proptest::prelude::*;

use crate::common::seeded;

#[rustfmt::skip]
const SHAPES: &[(&str, &str)] = &[
    ("0O", "abcdef"), ("1", "bc"), ("2", "abdeg"), ("3", "abcdg"), ("4", "bcfg"), ("5Ss", "acdfg"),
    ("6", "acdefg"), ("7", "abc"), ("8", "abcdefg"), ("9", "abcdfg"), ("Aa", "abcefg"),
    ("Bb", "cdefg"), ("C[", "adef"), ("c", "deg"), ("Dd", "bcdeg"), ("Ee", "adefg"), ("Ff", "aefg"),
    ("Gg", "acdef"), ("H", "bcefg"), ("h", "cefg"), ("I", "ef"), ("i", "e"), ("Jj", "bcde"),
    ("Ll", "def"), ("Nn", "ceg"), ("o", "cdeg"), ("Pp", "abefg"), ("Qq", "abcfg"), ("Rr", "eg"),
    ("Tt", "defg"), ("U", "bcdef"), ("u", "cde"), ("Yy", "bcdfg"), (" ", ""), ("-−", "g"),
    ("_", "d"), ("=", "dg"), ("°", "abfg"), ("'", "b"), ("\"", "bf"), ("?", "abeg"), ("]", "abcd"),
];

fn segment_names(byte: u8) -> String {
    let lit = "abcdefg"
        .char_indices()
        .filter(|(bit, _)| byte >> bit & 1 == 1);
    lit.map(|(_, name)| name).collect()
}

fn read<const D: usize>(digits: &Digits<D>) -> String {
    let mut text = String::new();
    for &byte in digits.frame() {
        let shape = SHAPES
            .iter()
            .find(|(_, names)| *names == segment_names(byte));
        text.extend(shape.unwrap().0.chars().take(1));
        text.extend((byte > 0x7F).then_some('.'));
    }
    text
}

fn digits<const D: usize>() -> Digits<D> {
    Digits::new(DigitWiring::IN_ORDER).unwrap()
}

/// What four digits show after `call`. A refusal must leave them as they were.
fn shown(call: impl FnOnce(&mut Digits<4>) -> Result<(), Error>) -> Result<String, Error> {
    let mut digits = digits();
    digits.set_text("8.8.8.8.").unwrap();
    let result = call(&mut digits);
    assert!(result.is_ok() || read(&digits) == "8.8.8.8.");
    result.map(|()| read(&digits))
}

#[test]
fn each_character_has_its_shape_or_is_refused() {
    for character in ('\0'..='ÿ').chain(['−', '٣']).filter(|&c| c != '.') {
        let mut digit = digits::<1>();
        let result = digit.set_text(&character.to_string());
        let shape = SHAPES
            .iter()
            .find(|(characters, _)| characters.contains(character));
        assert_eq!(
            result.map(|()| segment_names(digit.frame()[0])),
            shape
                .map(|(_, names)| names.to_string())
                .ok_or(Error::NoGlyph(character)),
        );
    }
}

#[test]
fn numbers_stand_at_the_right_and_never_lose_a_digit_or_a_sign() {
    for (value, decimals, expected) in [
        (0, 0, Some("   0")),
        (9_999, 0, Some("9999")),
        (10_000, 0, None),
        (-999, 0, Some("-999")),
        (-1_000, 0, None),
        (i32::MIN, 0, None),
        (5, 2, Some(" 0.05")),
        (-5, 2, Some("-0.05")),
        (-5, 3, None),
        (0, 3, Some("0.000")),
        (0, 4, None),
        (1, 255, None),
    ] {
        let found = shown(|digits| digits.set_fixed(value, decimals));
        assert_eq!(found, expected.map(String::from).ok_or(Error::TooLong));
    }
    assert_eq!(shown(|digits| digits.set_hex(0xBD)).unwrap(), "  BD");
    assert_eq!(
        shown(|digits| digits.set_hex(0x1_0000)),
        Err(Error::TooLong)
    );

    let mut wide = digits::<11>();
    wide.set_integer(i32::MIN).unwrap();
    assert_eq!(read(&wide), "-2147483648");
    wide.set_hex(u32::MAX).unwrap();
    assert_eq!(read(&wide), "   FFFFFFFF");
}

#[test]
fn a_point_joins_the_digit_before_it() {
    let text = |text| shown(|digits| digits.set_text(text));
    assert_eq!(text("").unwrap(), "    ");
    assert_eq!(text("1.2.3.4.").unwrap(), "1.2.3.4.");
    assert_eq!(text(".5").unwrap(), " .5  ");
    assert_eq!(text("1...").unwrap(), "1. . . ");
    assert_eq!(text("1234.."), Err(Error::TooLong));
    assert_eq!(text("1,5"), Err(Error::NoGlyph(',')));
}

#[test]
fn formatting_is_all_or_nothing() {
    struct Careless(Result<&'static str, fmt::Error>);
    impl fmt::Display for Careless {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            _ = f.write_str(self.0?);
            Ok(())
        }
    }
    let print = |value: &dyn fmt::Display| shown(|digits| write!(digits, "1{value}"));
    assert_eq!(print(&2.5).unwrap(), " 12.5");
    assert_eq!(print(&2345), Err(Error::TooLong));
    assert_eq!(print(&Careless(Ok("2345"))), Err(Error::TooLong));
    assert_eq!(print(&Careless(Err(fmt::Error))), Err(Error::Format));
    assert_eq!(
        shown(|digits| write!(digits, "{:04X}", 0x2A)).unwrap(),
        "002A"
    );
}

#[test]
fn segments_go_to_the_outputs_that_they_are_wired_to() {
    let backwards = DigitWiring::new([7, 6, 5, 4, 3, 2, 1]).with_point(0);
    let mut digits = Digits::<3>::new(backwards).unwrap().reversed();
    digits.set_text("7.1").unwrap();
    assert_eq!(digits.frame(), &[0, 0b0110_0000, 0b1110_0001]);

    // Two digits that interleave on a 16-output chip, and only the left has a point.
    let left = DigitWiring::new([0, 2, 4, 6, 8, 10, 12]).with_point(15);
    let right = DigitWiring::new([13, 11, 9, 7, 5, 3, 1]);
    let mut digits = Digits::<2, 2>::wired([left, right]).unwrap();
    digits.set_fixed(17, 1).unwrap();
    assert_eq!(digits.frame(), &[0b0001_0100, 0b1010_1010]);

    assert_eq!(digits.set_text("88."), Err(Error::NoPoint));
    assert_eq!(digits.set_segments(1, 0xFF), Err(Error::NoPoint));
    assert_eq!(digits.set_segments(2, 0), Err(Error::NoSuchDigit));
    digits.set_segments(1, 0b0100_0000).unwrap();
    assert_eq!(digits.frame(), &[0b0001_0110, 0b1000_0000]);
}

#[test]
fn a_width_keeps_the_digits_where_the_chain_starts_and_refuses_what_would_be_lost() {
    // As `read` gives them, with chip 0 first.
    for (mut digits, number, text, first) in [
        (digits::<8>(), " -12    ", "Hi      ", "8i      "),
        (digits::<8>().reversed(), "21-     ", "  iH    ", "  i8    "),
    ] {
        digits.set_integer(12_345_678).unwrap();
        digits.set_width(4).unwrap();
        assert_eq!(digits.frame(), &[0; 8]);
        assert_eq!(digits.set_integer(12_345), Err(Error::TooLong));
        assert_eq!(digits.set_integer(-1_234), Err(Error::TooLong));
        assert_eq!(digits.set_hex(0x1_0000), Err(Error::TooLong));
        assert_eq!(digits.set_text("12345"), Err(Error::TooLong));
        assert_eq!(write!(digits, "{}", 12_345), Err(Error::TooLong));
        assert_eq!(digits.set_segments(4, 0), Err(Error::NoSuchDigit));
        for width in [0, 9] {
            assert_eq!(digits.set_width(width), Err(Error::LengthOutOfRange));
        }

        digits.set_integer(-12).unwrap();
        assert_eq!(read(&digits), number);
        write!(digits, "{}", -12).unwrap();
        assert_eq!(read(&digits), number);
        digits.set_text("Hi").unwrap();
        assert_eq!(read(&digits), text);
        digits.set_segments(0, 0x7F).unwrap();
        assert_eq!(read(&digits), first);
    }

    let mut narrow = digits::<8>();
    narrow.set_width(2).unwrap();
    let mut narrow = narrow.reversed();
    narrow.set_integer(12).unwrap();
    assert_eq!(read(&narrow), "21      ");
}

#[test]
fn a_colon_joins_the_digit_before_it_if_that_has_one_wired() {
    let seven = DigitWiring::new([0, 1, 2, 3, 4, 5, 6]);
    let mut clock = Digits::<4>::new(seven.with_colon(7)).unwrap();
    clock.set_text("12:34").unwrap();
    assert_eq!(clock.frame(), &[0x06, 0xDB, 0x4F, 0x66]);
    write!(clock, "{}:{:02}", 1, 7).unwrap();
    assert_eq!(clock.frame(), &[0x00, 0x86, 0x3F, 0x07]);
    for text in [":1", "1::2"] {
        assert_eq!(clock.set_text(text), Err(Error::NoGlyph(':')));
    }
    assert_eq!(clock.set_text("12.34"), Err(Error::NoPoint));

    let mut both = Digits::<1, 2>::wired([DigitWiring::IN_ORDER.with_colon(9)]).unwrap();
    both.set_text("1.:").unwrap();
    assert_eq!(both.frame(), &[0x86, 0x02]);

    let refusal = shown(|digits| digits.set_text("12:34")).unwrap_err();
    assert!(refusal == Error::NoGlyph(':') && refusal.to_string().contains("no colon wired"));
    let shared = DigitWiring::IN_ORDER.with_colon(7);
    assert_eq!(Digits::<4>::new(shared), Err(Error::OutputUsedTwice));
}

#[test]
fn wiring_that_cannot_be_is_refused() {
    let seven = DigitWiring::new([0, 1, 2, 3, 4, 5, 6]);
    assert_eq!(
        Digits::<2>::new(seven.with_point(8)),
        Err(Error::NoSuchOutput)
    );
    assert_eq!(
        Digits::<2>::new(seven.with_point(6)),
        Err(Error::OutputUsedTwice)
    );
    assert_eq!(
        Digits::<2, 2>::wired([seven; 2]),
        Err(Error::OutputUsedTwice)
    );
    assert_eq!(
        Digits::<1, 2>::wired([seven.with_point(16)]),
        Err(Error::NoSuchOutput)
    );
}

#[test]
fn errors_say_what_was_wrong() {
    assert_eq!(
        Error::NoGlyph('M').to_string(),
        "seven segments cannot show the character 'M'"
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn fixed_point_reads_as_the_standard_library_prints_it(
        value in any::<i32>(), shift in 0..32, decimals in 0..6_u8,
    ) {
        let value = value >> shift;
        let exact = f64::from(value) / 10_f64.powi(decimals.into());
        let width = if decimals > 0 { 5 } else { 4 };
        let text = format!("{exact:width$.*}", usize::from(decimals));
        let expected = if text.len() > width { Err(Error::TooLong) } else { Ok(text.clone()) };
        assert_eq!(shown(|digits| digits.set_fixed(value, decimals)), expected);
        assert_eq!(shown(|digits| write!(digits, "{}", text.trim())), expected);
    }
}
