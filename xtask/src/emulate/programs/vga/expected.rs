//! The animation as the program's README describes it, worked out without the library.

use anyhow::{Result, ensure};

use super::monitor::{Frame, WIDTH};

/// The artwork is the program's input, as its palette file is.
#[path = "../../../../../examples/pico/src/bin/vga/picture.rs"]
mod picture;

const PALETTE_FILE: &str = include_str!("../../../../../examples/pico/src/bin/vga/sunset.gpl");

/// Requires each pixel of the frame with this `number`, counted from 0, to have its level.
pub fn compare(frame: &Frame, number: usize) -> Result<()> {
    let palette = palette(number);
    for (at, guns) in frame.0.iter().enumerate() {
        let (x, y) = (at % WIDTH, at / WIDTH);
        let found = guns.map(|gun| (gun * 63.0).round());
        let expected = palette[usize::from(picture::entry_at(x / 2, y / 2))];
        ensure!(
            found == expected,
            "frame {number}: the pixel at ({x}, {y}) has levels {found:?}, expected {expected:?}"
        );
    }
    Ok(())
}

/// In each frame the waves move up by one entry, and the brightness falls by 2 in 255.
pub fn palette(frame: usize) -> Vec<[f64; 3]> {
    let brightness = 1.0 - frame as f64 * 2.0 / 255.0;
    let colors = PALETTE_FILE.lines().filter_map(|line| {
        let mut levels = line.split_whitespace().map(str::parse::<u8>);
        Some([
            levels.next()?.ok()?,
            levels.next()?.ok()?,
            levels.next()?.ok()?,
        ])
    });
    let mut palette: Vec<_> = colors
        .map(|color| color.map(|level| (f64::from(level / 4) * brightness).round()))
        .collect();
    palette.resize(256, [0.0; 3]);
    for wave in [picture::SEA, picture::GLITTER] {
        palette[usize::from(*wave.start())..=usize::from(*wave.end())].rotate_right(frame);
    }
    palette
}
