//! The well-known palettes, each built from its rule at compile time.

use super::{Color, Palette};

/// A palette with `$rule(index)` at each index. A `const` cannot call a function pointer.
macro_rules! palette_of {
    ($rule:ident) => {{
        let mut colors = [Color::BLACK; 256];
        let mut index = 0;
        while index < 256 {
            colors[index] = Color($rule(index as u8));
            index += 1;
        }
        Palette::new(colors)
    }};
}

impl Palette {
    /// Every entry black.
    pub const BLACK: Self = Self::new([Color::BLACK; 256]);

    /// From black at entry 0 to white at entry 255, four entries to a level.
    pub const GREYSCALE: Self = palette_of!(grey);

    /// The index as the colour: red in bits 7 to 5, green in 4 to 2, and blue in 1 and 0.
    pub const RGB332: Self = palette_of!(rgb332);

    /// What a VGA BIOS loads for mode 13h: 16 text colours, 16 greys, nine rings of 24 hues, and
    /// eight blacks.
    pub const VGA: Self = palette_of!(vga);
}

const fn grey(index: u8) -> [u8; 3] {
    [index >> 2; 3]
}

const fn rgb332(index: u8) -> [u8; 3] {
    [9 * (index >> 5), 9 * (index >> 2 & 7), 21 * (index & 3)]
}

const VGA_GREYS: [u8; 16] = [0, 5, 8, 11, 14, 17, 20, 24, 28, 32, 36, 40, 45, 50, 56, 63];

/// The five levels of each ring: three brightnesses, each at three saturations.
const VGA_RINGS: [[u8; 5]; 9] = [
    [0, 16, 31, 47, 63],
    [31, 39, 47, 55, 63],
    [45, 49, 54, 58, 63],
    [0, 7, 14, 21, 28],
    [14, 17, 21, 24, 28],
    [20, 22, 24, 26, 28],
    [0, 4, 8, 12, 16],
    [8, 10, 12, 14, 16],
    [11, 12, 13, 15, 16],
];

/// Which of those levels red has on its way round a ring.
const VGA_HUES: [usize; 24] = [
    0, 1, 2, 3, 4, 4, 4, 4, 4, 4, 4, 4, 4, 3, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0,
];

const fn vga(index: u8) -> [u8; 3] {
    match index {
        // Brown, where the rule for the text colours would give dark yellow.
        6 => [42, 21, 0],
        0..16 => {
            let bright = 21 * (index >> 3);
            [
                42 * (index >> 2 & 1) + bright,
                42 * (index >> 1 & 1) + bright,
                42 * (index & 1) + bright,
            ]
        }
        16..32 => [VGA_GREYS[index as usize - 16]; 3],
        32..248 => {
            let (levels, hue) = (
                VGA_RINGS[(index as usize - 32) / 24],
                (index as usize - 32) % 24,
            );
            [
                levels[VGA_HUES[hue]],
                levels[VGA_HUES[(hue + 16) % 24]],
                levels[VGA_HUES[(hue + 8) % 24]],
            ]
        }
        248.. => [0; 3],
    }
}
