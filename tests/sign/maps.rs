//! Users' own maps, and tiles on multiplexed rows, against each board's wiring.

use display_chips::max6978::Led;
use display_chips::max6978::sign::{Error, GreySign, Layout, Orientation, Sign, Tiling};

/// The map with `entry(x, y)` at each pixel.
fn mapped(width: u16, height: u16, entry: impl Fn(u16, u16) -> (u16, u16)) -> Layout {
    let map = (0..width * height).map(|pixel| entry(pixel % width, pixel / width));
    Layout::mapped(width, height, Vec::from_iter(map).leak())
}

/// `wiring(row, chip, output)` is the pixel of each LED. Each pixel must light that LED alone, and
/// each LED must be named by that pixel.
fn assert_wired<const N: usize, const ROWS: usize>(
    layout: Layout,
    wiring: impl Fn(i32, i32, i32) -> Option<(i32, i32)>,
) {
    let (dark, mut pixels) = (GreySign::<N, ROWS>::new(layout).unwrap(), 0);
    let mut full = dark.clone();
    full.fill(9);
    for index in 0..8 * N * ROWS {
        let (row, chip, output) = (index / 8 / N, index / 8 % N, index % 8);
        let pixel = wiring(row as i32, chip as i32, output as i32);
        assert_eq!(dark.pixel_of(Led::new(chip, output as u8), row), pixel);
        assert_eq!(full.levels().get(index) == Some(9), pixel.is_some());
        if let Some((x, y)) = pixel {
            let (mut sign, mut expected) = (dark.clone(), dark.levels().clone());
            sign.set_pixel(x, y, 200);
            expected.set(index, 200).unwrap();
            assert_eq!((sign.levels(), sign.pixel(x, y)), (&expected, Some(200)));
            pixels += 1;
        }
    }
    assert_eq!(pixels, layout.size().0 * layout.size().1);
}

/// The map in `Layout::mapped`'s example.
fn p10() -> Layout {
    mapped(32, 16, |x, y| {
        (8 * (12 - 4 * (x / 8) + y / 4) + 7 - x % 8, y % 4)
    })
}

/// The bytes go out in columns from the left, each column from the bottom up, and the first ends in
/// the farthest chip. The MSB is on the left.
fn p10_pixel(row: i32, chip: i32, output: i32) -> (i32, i32) {
    let sent = 15 - chip;
    (8 * (sent / 4) + 7 - output, 4 * (3 - sent % 4) + row)
}

#[test]
fn a_p10_module_alone_and_chained() {
    assert_wired::<16, 4>(p10(), |row, chip, output| {
        Some(p10_pixel(row, chip, output))
    });
    let stacked = p10().with_tiles(1, 2, Tiling::Rows);
    assert_wired::<32, 4>(
        stacked.with_orientation(Orientation::Flip),
        |row, chip, output| {
            let (x, y) = p10_pixel(row, chip % 16, output);
            Some((x, 31 - (y + 16 * (chip / 16))))
        },
    );
}

#[test]
fn two_stacked_multiplexed_boards() {
    let wiring = |row, chip, output| Some((8 * (chip % 2) + output, 8 * (chip / 2) + row));
    assert_wired::<4, 8>(mapped(16, 16, |x, y| (16 * (y / 8) + x, y % 8)), wiring);
    assert_wired::<4, 8>(Layout::rows(16, 8).with_tiles(1, 2, Tiling::Rows), wiring);
}

#[test]
fn boards_of_5_by_7_with_spare_outputs() {
    // Each board has 35 LEDs on 5 chips, so 5 outputs are spare.
    let board = mapped(5, 7, |x, y| (5 * y + x, 0));
    let wiring = |chips: i32| {
        move |_, chip, output| {
            let led = 8 * (chip % chips) + output;
            (led < 35).then_some((5 * (chip / chips) + led % 5, led / 5))
        }
    };
    let three = board.with_tiles(3, 1, Tiling::Rows);
    assert_wired::<15, 1>(three, wiring(5));
    assert_wired::<18, 1>(three.with_outputs_per_line(48), wiring(6));

    let mut sign = Sign::<15>::new(three).unwrap();
    sign.set_pixel(6, 2, true); // LED 11 of the second board
    assert_eq!(sign.frame()[5..8], [0, 0x08, 0]);
    assert_eq!(sign.pixel_of(Led::new(6, 3)), Some((6, 2)));
    assert_eq!(sign.pixel_of(Led::new(4, 3)), None);
    sign.fill(true);
    assert_eq!(sign.frame()[..], [0xFF, 0xFF, 0xFF, 0xFF, 0x07].repeat(3));
}

#[test]
fn a_map_that_cannot_be_wired_is_refused() {
    let pair = |map| Layout::mapped(2, 1, map);
    for (layout, refusal) in [
        (pair(&[(15, 1), (15, 0)]), None),
        (pair(&[(15, 1), (15, 1)]), Some(Error::OutputUsedTwice)),
        (pair(&[(16, 0), (0, 0)]), Some(Error::NoSuchOutput)),
        (pair(&[(u16::MAX, 0), (0, 0)]), Some(Error::NoSuchOutput)),
        (pair(&[(0, 2), (0, 0)]), Some(Error::NoSuchRow)),
        (pair(&[]), Some(Error::MapLength)),
        (pair(&[(0, 0), (1, 0), (2, 0)]), Some(Error::MapLength)),
        (Layout::mapped(0, 0, &[]), Some(Error::NoPixels)),
    ] {
        assert_eq!(GreySign::<2, 2>::new(layout).err(), refusal, "{layout:?}");
    }
    let tiles = |count| pair(&[(0, 0), (5, 0)]).with_tiles(count, 1, Tiling::Rows);
    let refusal = |layout| Sign::<2>::new(layout).err();
    assert_eq!(refusal(tiles(2)), None);
    assert_eq!(refusal(tiles(3)), Some(Error::NoSuchOutput));
    assert_eq!(
        refusal(tiles(2).with_outputs_per_line(5)),
        Some(Error::LinesOverlap)
    );
    assert_eq!(
        refusal(pair(&[(3, 0), (3, 0)])),
        Some(Error::OutputUsedTwice)
    );
    assert_eq!(refusal(pair(&[(3, 0), (3, 1)])), Some(Error::NoSuchRow));
}

#[test]
fn boards_with_a_line_for_each_row_share_the_rows() {
    let across = |tile: Layout, count| tile.with_tiles(count, 1, Tiling::Rows);
    let side_by_side = |row, chip, output| Some((8 * chip + output, row));
    assert_wired::<4, 8>(across(Layout::rows(8, 8), 4), side_by_side);
    assert_wired::<8, 8>(across(Layout::rows(8, 8), 8), side_by_side);
    let columns = Layout::columns(5, 7).with_outputs_per_line(8);
    assert_wired::<3, 5>(across(columns, 3), |row, chip, output| {
        (output < 7).then_some((5 * chip + row, output))
    });
    let square = Layout::rows(8, 8).with_tiles(2, 2, Tiling::SerpentineUpsideDown);
    assert_wired::<4, 8>(square, |row, chip, output| match chip {
        0 | 1 => Some((8 * chip + output, row)),
        _ => Some((15 - 8 * (chip - 2) - output, 15 - row)),
    });
    let too_many = GreySign::<4, 8>::new(across(Layout::rows(8, 8), 5));
    assert_eq!(too_many.err(), Some(Error::NoSuchOutput));
}

#[test]
fn a_single_board_shares_the_rows_as_several_do() {
    let one = Layout::rows(8, 8).with_tiles(1, 1, Tiling::Rows);
    assert_wired::<4, 8>(one, |row, chip, output| {
        (chip == 0).then_some((output, row))
    });
}

#[test]
fn other_tiles_follow_the_rows_or_are_refused_with_the_layout_to_use() {
    let in_rows = |row, chip, output| Some((8 * chip + output, row));
    assert_wired::<4, 8>(Layout::rows(8, 1).with_tiles(4, 8, Tiling::Rows), in_rows);
    assert_wired::<4, 8>(Layout::rows(32, 4).with_tiles(1, 2, Tiling::Rows), in_rows);
    for (height, across) in [(16, 2), (7, 4), (3, 4)] {
        let layout = Layout::rows(8, height).with_tiles(across, 1, Tiling::Rows);
        let refusal = GreySign::<4, 8>::new(layout).unwrap_err();
        assert!(refusal == Error::TilesNeedMap && refusal.to_string().contains("Layout::mapped"));
    }
}
