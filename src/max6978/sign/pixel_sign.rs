//! Pixels that are on or off.

use super::{Error, Layout};
use crate::input::const_try;
use crate::max6978::Led;

/// A picture for a chain of `N` chips with an LED for each pixel. (0, 0) is the top left.
///
/// With the `embedded-graphics` feature it is a `DrawTarget` of `BinaryColor`. Drawing changes only
/// this value: send [`frame`](Self::frame) with the driver's `write`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Sign<const N: usize> {
    layout: Layout,
    frame: [u8; N],
}

impl<const N: usize> Sign<N> {
    /// A dark sign. Outputs that the layout does not use stay dark.
    ///
    /// # Errors
    /// [`Error::NoSuchOutput`] if the layout needs more than `N` chips, [`Error::NoPixels`] or
    /// [`Error::LinesOverlap`]. For a map, also [`Error::MapLength`], [`Error::OutputUsedTwice`] or
    /// [`Error::NoSuchRow`].
    pub const fn new(layout: Layout) -> Result<Self, Error> {
        const_try!(layout.check::<N, 1>());
        Ok(Self {
            layout,
            frame: [0; N],
        })
    }

    /// The layout, which knows the sign's size.
    pub const fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The picture, for the driver's `write`.
    #[must_use]
    pub const fn frame(&self) -> &[u8; N] {
        &self.frame
    }

    /// Changes one pixel. One that is off the sign is ignored.
    pub fn set_pixel(&mut self, x: i32, y: i32, lit: bool) {
        if let Some(bit) = self.layout.bit_at::<N, 1>(x, y) {
            bit.set(&mut self.frame, lit);
        }
    }

    /// Whether a pixel is lit, unless it is off the sign.
    #[must_use]
    pub fn pixel(&self, x: i32, y: i32) -> Option<bool> {
        Some(self.layout.bit_at::<N, 1>(x, y)?.is_set(&self.frame))
    }

    /// Changes every pixel.
    pub fn fill(&mut self, lit: bool) {
        self.frame = [0; N];
        if lit {
            for (_, bit) in self.layout.pixels::<N, 1>() {
                bit.set(&mut self.frame, true);
            }
        }
    }

    /// The x and y of an LED that `find_open_leds` has named, unless its output has no pixel.
    #[must_use]
    pub fn pixel_of(&self, led: Led) -> Option<(i32, i32)> {
        self.layout.pixel_of::<N, 1>(led, 0)
    }
}
