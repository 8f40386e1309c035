//! Blinking through the pixel mask.

use super::{Color, Palette};
use crate::{InputError, input::require};

/// One bit of the pixel index, set aside to make pixels flash.
///
/// A pixel with the bit set shows its own entry while the mask passes that bit, and the entry
/// without the bit while it does not. One write to the mask flips them all. It does not touch the
/// table, so it makes no snow. Pixels without the bit stay steady.
///
/// ```
/// use display_chips::mx82c171::{Color, Flash, Palette};
///
/// let flash = Flash::on_bit(7)?;
/// let mut palette = Palette::VGA;
/// let alarm = flash.define(&mut palette, 4, Color::WHITE); // draw with this index
///
/// // Twice a second: dac.write_mask(flash.mask(lit), &mut delay)
/// assert_eq!(palette[alarm & flash.mask(true)], Color::WHITE);
/// assert_eq!(palette[alarm & flash.mask(false)], Palette::VGA[4]);
/// # Ok::<(), display_chips::InputError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Flash {
    bit_mask: u8,
}

impl Flash {
    /// Sets aside bit `bit`, which leaves 128 steady colours.
    ///
    /// # Errors
    /// [`InputError::NoSuchBit`] above 7.
    pub const fn on_bit(bit: u8) -> Result<Self, InputError> {
        require!(bit < 8, InputError::NoSuchBit);
        Ok(Self { bit_mask: 1 << bit })
    }

    /// Gives entry `steady` a flashing twin, and returns the twin's index. Its pixels alternate
    /// between `lit` and the colour of `steady`. The flash bit of `steady` is taken as clear.
    pub const fn define(self, palette: &mut Palette, steady: u8, lit: Color) -> u8 {
        let twin = steady | self.bit_mask;
        palette.colors_mut()[twin as usize] = lit;
        twin
    }

    /// The pixel mask for the lit or the dark phase.
    #[must_use]
    pub const fn mask(self, lit: bool) -> u8 {
        if lit { 0xFF } else { !self.bit_mask }
    }
}
