//! How a user describes the wiring of a sign.

use super::Orientation;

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
/// If text comes out mirrored or turned, [`with_orientation`](Self::with_orientation) cures it. For
/// any other wiring, there is [`mapped`](Self::mapped).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Layout {
    pub(super) pixels_per_line: u16,
    pub(super) outputs_per_line: u16,
    pub(super) lines: u16,
    pub(super) lines_are_columns: bool,
    pub(super) serpentine: bool,
    /// Even a single tile is a board, whose lines may be the multiplexed rows.
    pub(super) is_tiled: bool,
    pub(super) across: u16,
    pub(super) down: u16,
    pub(super) tiling: Tiling,
    pub(super) tile_orientation: Orientation,
    pub(super) orientation: Orientation,
    pub(super) map: Option<&'static [(u16, u16)]>,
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
            is_tiled: false,
            across: 1,
            down: 1,
            tiling: Tiling::Rows,
            tile_orientation: Orientation::Normal,
            orientation: Orientation::Normal,
            map: None,
        }
    }

    /// The outputs run down each column, starting with the left column.
    pub const fn columns(width: u16, height: u16) -> Self {
        Self {
            lines_are_columns: true,
            ..Self::rows(height, width)
        }
    }

    /// Any wiring at all. `map` has `(output, row)` for each pixel: its
    /// [output](super#how-outputs-are-numbered), and its multiplexed row, or 0 without multiplexing.
    /// The pixels run from left to right, one line after another from the top.
    ///
    /// ```
    /// use display_chips::constant;
    /// use display_chips::max6978::{Led, sign::{GreySign, Layout}};
    ///
    /// /// A "P10" module has 32 × 16 LEDs on 16 chips, in four multiplexed rows.
    /// static P10: [(u16, u16); 512] = {
    ///     let (mut map, mut pixel) = ([(0, 0); 512], 0);
    ///     while pixel < 512 {
    ///         let (x, y) = (pixel % 32, pixel / 32);
    ///         let chip = 12 - 4 * (x / 8) + y / 4;
    ///         map[pixel as usize] = (8 * chip + 7 - x % 8, y % 4);
    ///         pixel += 1;
    ///     }
    ///     map
    /// };
    /// let sign = constant!(GreySign::<16, 4>::new(Layout::mapped(32, 16, &P10)));
    /// assert_eq!(sign.pixel_of(Led::new(12, 7), 1), Some((0, 1)));
    /// ```
    ///
    /// A sign refuses a map that has the wrong length, uses an output twice in a row, or leaves the
    /// chain. With [tiles](Self::with_tiles), the map describes one. Each takes whole chips, up to
    /// the last in the map, unless you give its count of outputs to
    /// [`with_outputs_per_line`](Self::with_outputs_per_line).
    pub const fn mapped(width: u16, height: u16, map: &'static [(u16, u16)]) -> Self {
        Self {
            outputs_per_line: (last_output(map) | 7).saturating_add(1),
            map: Some(map),
            ..Self::rows(width, height)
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
    /// × `down` of them. [`GreySign`](super::GreySign) says how they share multiplexed rows.
    ///
    /// Each tile starts at the output after the last line of the tile before it, even in the middle
    /// of a chip. If a board ends with spare outputs, describe it with [`mapped`](Self::mapped).
    pub const fn with_tiles(self, across: u16, down: u16, tiling: Tiling) -> Self {
        Self {
            is_tiled: true,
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

    /// A tile as `rows` or `columns` described it.
    pub(super) const fn wired_size(&self) -> (u32, u32) {
        let (along, lines) = (self.pixels_per_line as u32, self.lines as u32);
        if self.lines_are_columns {
            (lines, along)
        } else {
            (along, lines)
        }
    }

    /// A tile as it is mounted.
    pub(super) const fn tile_size(&self) -> (u32, u32) {
        self.tile_orientation.picture_size(self.wired_size())
    }

    pub(super) const fn tiled_size(&self) -> (u32, u32) {
        let (width, height) = self.tile_size();
        (width * self.across as u32, height * self.down as u32)
    }
}

/// The highest output that a map uses.
pub(super) const fn last_output(mut map: &[(u16, u16)]) -> u16 {
    let mut last = 0;
    while let [(output, _), rest @ ..] = map {
        if *output > last {
            last = *output;
        }
        map = rest;
    }
    last
}
