//! Each format, in the forms that programs and people give it.

use crate::{Rgb, levels, parse, write};

const COLORS: [Rgb; 2] = [[255, 128, 0], [7, 8, 171]];

#[track_caller]
fn all_give_the_colors(files: &[impl AsRef<[u8]>]) {
    for file in files {
        let shown = file.as_ref().escape_ascii();
        assert_eq!(parse(file), Ok(levels(&COLORS)), "{shown}");
    }
}

#[test]
fn levels_keep_their_top_six_bits_and_missing_entries_are_black() {
    let parsed = parse("255 128 0\n7 8 171\n").unwrap();
    assert_eq!(parsed[..6], [63, 32, 0, 1, 2, 42]);
    assert_eq!(parsed[6..], [0; 762]);
}

#[test]
fn gimp() {
    all_give_the_colors(&[
        "GIMP Palette\n255 128 0\n7 8 171",
        "GIMP Palette\nName: 1 2 3\nColumns: 4\n#\n255 128   0\tOrange 1\n  7   8 171\t300\n",
        "GIMP Palette\n#Colors: 9\n#ffffff\n255\t128\t0\tff8000\n# 1 2 3\n7\t8\t171\t0708ab\n",
        "GIMP Palette\nChannels: RGBA\n#\n255 128 0 255\tUntitled\n7 8 171 0\tUntitled\n",
        "GIMP Palette\nChannels:RGB\nName:\n255 128 0\n007 008 171\n",
        "\n# Licence: MIT\n  gimp  palette \n\nNAME: x\n255 128 0\n \n\n7 8 171\n\n",
    ]);
}

#[test]
fn jasc() {
    all_give_the_colors(&[
        "JASC-PAL\r\n0100\r\n2\r\n255 128 0\r\n7 8 171\r\n",
        "JASC-PAL\n0100\n2\n255 128 0 255\n7 8 171 0\n",
        "jasc-pal \n\n0100\n\n2 \n255 128 0 \n7 8 171\r\n\x1A",
    ]);
}

#[test]
fn hex_lists() {
    all_give_the_colors(&[
        "ff8000\n0708ab",
        "#FF8000\n\n#0708AB\n",
        "0xFF8000,\n0X0708ab,\n",
        "$ff8000 orange\n$0708ab;blue\n",
        "# Two colours\n#Default\n// c\n#ff8000 # orange\n#\n#0708ab\n",
        "#ff8000 orange 1\n#-----\n## Blues\n#0708ab\n",
        "ff8000\n#Blues\n0708ab\n",
    ]);
}

#[test]
fn paint_net() {
    all_give_the_colors(&[
        "; paint.net Palette File\n;Colors: 96\nFFFF8000\n000708AB\n",
        "ffff8000\nff0708ab ; blue\n",
        "; mine\nffff8000\n800708ab\n",
    ]);
    let blues = Ok(levels(&[[0, 0, 255], [0, 255, 255]]));
    assert_eq!(parse("; Palette de paint.net\nFF0000FF\nFF00FFFF"), blues);
    assert_eq!(parse("; Paint.NET\n800000FF\n8000FFFF\n"), blues);
}

#[test]
fn fractint() {
    all_give_the_colors(&[
        "255 128 0\n7 8 171\n",
        "255 128 0   2 colours, by me\n  7   8 171;last\n",
        "255 128 0 Orange 1 of 2\n7 8 171 ; 2\n",
        "; a map\n255\u{A0}128\u{A0}0\u{2028}7 8 171\n\0\0\0",
    ]);
}

#[test]
fn names_may_have_any_encoding() {
    let names: [&[u8]; 5] = [
        b"Cr\xE8me\x85\xA0",         // Windows-1252
        b"\xD1\xE8\xED\xE8\xE9\xFF", // Windows-1251
        b"\x90\xC2\x90\x46\x83\x5C", // Shift JIS
        b"\x1B$B@D\x1B(B",           // ISO-2022-JP
        "🟠 橙".as_bytes(),
    ];
    for name in names {
        all_give_the_colors(&[
            [
                b"GIMP Palette\nName: ",
                name,
                b"\n255 128 0 ",
                name,
                b"\n7 8 171",
            ]
            .concat(),
            [b"255 128 0 ", name, b"\n7 8 171 ", name].concat(),
            [b";", name, b"\nFFFF8000\nFF0708AB"].concat(),
        ]);
    }
}

#[test]
fn a_fractint_map_ends_after_256_colors() {
    let colors: Vec<Rgb> = (0..=255).map(|n| [n, 255 - n, 200]).collect();
    for more in [
        "255 0 0\n",
        "0 0 0\n1 1 1\n2 2 2\n3 3 3",
        "999 0 0",
        "a closing remark\n",
    ] {
        let file = write::fractint(&colors) + more;
        assert_eq!(parse(file), Ok(levels(&colors)), "{more}");
    }
}

#[test]
fn adobe_tables_end_at_their_count() {
    let with_unused = [COLORS[0], COLORS[1], [255; 3]];
    all_give_the_colors(&[write::table(&COLORS), write::act(&with_unused, 2)]);
    // Only Adobe's format has the count, so the depth is known.
    assert_eq!(parse(write::act(&[[63; 3]], 1)), Ok(levels(&[[63; 3]])));
}

#[test]
fn riff_skips_other_chunks() {
    let (data, other) = (write::riff_data(&COLORS, 2), write::chunk("INFO", b"odd"));
    all_give_the_colors(&[
        b"RIFF\x18\0\0\0PAL data\x0C\0\0\0\0\x03\x02\0\xFF\x80\0\0\x07\x08\xAB\0".to_vec(),
        write::riff(&[other.clone(), data, other]),
    ]);
}

#[test]
fn a_riff_file_of_768_bytes_is_not_raw() {
    let colors = [[200, 100, 50]; 186];
    let file = write::riff(&[write::riff_data(&colors, 186)]);
    assert_eq!((file.len(), parse(file)), (768, Ok(levels(&colors))));
}
