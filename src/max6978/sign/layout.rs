//! Which output lights which pixel.

use super::{Bit, Error, Orientation};
use crate::input::require;
use crate::max6978::Led;

/// How a chain's outputs are wired to a rectangle of pixels, seen from the front.
///
/// Start with [`rows`](Self::rows) or [`columns`](Self::columns), and add options in any order. A
/// *line* is one of those rows or columns. Each picture shows the [output's
/// number](super#how-outputs-are-numbered) at each pixel.
///
/// ```text
/// rows(3, 2)   columns(3, 2)   rows(3, 2)           rows(3, 2)
///                              .with_serpentine()   .with_outputs_per_line(4)
///   0 1 2         0 2 4          0 1 2                0 1 2
///   3 4 5         1 3 5          5 4 3                4 5 6
/// ```
///
/// If text comes out mirrored or turned, [`with_orientation`](Self::with_orientation) cures it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Layout {
    pixels_per_line: u16,
    outputs_per_line: u16,
    lines: u16,
    lines_are_columns: bool,
    serpentine: bool,
    across: u16,
    down: u16,
    tiling: Tiling,
    tile_orientation: Orientation,
    orientation: Orientation,
}

/// The order in which the chain passes through a sign's tiles. It starts at the top left.
///
/// ```text
///  Rows    Columns   Serpentine
///  0 1 2    0 2 4      0 1 2
///  3 4 5    1 3 5      5 4 3
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Tiling {
    /// Each row of tiles from left to right.
    #[default]
    Rows,
    /// Each column of tiles from top to bottom.
    Columns,
    /// Every second row of tiles from right to left.
    Serpentine,
    /// As `Serpentine`, with the tiles of those rows mounted upside down to keep the cables short.
    SerpentineUpsideDown,
}

impl Layout {
    /// The outputs run along each row from left to right, starting with the top row.
    pub const fn rows(width: u16, height: u16) -> Self {
        Self {
            pixels_per_line: width,
            outputs_per_line: width,
            lines: height,
            lines_are_columns: false,
            serpentine: false,
            across: 1,
            down: 1,
            tiling: Tiling::Rows,
            tile_orientation: Orientation::Normal,
            orientation: Orientation::Normal,
        }
    }

    /// The outputs run down each column, starting with the left column.
    pub const fn columns(width: u16, height: u16) -> Self {
        Self {
            lines_are_columns: true,
            ..Self::rows(height, width)
        }
    }

    /// Every second line runs backwards.
    pub const fn with_serpentine(self) -> Self {
        Self {
            serpentine: true,
            ..self
        }
    }

    /// Each line takes this many outputs, and its last ones have no LED. A sign seven pixels high
    /// with a chip for each column takes 8.
    pub const fn with_outputs_per_line(self, outputs_per_line: u16) -> Self {
        Self {
            outputs_per_line,
            ..self
        }
    }

    /// The rows or columns describe one *tile*, such as a circuit board, and the sign has `across`
    /// × `down` of them.
    pub const fn with_tiles(self, across: u16, down: u16, tiling: Tiling) -> Self {
        Self {
            across,
            down,
            tiling,
            ..self
        }
    }

    /// Turns or mirrors each tile's part of the picture. Use it when the parts are in the right
    /// places, but each is the wrong way round.
    pub const fn with_tile_orientation(self, tile_orientation: Orientation) -> Self {
        Self {
            tile_orientation,
            ..self
        }
    }

    /// Turns or mirrors the whole picture.
    pub const fn with_orientation(self, orientation: Orientation) -> Self {
        Self {
            orientation,
            ..self
        }
    }

    /// The picture's width and height, with its tiles and orientation.
    #[must_use]
    pub const fn size(&self) -> (u32, u32) {
        self.orientation.picture_size(self.tiled_size())
    }

    /// Refuses a layout that does not fit a chain of `bytes`. The other private methods rely on it.
    pub(super) const fn check(&self, bytes: usize) -> Result<(), Error> {
        let lines = self.lines as u64 * self.across as u64 * self.down as u64;
        require!(lines > 0 && self.pixels_per_line > 0, Error::NoPixels);
        require!(
            self.outputs_per_line >= self.pixels_per_line,
            Error::LinesOverlap
        );
        let outputs = (lines - 1) * self.outputs_per_line as u64 + self.pixels_per_line as u64;
        require!(
            outputs.div_ceil(8) <= bytes as u64 && outputs <= i32::MAX as u64,
            Error::NoSuchOutput
        );
        Ok(())
    }

    /// The output of a pixel, unless that is off the sign.
    pub(super) fn bit_at(&self, x: i32, y: i32) -> Option<Bit> {
        let (x, y) = (u32::try_from(x).ok()?, u32::try_from(y).ok()?);
        let (width, height) = self.size();
        if x >= width || y >= height {
            return None;
        }
        let pixel = self.orientation.place((x, y), self.tiled_size());
        let (tile, pixel) = self.find_tile(pixel)?;
        let (x, y) = self.tile_orientation.place(pixel, self.wired_size());
        let (line, mut along) = if self.lines_are_columns {
            (x, y)
        } else {
            (y, x)
        };
        if self.serpentine && line % 2 == 1 {
            along = u32::from(self.pixels_per_line) - 1 - along;
        }
        let line = tile * u32::from(self.lines) + line;
        Some(Bit::of_output(
            line * u32::from(self.outputs_per_line) + along,
        ))
    }

    /// Every pixel, with its output.
    pub(super) fn pixels(self) -> impl Iterator<Item = ((i32, i32), Bit)> {
        let (width, height) = self.size();
        (0..height as i32)
            .flat_map(move |y| (0..width as i32).map(move |x| (x, y)))
            .filter_map(move |(x, y)| Some(((x, y), self.bit_at(x, y)?)))
    }

    /// The pixel of an LED on a chain of `bytes` whose outputs follow `skipped` bytes of others.
    pub(super) fn pixel_of(&self, led: Led, bytes: usize, skipped: usize) -> Option<(i32, i32)> {
        if led.chip() >= bytes || led.output() >= 8 {
            return None;
        }
        let wanted = (skipped.checked_add(led.chip())?, 1 << led.output());
        self.pixels()
            .find_map(|(pixel, bit)| ((bit.byte, bit.mask) == wanted).then_some(pixel))
    }

    /// The place in the chain of a pixel's tile, and the pixel's place in that tile.
    fn find_tile(&self, (x, y): (u32, u32)) -> Option<(u32, (u32, u32))> {
        let size @ (width, height) = self.tile_size();
        let (column, row) = (x.checked_div(width)?, y.checked_div(height)?);
        let pixel = (x - column * width, y - row * height);
        let (across, down) = (u32::from(self.across), u32::from(self.down));
        let backwards = row * across + (across - 1 - column);
        Some(match (self.tiling, row % 2) {
            (Tiling::Columns, _) => (column * down + row, pixel),
            (Tiling::Serpentine, 1) => (backwards, pixel),
            (Tiling::SerpentineUpsideDown, 1) => {
                (backwards, Orientation::Rotate180.place(pixel, size))
            }
            _ => (row * across + column, pixel),
        })
    }

    /// A tile as `rows` or `columns` described it.
    const fn wired_size(&self) -> (u32, u32) {
        let (along, lines) = (self.pixels_per_line as u32, self.lines as u32);
        if self.lines_are_columns {
            (lines, along)
        } else {
            (along, lines)
        }
    }

    /// A tile as it is mounted.
    const fn tile_size(&self) -> (u32, u32) {
        self.tile_orientation.picture_size(self.wired_size())
    }

    const fn tiled_size(&self) -> (u32, u32) {
        let (width, height) = self.tile_size();
        (width * self.across as u32, height * self.down as u32)
    }
}
