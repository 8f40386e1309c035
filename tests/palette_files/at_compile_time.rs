//! The compiler gives up on a constant after two million steps. No legal file may need as many.

use display_chips::constant;
use display_chips::mx82c171::{Color, Palette};

const LIMIT: usize = Palette::MAX_FILE_BYTES;

/// `filler` over and over, and then 256 times `color`, in a file as large as a file may be.
const fn largest(filler: &[u8], color: &[u8]) -> [u8; LIMIT] {
    let colors_start = LIMIT - 256 * color.len();
    let mut file = [0; LIMIT];
    let mut at = 0;
    while at < LIMIT {
        let pattern = if at < colors_start { filler } else { color };
        file[at] = pattern[at % pattern.len()];
        at += 1;
    }
    file
}

/// Far slower to read than a real file: the most lines, in the format that takes the most passes.
static LARGEST: [u8; LIMIT] = largest(b"#\n", b"FFFF8000 Orange\n");

/// Names are searched for more colours, word by word.
static WORDIEST: [u8; LIMIT] = {
    let mut file = largest(b"0 p ", b"FFFF8000 Orange\n");
    *file.first_chunk_mut().unwrap() = *b"FFFF8000 p p";
    // So that the first of the 256 lines is a line of its own and no colour.
    let (_, colors) = file.split_at_mut(LIMIT - 256 * 16);
    *colors.first_chunk_mut().unwrap() = *b"\n;";
    file
};

#[test]
fn the_longest_name_is_read_in_a_constant() {
    const PALETTE: Palette = constant!(Palette::parse(&WORDIEST));
    assert_eq!(PALETTE[0], Color::new(63, 32, 0).unwrap());
}

#[test]
fn the_largest_file_is_read_in_a_constant() {
    const PALETTE: Palette = constant!(Palette::parse(&LARGEST));
    assert_eq!(PALETTE.colors(), &[Color::new(63, 32, 0).unwrap(); 256]);
}
