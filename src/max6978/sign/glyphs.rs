//! The characters that seven segments can show.

/// The decimal point, above segments a to g in bits 0 to 6.
pub(super) const POINT: u16 = 1 << 7;

/// The colon after a digit.
pub(super) const COLON: u16 = 1 << 8;

pub(super) const MINUS: u8 = 0b100_0000;

/// The segments of a hex digit, from the low four bits of `value`.
pub(super) const fn numeral(value: u32) -> u8 {
    const NUMERALS: [u8; 16] = [
        0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F, 0x77, 0x7C, 0x39, 0x5E, 0x79,
        0x71,
    ];
    NUMERALS[(value % 16) as usize]
}

/// A letter that has only one readable form takes it in either case.
pub(super) const fn glyph(character: char) -> Option<u8> {
    // The bits are g f e, d c b a.
    Some(match character {
        '0'..='9' => numeral(character as u32 - '0' as u32),
        'c' => 0b101_1000,
        'A'..='F' => numeral(character as u32 - 'A' as u32 + 10),
        'a'..='f' => numeral(character as u32 - 'a' as u32 + 10),
        'G' | 'g' => 0b011_1101,
        'H' => 0b111_0110,
        'h' => 0b111_0100,
        'I' => 0b011_0000,
        'i' => 0b001_0000,
        'J' | 'j' => 0b001_1110,
        'L' | 'l' => 0b011_1000,
        'N' | 'n' => 0b101_0100,
        'O' => numeral(0),
        'o' => 0b101_1100,
        'P' | 'p' => 0b111_0011,
        'Q' | 'q' => 0b110_0111,
        'R' | 'r' => 0b101_0000,
        'S' | 's' => numeral(5),
        'T' | 't' => 0b111_1000,
        'U' => 0b011_1110,
        'u' => 0b001_1100,
        'Y' | 'y' => 0b110_1110,
        ' ' => 0,
        '-' | '−' => MINUS,
        '_' => 0b000_1000,
        '=' => 0b100_1000,
        '°' => 0b110_0011,
        '\'' => 0b000_0010,
        '"' => 0b010_0010,
        '?' => 0b101_0011,
        '[' => 0b011_1001,
        ']' => 0b000_1111,
        _ => return None,
    })
}
