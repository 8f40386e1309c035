//! Each refusal has its cause and its line.

use display_chips::mx82c171::Palette;
use display_chips::mx82c171::ParseErrorKind::{self, *};

use crate::{parse, write};

/// How images, archives and other programs' swatches begin.
const OTHER_FILES: [&[u8]; 19] = [
    b"\x89PNG",
    b"GIF89a",
    b"\xFF\xD8\xFF\xE0\0\x10JFIF",
    b"BM\x36\x05\0\0\0\0\0\0\x36\x04\0\0",
    b"\x0A\x05\x01\x08",
    b"II*\0",
    b"MM\0*",
    b"P6\n256 1\n255\n",
    b"FORM\0\0\x03\x20ILBM",
    b"gimp xcf v011",
    b"\xD0\x07\0\0\xE0\xA5\x01\0",
    b"\x08\x03\0\0\x23\xB1\0\0",
    b"8BPS",
    b"8BCB",
    b"ASEF",
    b"\0\x01\0\x50\0\0\xFF\xFF\x80\x80\x07\x07\0\0\0\0",
    b"PK\x03\x04",
    b"\x1F\x8B\x08\0",
    b"RIFF",
];

#[track_caller]
fn on_lines(kind: ParseErrorKind, files: &[(&str, u16)]) {
    for &(file, line) in files {
        for line_end in ["\n", "\r\n", "\r"] {
            for encode in write::ENCODINGS {
                let found = parse(encode(&format!("\u{FEFF}{file}").replace('\n', line_end)));
                assert_eq!(found, Err((kind, Some(line))), "{file:?}");
            }
        }
    }
}

#[track_caller]
fn in_files(kind: ParseErrorKind, files: &[impl AsRef<[u8]>]) {
    for (index, file) in files.iter().enumerate() {
        assert_eq!(parse(file), Err((kind, None)), "file {index}");
    }
}

#[test]
fn more_than_256_colors() {
    let colors = [[1, 2, 200]; 257];
    on_lines(
        TooManyColors,
        &[
            (&write::gimp(&colors), 4 + 257),
            (&write::hex(&colors), 257),
            (&write::paint_net(&colors), 1 + 257),
            (&write::jasc(&colors), 3),
        ],
    );
    let riff = write::riff(&[write::riff_data(&colors, 257)]);
    in_files(TooManyColors, &[riff, write::act(&colors, 257)]);
}

#[test]
fn a_level_above_255_never_wraps() {
    on_lines(
        LevelTooLarge,
        &[
            ("256 0 0", 1),
            ("0 0 0\n\n0 65536 0", 3),
            ("123456 0 0", 1),
            ("GIMP Palette\n0 0 18446744073709551617", 2),
            ("GIMP Palette\nChannels: RGBA\n0 0 0 256", 3),
            ("JASC-PAL\n0100\n1\n0 0 300", 4),
        ],
    );
}

#[test]
fn a_count_that_disagrees() {
    on_lines(
        CountMismatch,
        &[
            ("JASC-PAL\n0100\n2\n0 0 0\n", 3),
            ("JASC-PAL\n\n0100\n1\n0 0 0\n0 0 0\n", 4),
        ],
    );
    let riff = |count| write::riff(&[write::riff_data(&[[9; 3]; 2], count)]);
    in_files(CountMismatch, &[&riff(1)[..], &riff(3)[..], &riff(2)[..30]]);
}

#[test]
fn a_bad_header() {
    on_lines(
        BadHeader,
        &[
            ("JASC-PAL", 1),
            ("JASC-PAL\n0200\n1\n0 0 0", 2),
            ("JASC-PAL\n0100\n1 2 3\n4 5 6", 3),
            ("GIMP Palette\nChannels: CMYK\n0 0 0 0", 2),
            ("GIMP Palette\nChannels: RGBX\n0 0 0 0", 2),
        ],
    );
    let short = write::chunk("data", &[0, 3]);
    in_files(BadHeader, &[write::riff(&[]), write::riff(&[short])]);
}

#[test]
fn a_line_that_is_not_one_color_is_never_skipped() {
    on_lines(
        BadColor,
        &[
            ("GIMP Palette\n0 0\n0 0 0", 2),
            ("GIMP Palette\n0 0 -1", 2),
            ("GIMP Palette\n0 0 12.5", 2),
            ("GIMP Palette\n0 0 1O", 2),
            ("GIMP Palette\nChannels: RGBA\n0 0 0 Black", 3),
            ("GIMP Palette\n0 0 0\nGIMP Palette\n0 0 0", 3),
            ("0 0 0\nff8000", 2),
            ("0 255 128 0", 1),
            ("0 0 0 255 255 255", 1),
            ("ff8000\n0 0 0", 2),
            ("ff8000 0708ab", 1),
            ("ff8000,ab0708", 1),
            ("100000,3.3\n100001,3.2", 1),
            ("GIMP Palette\n0 0 12,5", 2),
            ("ff8000 , #0708ab", 1),
            ("#ff8000\n#ff80\n#0708ab", 2),
            ("#ff8000\n#ffOO00\n#0708ab", 2),
            ("#ff8000\n#fffffg\n#0708ab", 2),
            ("FFFF8000\nFF0708", 2),
            ("#ff8000\n#OOOOOO\n#0708ab", 2),
            ("#ff8000\n#white\n#0708ab", 2),
        ],
    );
}

#[test]
fn a_second_color_on_a_line_is_no_name() {
    for separator in [" ", ";", "; ", " | ", " - ", " / ", " orange, "] {
        for [first, second] in [
            ["#ff8000", "#0708ab"],
            ["FFFF8000", "FF0708AB"],
            ["255 128 0", "7 8 171 blue"],
        ] {
            let file = format!("{first}\n{first}{separator}{second}");
            on_lines(BadColor, &[(&file, 2)]);
        }
    }
}

#[test]
fn an_unknown_format() {
    on_lines(
        UnknownFormat,
        &[
            ("{\"colors\": []}", 1),
            ("; by me\nMy colours\nff8000", 2),
            ("0.5 0.25 1.0", 1),
            ("255,128,0", 1),
            ("#f80\n#00a", 1),
            ("0 255 128 0\n1 7 8 171", 1),
            ("# index first\n0 255 128 0 orange\n1 7 8 171 blue", 2),
        ],
    );
    let bytes = |len: usize| (0..len).map(|at| (at * 7) as u8).collect::<Vec<u8>>();
    let wave = write::chunk("RIFF", b"WAVEdata\x08\0\0\0\0\x03\x01\0abcd");
    in_files(UnknownFormat, &[48, 767, 769, 771, 1024].map(bytes));
    in_files(UnknownFormat, &[wave]);
    for start in OTHER_FILES {
        in_files(UnknownFormat, &[&[start, &bytes(768)].concat()[..768]]);
    }
    for filler in [0, 255] {
        let colors = (0..192).flat_map(|step| [step, 200, 90, filler]);
        in_files(UnknownFormat, &[colors.collect::<Vec<u8>>()]);
    }
}

#[test]
fn no_colors() {
    in_files(NoColors, &["", "\u{FEFF}\r\n", "; none", "GIMP Palette\n"]);
    in_files(NoColors, &[write::act(&[[200; 3]], 0)]);
}

#[test]
fn a_depth_that_could_be_six_or_eight() {
    let mut file: [u8; 768] = std::array::from_fn(|at| (at % 64) as u8);
    in_files(AmbiguousDepth, &[file, [0; 768], [63; 768]]);
    file[767] = 64;
    assert_eq!(parse(file), Ok(file.map(|level| level / 4).to_vec()));
}

#[test]
fn an_alpha_that_could_be_last() {
    on_lines(
        AmbiguousAlpha,
        &[
            ("\n#ff800080", 2),
            ("0708abff", 1),
            ("ff8000ff\n0708abff", 1),
            ("ff0000ff\nff8000ff", 1),
            ("00000000\nff8000ff\n0708abff", 1),
            ("; my colours\nff8000ff\n0708abff", 2),
            ("ff800000\n0708ab00\n10203000", 1),
            ("$000080FF\n$00AB0807", 1),
        ],
    );
}

#[test]
fn a_file_past_the_limit() {
    let file = |len: usize| "ff8000".to_owned() + &"\n".repeat(len - 6);
    assert!(parse(file(32_768)).is_ok());
    in_files(FileTooLarge, &[file(32_769)]);
}

#[test]
fn messages_are_whole() {
    let says = |file: &[u8]| Palette::parse(file).unwrap_err().to_string();
    assert_eq!(
        says(&[0; 768]),
        "depth is ambiguous: all 768 bytes are under 64; use Palette::from_bytes"
    );
    assert_eq!(
        says(format!("0 0 0{}x", "\n".repeat(30_209)).as_bytes()),
        "line 30210: expected one colour, in the format of the rest of the file"
    );
    assert_eq!(
        says(format!("{}x", "\n".repeat(30_209)).as_bytes()),
        "line 30210: unknown palette format; save it as a GIMP palette (.gpl)"
    );
    assert_eq!(
        format!("{:?}", Palette::parse(b"0 0 256").unwrap_err()),
        "ParseError { kind: LevelTooLarge, line: Some(1) }"
    );
}
