//! Which output each pixel has, against wiring diagrams.

use std::collections::BTreeSet;

use display_chips::max6978::Led;
use display_chips::max6978::sign::{Error, GreySign, Layout, Orientation, Sign, Tiling};
use proptest::prelude::*;

use crate::common::seeded;

const CHIPS: usize = 32;

/// In the order of the pictures on `Orientation`'s page.
const ORIENTATIONS: [Orientation; 8] = {
    use Orientation::*;
    [
        Normal,
        Mirror,
        Flip,
        Rotate180,
        Rotate90,
        Rotate270,
        Transpose,
        AntiTranspose,
    ]
};

fn lit_outputs(frame: &[u8]) -> Vec<usize> {
    let is_lit = |output: &usize| frame[output / 8] >> (output % 8) & 1 == 1;
    (0..8 * frame.len()).filter(is_lit).collect()
}

/// The output that each pixel lights, row by row.
fn diagram(layout: Layout) -> Vec<Vec<usize>> {
    let (width, height) = layout.size();
    let output = |x, y| {
        let mut sign = Sign::<CHIPS>::new(layout).unwrap();
        sign.set_pixel(x as i32, y as i32, true);
        let [output] = lit_outputs(sign.frame())[..] else {
            panic!("({x}, {y}) lit {:?}", sign.frame());
        };
        output
    };
    let row = |y| (0..width).map(|x| output(x, y)).collect();
    (0..height).map(row).collect()
}

#[test]
fn lines_run_as_their_diagrams_show() {
    let (rows, columns) = (Layout::rows(3, 2), Layout::columns(3, 2));
    assert_eq!(diagram(rows), [[0, 1, 2], [3, 4, 5]]);
    assert_eq!(diagram(columns), [[0, 2, 4], [1, 3, 5]]);
    assert_eq!(diagram(rows.with_serpentine()), [[0, 1, 2], [5, 4, 3]]);
    assert_eq!(diagram(columns.with_serpentine()), [[0, 3, 4], [1, 2, 5]]);
    let padded = rows.with_outputs_per_line(8);
    assert_eq!(diagram(padded), [[0, 1, 2], [8, 9, 10]]);
    assert_eq!(diagram(padded.with_serpentine()), [[0, 1, 2], [10, 9, 8]]);
}

#[test]
fn tiles_follow_the_chain() {
    let tiled = |tiling| diagram(Layout::rows(2, 2).with_tiles(2, 2, tiling));
    assert_eq!(
        tiled(Tiling::Rows),
        [[0, 1, 4, 5], [2, 3, 6, 7], [8, 9, 12, 13], [10, 11, 14, 15]]
    );
    assert_eq!(
        tiled(Tiling::Columns),
        [[0, 1, 8, 9], [2, 3, 10, 11], [4, 5, 12, 13], [6, 7, 14, 15]]
    );
    assert_eq!(
        tiled(Tiling::Serpentine),
        [[0, 1, 4, 5], [2, 3, 6, 7], [12, 13, 8, 9], [14, 15, 10, 11]]
    );
    assert_eq!(
        tiled(Tiling::SerpentineUpsideDown),
        [[0, 1, 4, 5], [2, 3, 6, 7], [15, 14, 11, 10], [13, 12, 9, 8]]
    );
}

#[test]
fn a_tile_turns_in_its_place_and_the_sign_turns_as_a_whole() {
    let pair = Layout::rows(3, 2).with_tiles(2, 1, Tiling::Rows);
    assert_eq!(
        diagram(pair.with_tile_orientation(Orientation::Mirror)),
        [[2, 1, 0, 8, 7, 6], [5, 4, 3, 11, 10, 9]]
    );
    assert_eq!(
        diagram(pair.with_orientation(Orientation::Mirror)),
        [[8, 7, 6, 2, 1, 0], [11, 10, 9, 5, 4, 3]]
    );
    assert_eq!(
        diagram(pair.with_tile_orientation(Orientation::Rotate90)),
        [[2, 5, 8, 11], [1, 4, 7, 10], [0, 3, 6, 9]]
    );
}

/// What a user sees of an F on each of the eight boards that `Layout::rows` could be mistaken for.
#[test]
fn each_wrong_f_is_cured_by_the_orientation_that_the_docs_name() {
    let f = "###/#../##./#../#..";
    let seen = [
        f,
        "###/..#/.##/..#/..#",
        "#../#../##./#../###",
        "..#/..#/.##/..#/###",
        "#..../#.#../#####",
        "#####/..#.#/....#",
        "#####/#.#../#....",
        "....#/..#.#/#####",
    ];
    // Each board is 5 × 5, and is given by where it puts the LED meant for (x, y).
    type Place = fn(usize, usize) -> (usize, usize);
    let boards: [Place; 8] = [
        |x, y| (x, y),
        |x, y| (4 - x, y),
        |x, y| (x, 4 - y),
        |x, y| (4 - x, 4 - y),
        |x, y| (y, 4 - x),
        |x, y| (4 - y, x),
        |x, y| (y, x),
        |x, y| (4 - y, 4 - x),
    ];
    let pixels = |picture: &str| {
        let mut pixels = BTreeSet::new();
        for (y, row) in picture.split('/').enumerate() {
            pixels.extend(row.match_indices('#').map(|(x, _)| (x, y)));
        }
        pixels
    };
    for ((board, seen), cure) in boards.into_iter().zip(seen).zip(ORIENTATIONS) {
        let view = |orientation| {
            let layout = Layout::rows(5, 5).with_orientation(orientation);
            let mut sign = Sign::<4>::new(layout).unwrap();
            for (x, y) in pixels(f) {
                sign.set_pixel(x as i32, y as i32, true);
            }
            let lit = lit_outputs(sign.frame()).into_iter();
            let lit: Vec<_> = lit.map(|output| board(output % 5, output / 5)).collect();
            let (left, top) = lit
                .iter()
                .fold((4, 4), |(l, t), &(x, y)| (x.min(l), y.min(t)));
            BTreeSet::from_iter(lit.iter().map(|(x, y)| (x - left, y - top)))
        };
        assert_eq!(view(Orientation::Normal), pixels(seen), "{cure:?}");
        assert_eq!(view(cure), pixels(f), "{cure:?}");
    }
}

#[test]
fn pixels_off_the_sign_are_clipped() {
    let layout = Layout::rows(3, 2).with_outputs_per_line(4);
    let (mut sign, mut grey) = (
        Sign::<2>::new(layout).unwrap(),
        GreySign::<2>::new(layout).unwrap(),
    );
    let dark = grey.clone();
    for (x, y) in [
        (-1, 0),
        (0, -1),
        (3, 0),
        (0, 2),
        (65_536, 0),
        (i32::MIN, i32::MAX),
    ] {
        sign.set_pixel(x, y, true);
        grey.set_pixel(x, y, 255);
        assert_eq!((sign.pixel(x, y), grey.pixel(x, y)), (None, None));
    }
    assert_eq!((sign.frame(), grey), (&[0, 0], dark));
}

#[test]
fn a_layout_that_cannot_be_wired_is_refused() {
    let refusal = |layout| Sign::<2>::new(layout).err();
    let huge = Layout::rows(u16::MAX, u16::MAX).with_tiles(u16::MAX, u16::MAX, Tiling::Rows);
    assert_eq!(refusal(Layout::rows(4, 4)), None);
    assert_eq!(refusal(Layout::rows(17, 1)), Some(Error::NoSuchOutput));
    assert_eq!(refusal(huge), Some(Error::NoSuchOutput));
    assert_eq!(refusal(Layout::rows(0, 4)), Some(Error::NoPixels));
    assert_eq!(refusal(Layout::columns(0, 4)), Some(Error::NoPixels));
    let square = Layout::rows(2, 2);
    assert_eq!(
        refusal(square.with_tiles(1, 0, Tiling::Rows)),
        Some(Error::NoPixels)
    );
    assert_eq!(
        refusal(square.with_outputs_per_line(1)),
        Some(Error::LinesOverlap)
    );
    // The last line's spare outputs need not exist.
    assert_eq!(refusal(square.with_outputs_per_line(14)), None);
    assert_eq!(
        refusal(square.with_outputs_per_line(15)),
        Some(Error::NoSuchOutput)
    );
    assert!(GreySign::<1, 2>::new(Layout::rows(8, 2)).is_ok());
    assert!(GreySign::<1, 2>::new(Layout::rows(8, 3)).is_err());
}

#[test]
fn an_led_of_a_multiplexed_row_is_named_by_its_pixel() {
    let sign = GreySign::<2, 3>::new(Layout::rows(12, 3).with_outputs_per_line(16)).unwrap();
    assert_eq!(sign.pixel_of(Led::new(1, 3), 2), Some((11, 2)));
    for (chip, output, row) in [
        (1, 4, 0),
        (2, 0, 0),
        (0, 8, 0),
        (0, 0, 3),
        (0, 0, usize::MAX),
    ] {
        assert_eq!(sign.pixel_of(Led::new(chip, output), row), None);
    }
}

fn layouts() -> impl Strategy<Value = Layout> {
    use Tiling::*;
    let orientation = || prop::sample::select(&ORIENTATIONS[..]);
    let tiling = prop::sample::select(vec![Rows, Columns, Serpentine, SerpentineUpsideDown]);
    let tile = (1..5_u16, 1..5_u16, 0..3_u16, any::<[bool; 2]>()).prop_map(
        |(along, lines, spare, [columns, serpentine])| {
            let tile = if columns {
                Layout::columns(lines, along)
            } else {
                Layout::rows(along, lines)
            };
            let tile = tile.with_outputs_per_line(along + spare);
            if serpentine {
                tile.with_serpentine()
            } else {
                tile
            }
        },
    );
    (
        tile,
        1..4_u16,
        1..4_u16,
        tiling,
        orientation(),
        orientation(),
    )
        .prop_map(|(tile, across, down, tiling, each, whole)| {
            tile.with_tiles(across, down, tiling)
                .with_tile_orientation(each)
                .with_orientation(whole)
        })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_pixel_has_an_output_of_its_own_that_names_it(layout in layouts()) {
        let mut sign = Sign::<CHIPS>::new(layout).unwrap();
        let mut named = vec![None; 8 * CHIPS];
        for (y, row) in (0..).zip(diagram(layout)) {
            for (x, output) in (0..).zip(row) {
                assert_eq!(named[output].replace((x, y)), None);
            }
        }
        sign.fill(true);
        let lit = lit_outputs(sign.frame());
        for (output, pixel) in named.into_iter().enumerate() {
            assert_eq!(sign.pixel_of(Led::new(output / 8, output as u8 % 8)), pixel);
            assert_eq!(lit.contains(&output), pixel.is_some());
        }
        sign.set_pixel(0, 0, false);
        assert_eq!(sign.pixel(0, 0), Some(false));
        assert_eq!(lit_outputs(sign.frame()).len(), lit.len() - 1);
    }
}
