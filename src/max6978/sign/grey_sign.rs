//! Pixels with 256 levels.

use super::{Error, Layout, Levels, perceptual};
use crate::input::const_try;
use crate::max6978::Led;

/// A picture in grey, for a chain of `N` chips. (0, 0) is the top left.
///
/// With the `embedded-graphics` feature it is a `DrawTarget` of `Gray8`. Drawing changes only this
/// value: give [`levels`](Self::levels) to a [`Modulator`](super::Modulator).
///
/// If `ROWS` multiplexed rows share the chain, the layout counts the chain's outputs once for each.
/// Seven rows of 30 LEDs on four chips are a `GreySign<4, 7>` with
/// `Layout::rows(30, 7).with_outputs_per_line(32)`.
///
/// Tiles of `ROWS` lines are boards that share the rows: each has its line n on row n, and the chain
/// runs from board to board. Four boards of 8 × 8 with a chip each are a `GreySign<4, 8>` with
/// `Layout::rows(8, 8).with_tiles(4, 1, Tiling::Rows)`. Other tiles count on from row to row, if a
/// row holds whole tiles or exactly one line. All other boards need [`Layout::mapped`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct GreySign<const N: usize, const ROWS: usize = 1> {
    layout: Layout,
    perceptual: bool,
    levels: Levels<N, ROWS>,
}

impl<const N: usize, const ROWS: usize> GreySign<N, ROWS> {
    /// A dark sign. Outputs that the layout does not use stay dark.
    ///
    /// # Errors
    /// As [`Sign::new`](super::Sign::new), or [`Error::TilesNeedMap`].
    pub const fn new(layout: Layout) -> Result<Self, Error> {
        const_try!(layout.check::<N, ROWS>());
        Ok(Self {
            layout,
            perceptual: false,
            levels: Levels::new(),
        })
    }

    /// Passes whatever is drawn from here on through [`perceptual`].
    #[must_use]
    pub const fn with_perceptual_curve(self) -> Self {
        Self {
            perceptual: true,
            ..self
        }
    }

    /// The layout, which knows the sign's size.
    pub const fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The picture, for [`Modulator::show`](super::Modulator::show).
    #[must_use]
    pub const fn levels(&self) -> &Levels<N, ROWS> {
        &self.levels
    }

    /// Changes one pixel. One that is off the sign is ignored.
    pub fn set_pixel(&mut self, x: i32, y: i32, grey: u8) {
        if let Some(bit) = self.layout.bit_at::<N, ROWS>(x, y) {
            self.levels.set_bit(bit, self.level_of(grey));
        }
    }

    /// A pixel's level, after the curve, unless it is off the sign.
    #[must_use]
    pub fn pixel(&self, x: i32, y: i32) -> Option<u8> {
        Some(self.levels.level_at(self.layout.bit_at::<N, ROWS>(x, y)?))
    }

    /// Changes every pixel.
    pub fn fill(&mut self, grey: u8) {
        let level = self.level_of(grey);
        self.levels.fill(0);
        if level > 0 {
            for (_, bit) in self.layout.pixels::<N, ROWS>() {
                self.levels.set_bit(bit, level);
            }
        }
    }

    /// The x and y of an LED that `find_open_leds` has named while the multiplexed `row` was on,
    /// unless its output has no pixel. Without multiplexing, `row` is 0.
    #[must_use]
    pub fn pixel_of(&self, led: Led, row: usize) -> Option<(i32, i32)> {
        self.layout.pixel_of::<N, ROWS>(led, row)
    }

    fn level_of(&self, grey: u8) -> u8 {
        if self.perceptual {
            perceptual(grey)
        } else {
            grey
        }
    }
}
