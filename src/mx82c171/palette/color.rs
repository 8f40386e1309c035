//! One palette entry.

use crate::{InputError, input::require};

/// The range of the red, green and blue levels in a table of bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Depth {
    /// 0 to 63, as the chip and DOS palettes have it.
    Six,
    /// 0 to 255, as image files have it.
    Eight,
}

/// Red, green and blue, each from 0 to 63.
///
/// ```
/// use display_chips::mx82c171::Color;
///
/// let orange = Color::from_rgb8(255, 128, 0);
/// assert_eq!(orange, Color::new(63, 32, 0)?);
/// assert_eq!(orange.to_rgb8(), [255, 130, 0]);
/// assert!(Color::new(255, 128, 0).is_err());
/// # Ok::<(), display_chips::InputError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Color(pub(crate) [u8; 3]);

impl Color {
    /// The highest level of red, green or blue.
    pub const MAX_LEVEL: u8 = 63;

    /// All three levels at 0.
    pub const BLACK: Self = Self([0; 3]);

    /// All three levels at 63.
    pub const WHITE: Self = Self([Self::MAX_LEVEL; 3]);

    /// From 6-bit levels.
    ///
    /// # Errors
    /// [`InputError::LevelTooLarge`] above 63.
    pub const fn new(red: u8, green: u8, blue: u8) -> Result<Self, InputError> {
        require!(
            red | green | blue <= Self::MAX_LEVEL,
            InputError::LevelTooLarge
        );
        Ok(Self([red, green, blue]))
    }

    /// From 8-bit levels, keeping the top six bits of each.
    #[must_use]
    pub const fn from_rgb8(red: u8, green: u8, blue: u8) -> Self {
        Self([red >> 2, green >> 2, blue >> 2])
    }

    /// The 6-bit levels of red, green and blue, as they go on the bus.
    #[must_use]
    pub const fn levels(self) -> [u8; 3] {
        self.0
    }

    /// 8-bit levels, with the top bits repeated below so that 63 becomes 255.
    #[must_use]
    pub const fn to_rgb8(self) -> [u8; 3] {
        const fn widen(level: u8) -> u8 {
            (level << 2) + (level >> 4)
        }
        let [red, green, blue] = self.0;
        [widen(red), widen(green), widen(blue)]
    }

    /// A darker colour, rounded to nearest: `brightness` 0 is black, and 255 is this colour.
    #[must_use]
    #[inline]
    pub const fn fade(self, brightness: u8) -> Self {
        Self::BLACK.blend(self, brightness)
    }

    /// A mix, rounded to nearest: `amount` 0 is this colour, and 255 is `other`.
    #[must_use]
    #[inline]
    pub const fn blend(self, other: Self, amount: u8) -> Self {
        self.mixed_with(&other, amount)
    }

    /// By reference: a Cortex-M0 packs a colour that is passed by value, which costs time and stack.
    #[inline(always)]
    pub(super) const fn mixed_with(&self, other: &Self, amount: u8) -> Self {
        Self([
            mix(self.0[0], other.0[0], amount),
            mix(self.0[1], other.0[1], amount),
            mix(self.0[2], other.0[2], amount),
        ])
    }
}

#[inline(always)]
const fn mix(from: u8, to: u8, amount: u8) -> u8 {
    let sum = from as u16 * (255 - amount) as u16 + to as u16 * amount as u16;
    // (sum + 127) / 255, with no division: small processors have none, and a blank is short.
    ((sum + 128 + ((sum + 128) >> 8)) >> 8) as u8
}
