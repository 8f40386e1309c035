//! Seeded random palettes and random damage.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::common::seeded;
use crate::{Rgb, levels, parse, write};

fn colors() -> impl Strategy<Value = Vec<Rgb>> {
    prop_oneof![vec(any::<Rgb>(), 1..=16), vec(any::<Rgb>(), 250..=256)]
}

fn binary_files(colors: &[Rgb]) -> [Vec<u8>; 2] {
    let count = colors.len() as u16;
    let riff = write::riff(&[write::riff_data(colors, count)]);
    [write::act(colors, count), riff]
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn text_gives_its_colors_however_it_is_saved(
        colors in colors(),
        format in select(&write::TEXT_FORMATS),
        encode in select(&write::ENCODINGS),
        mark in select(&["", "\u{FEFF}"]),
        line_end in select(&["\n", "\r\n", "\r", "\r\r\n", " \t\n\n"]),
        case in select(&[str::to_owned, str::to_lowercase, str::to_uppercase]),
        has_last_line_end: bool,
    ) {
        let text = case(&format(&colors)).replace('\n', line_end);
        let text = if has_last_line_end { &text } else { text.trim_end() };
        prop_assert_eq!(parse(encode(&format!("{mark}{text}"))), Ok(levels(&colors)));
    }

    #[test]
    fn bytes_give_their_colors(mut colors in colors()) {
        for file in binary_files(&colors) {
            prop_assert_eq!(parse(file), Ok(levels(&colors)));
        }
        colors[0][2] |= 64;
        prop_assert_eq!(parse(write::table(&colors)), Ok(levels(&colors)));
    }

    #[test]
    fn damage_never_panics_and_an_error_is_on_a_line_of_the_file(
        colors in vec(any::<Rgb>(), 1..=16),
        format in select(&write::TEXT_FORMATS),
        encode in select(&write::ENCODINGS),
        edits in vec((any::<Index>(), 0..3_usize, vec(any::<u8>(), 0..3)), 1..4),
        cut in proptest::option::of(any::<Index>()),
    ) {
        let [act, riff] = binary_files(&colors);
        for mut file in [encode(&format(&colors)), act, riff] {
            for (at, removed, added) in &edits {
                let at = at.index(file.len() + 1);
                file.splice(at..file.len().min(at + removed), added.iter().copied());
            }
            file.truncate(cut.map_or(usize::MAX, |cut| cut.index(file.len() + 1)));
            if let Err((_, Some(line))) = parse(&file) {
                let line_ends = file.iter().filter(|byte| b"\n\r\x85".contains(byte)).count();
                prop_assert!((1..=line_ends + 1).contains(&line.into()));
            }
        }
    }

    #[test]
    fn a_counted_file_that_lost_colors_is_refused(colors in vec(any::<Rgb>(), 2..=16), cut: Index) {
        let jasc = write::jasc(&colors);
        let last_line = jasc.trim_end().rfind('\n').unwrap();
        prop_assert!(parse(&jasc[..cut.index(last_line)]).is_err());
        let [_, riff] = binary_files(&colors);
        prop_assert!(parse(&riff[..cut.index(riff.len())]).is_err());
    }

    #[test]
    fn random_bytes_of_another_size_are_refused(file in vec(any::<u8>(), 0..768)) {
        prop_assert!(parse(file).is_err());
    }

    #[test]
    fn random_text_is_never_read_as_bytes(file in vec(select(b"0123456789abfxyz#;, \n"), 768)) {
        prop_assert_ne!(parse(&file), Ok(file.iter().map(|byte| byte / 4).collect()));
    }
}
