//! Blinking through the pixel mask.

use super::{Color, Palette};
use crate::{InputError, input::require};

/// One bit of the pixel value, set aside to make pixels flash.
///
/// The chip ANDs each pixel's value with the pixel mask before it looks up the colour. With bit 7
/// set aside, a pixel of value 132 shows entry 132 while the mask is `0xFF`, and entry 4 while it is
/// `0x7F`. Pixels under 128 look the same under both. So one write to the mask switches every
/// flashing pixel, and since that does not touch the palette, it makes no snow.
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

    /// Returns a pixel value that flashes between `lit` and the colour of entry `steady`.
    ///
    /// That value is `steady` with the flash bit set, and its entry in `palette` becomes `lit`. If
    /// `steady` has the flash bit set already, the entry without the bit is the steady one.
    pub const fn define(self, palette: &mut Palette, steady: u8, lit: Color) -> u8 {
        let flashing = steady | self.bit_mask;
        palette.colors_mut()[flashing as usize] = lit;
        flashing
    }

    /// The pixel mask for the lit or the dark phase.
    #[must_use]
    pub const fn mask(self, lit: bool) -> u8 {
        if lit { 0xFF } else { !self.bit_mask }
    }
}
