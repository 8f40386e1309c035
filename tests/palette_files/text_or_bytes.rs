//! A file of 768 or 772 bytes may be text or a table, and neither must pass for the other.

use display_chips::mx82c171::ParseErrorKind::UnknownFormat;

use crate::{Rgb, levels, parse, write};

fn ramp(color: impl Fn(u8) -> Rgb) -> Vec<Rgb> {
    (0..=255).map(color).collect()
}

#[test]
fn a_known_text_format_that_is_cut_to_size_gives_its_own_colors_or_an_error() {
    let colors = ramp(|step| [step, 255 - step, 0]);
    for format in write::TEXT_FORMATS {
        for encode in write::ENCODINGS {
            for (mark, len) in [("", 768), ("", 772), ("\u{FEFF}", 768), ("\u{FEFF}", 772)] {
                let file = encode(&(mark.to_owned() + &format(&colors)));
                if let Ok(found) = parse(&file[..len]) {
                    assert!((1..256).any(|count| found == levels(&colors[..count])));
                }
            }
        }
    }
}

#[test]
fn a_known_text_format_that_is_padded_to_size_gives_its_colors() {
    let colors = [[255, 128, 0], [7, 8, 171]];
    for format in write::TEXT_FORMATS {
        for padding in [0, 0x1A, b' ', b'\n'] {
            let mut file = format(&colors).into_bytes();
            file.resize(768, padding);
            assert_eq!(parse(file), Ok(levels(&colors)));
        }
    }
}

#[test]
fn digits_alone_are_a_hex_list_although_every_byte_is_under_64() {
    assert_eq!(
        parse("102030\r\n".repeat(96)),
        Ok(levels(&[[0x10, 0x20, 0x30]; 96]))
    );
}

#[test]
fn other_text_is_refused() {
    let refused = Err((UnknownFormat, Some(1)));
    let lines = [
        "{\"r\":255,\"g\":0},",
        "255,0,0\n",
        "0.5 0.5 1\n",
        "ff8000",
        "Синий цвет\r\n",
    ];
    for len in [768, 772] {
        for line in lines {
            for encode in write::ENCODINGS {
                let file = encode(&format!("\u{FEFF}{}", line.repeat(200)));
                assert_eq!(parse(&file[..len]), refused, "{line:?}");
            }
        }
        for piece in ["青い色".as_bytes(), b"\xD1\xE8\xED\xE8\xE9 ", b"a\0=\0"] {
            assert_eq!(parse(&piece.repeat(200)[..len]), refused, "{piece:?}");
        }
        for piece in ["red,green,blue\n", "[255,128,0],"] {
            for padding in [0, 0xFF] {
                let mut padded = piece.repeat(8).into_bytes();
                padded.resize(len, padding);
                assert_eq!(parse(padded), refused);
            }
        }
    }
}

#[test]
fn tables_that_resemble_text_are_read() {
    let after = |first: &[Rgb]| [first, &ramp(|step| [step | 64, 200, 90])[first.len()..]].concat();
    let palettes = [
        vec![[255; 3]; 256],
        ramp(|step| [step; 3]),
        ramp(|step| [step, 10, 13]),
        ramp(|step| [step, 0, 0]),
        ramp(|step| [128 + step / 2, 255 - step / 2, 200]),
        ramp(|step| [40 + step / 2, 220 - step / 2, 100]),
        vec![[0x33; 3], [0x66; 3]],
        vec![[255; 3], [0; 3]],
        vec![*b"0 0", *b" 0 ", [200, 0, 0]],
        vec![[10; 3], [100; 3], [120; 3]],
        after(&[[0xEF, 0xBB, 0xBF]]),
        after(&[[0xFF, 0xFE, 0xFD]]),
        after(&[[0xFE, 0xFF, 0xFF]]),
        after(&[[0; 3], [10; 3]]),
        after(&[[10, 0, 0]]),
        after(&[*b"###"]),
        after(&[*b";;;"]),
    ];
    for (index, colors) in palettes.iter().enumerate() {
        for file in [write::table(colors), write::act(colors, 256)] {
            assert_eq!(parse(file), Ok(levels(colors)), "palette {index}");
        }
    }
}
