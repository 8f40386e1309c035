//! Colours and palettes as values. Nothing here touches the chip.

mod color;
mod flash;
#[cfg(feature = "embedded-graphics")]
mod graphics;
mod parse;
mod presets;
mod shadow;

pub use color::{Color, Depth};
pub use flash::Flash;
pub use parse::{ParseError, ParseErrorKind};
pub use shadow::Shadow;

use core::ops::{Index, IndexMut, RangeInclusive};

use crate::InputError;
use crate::input::{const_try, require};

/// 256 colours, in 768 bytes. Index it with a `u8`.
///
/// ```
/// use display_chips::constant;
/// use display_chips::mx82c171::{Color, Depth, Palette};
///
/// const LOGO: Palette = constant!(Palette::from_bytes(&[0xFF; 768], Depth::Eight));
///
/// let mut palette = LOGO.fade(128);
/// palette[1] = Color::BLACK;
/// palette.rotate(1..=3, 1)?;
/// assert_eq!((palette[1].levels(), palette[2]), ([32; 3], Color::BLACK));
/// # Ok::<(), display_chips::InputError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Palette([Color; 256]);

impl Palette {
    /// From its entries.
    #[must_use]
    pub const fn new(colors: [Color; 256]) -> Self {
        Self(colors)
    }

    /// From red, green and blue bytes for each entry in turn. For a paint program's file, use
    /// [`parse`](Self::parse).
    ///
    /// # Errors
    /// [`InputError::LevelTooLarge`] for a byte above 63 at [`Depth::Six`].
    pub const fn from_bytes(bytes: &[u8; 768], depth: Depth) -> Result<Self, InputError> {
        let mut palette = Self::BLACK;
        let mut entry = 0;
        while entry < 256 {
            let (red, green, blue) = (bytes[3 * entry], bytes[3 * entry + 1], bytes[3 * entry + 2]);
            palette.0[entry] = match depth {
                Depth::Six => const_try!(Color::new(red, green, blue)),
                Depth::Eight => Color::from_rgb8(red, green, blue),
            };
            entry += 1;
        }
        Ok(palette)
    }

    /// Red, green and blue bytes for each entry in turn.
    #[must_use]
    pub fn to_bytes(&self, depth: Depth) -> [u8; 768] {
        let levels = self.0.iter().flat_map(|color| match depth {
            Depth::Six => color.levels(),
            Depth::Eight => color.to_rgb8(),
        });
        let mut bytes = [0; 768];
        bytes
            .iter_mut()
            .zip(levels)
            .for_each(|(byte, level)| *byte = level);
        bytes
    }

    /// The entries.
    #[must_use]
    pub const fn colors(&self) -> &[Color; 256] {
        &self.0
    }

    /// The entries, to change or to read into.
    #[must_use]
    pub const fn colors_mut(&mut self) -> &mut [Color; 256] {
        &mut self.0
    }

    /// The colours of [`fade`](Self::fade), one at a time and with no copy of the palette. Give them
    /// to [`write_iter`](super::Mx82c171::write_iter).
    pub fn faded(&self, brightness: u8) -> impl ExactSizeIterator<Item = Color> + Clone {
        self.0.iter().map(move |color| color.fade(brightness))
    }

    /// The colours of [`blend`](Self::blend), one at a time and with no copy of either palette.
    pub fn blended(
        &self,
        other: &Self,
        amount: u8,
    ) -> impl ExactSizeIterator<Item = Color> + Clone {
        let pairs = self.0.iter().zip(&other.0);
        pairs.map(move |(from, to)| from.mixed_with(to, amount))
    }

    /// A darker copy, which takes 768 bytes: `brightness` 0 is black, and 255 is this palette.
    #[must_use]
    pub const fn fade(&self, brightness: u8) -> Self {
        self.mix(None, 255 - brightness)
    }

    /// A mix of two palettes, which takes 768 bytes: `amount` 0 is this one, and 255 is `other`.
    #[must_use]
    pub const fn blend(&self, other: &Self, amount: u8) -> Self {
        self.mix(Some(other), amount)
    }

    /// `None` stands for black, so that a fade does not put 768 bytes of zeros in flash.
    const fn mix(&self, other: Option<&Self>, amount: u8) -> Self {
        let mut mixed = Self::BLACK;
        let mut entry = 0;
        while entry < 256 {
            let towards = match other {
                Some(other) => other.0[entry],
                None => Color::BLACK,
            };
            mixed.0[entry] = self.0[entry].blend(towards, amount);
            entry += 1;
        }
        mixed
    }

    /// Cycles the colours in `entries`: each moves `by` places up, or down if that is negative, and
    /// comes back in at the other end.
    ///
    /// # Errors
    /// [`InputError::RangeReversed`] for an empty range.
    pub fn rotate(&mut self, entries: RangeInclusive<u8>, by: i16) -> Result<(), InputError> {
        require!(!entries.is_empty(), InputError::RangeReversed);
        let range = usize::from(*entries.start())..usize::from(*entries.end()) + 1;
        let colors = self.0.get_mut(range).unwrap_or_default();
        let shift = by.checked_rem_euclid(colors.len() as i16).unwrap_or(0);
        // Three reversals, because `rotate_right` brings a panic path and a buffer with it.
        reverse(colors);
        if let Some((wrapped, rest)) = colors.split_at_mut_checked(shift as usize) {
            reverse(wrapped);
            reverse(rest);
        }
        Ok(())
    }
}

/// `slice::reverse` keeps a panic path at `opt-level = "z"`.
fn reverse(mut colors: &mut [Color]) {
    while let [first, between @ .., last] = colors {
        core::mem::swap(first, last);
        colors = between;
    }
}

impl Default for Palette {
    fn default() -> Self {
        Self::BLACK
    }
}

impl From<[Color; 256]> for Palette {
    fn from(colors: [Color; 256]) -> Self {
        Self(colors)
    }
}

impl AsRef<[Color]> for Palette {
    fn as_ref(&self) -> &[Color] {
        &self.0
    }
}

impl Index<u8> for Palette {
    type Output = Color;

    fn index(&self, index: u8) -> &Color {
        &self.0[usize::from(index)]
    }
}

impl IndexMut<u8> for Palette {
    fn index_mut(&mut self, index: u8) -> &mut Color {
        &mut self.0[usize::from(index)]
    }
}
