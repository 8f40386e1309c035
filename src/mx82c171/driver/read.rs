//! Reading the chip back.

use embedded_hal::delay::DelayNs;

use super::{Mx82c171, Rest, check_range};
use crate::input::require;
use crate::mx82c171::{Color, Error, ReadBus, Register};

/// With a bus that can read.
///
/// Data lines that nothing drives keep their last level for a while, so a missing chip can seem to
/// answer. Run [`check_link`](Self::check_link) once before you trust a read.
impl<BUS: ReadBus> Mx82c171<BUS> {
    /// Reads the pixel mask.
    pub fn read_mask(&mut self, delay: &mut impl DelayNs) -> Result<u8, Error<BUS::Error>> {
        self.read_register(Register::Mask, delay)
    }

    /// Reads the address register. After entry N was written, it holds N + 1. After entry N was
    /// read, it holds N + 1 or N + 2: the datasheet does not say which.
    pub fn read_address(&mut self, delay: &mut impl DelayNs) -> Result<u8, Error<BUS::Error>> {
        self.read_register(Register::WriteAddress, delay)
    }

    /// Reads one entry.
    ///
    /// # Errors
    /// [`Error::BadRead`] if a level is above 63.
    pub fn read_color(
        &mut self,
        index: u8,
        delay: &mut impl DelayNs,
    ) -> Result<Color, Error<BUS::Error>> {
        let mut color = Color::BLACK;
        self.read_colors(index, core::slice::from_mut(&mut color), delay)?;
        Ok(color)
    }

    /// Fills `colors` with the entries from `first` on.
    ///
    /// # Errors
    /// [`Error::Input`] if they would run past entry 255, and [`Error::BadRead`] if a level is
    /// above 63.
    pub fn read_colors(
        &mut self,
        first: u8,
        colors: &mut [Color],
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<BUS::Error>> {
        self.read_each(first, colors.iter_mut(), delay, |color, _, found| {
            *color = found;
            Ok(())
        })
    }

    /// Checks that the entries from `first` on are `colors`, with no buffer.
    ///
    /// # Errors
    /// [`Error::Mismatch`] at the first entry that differs, or those of
    /// [`read_colors`](Self::read_colors).
    pub fn verify_colors(
        &mut self,
        first: u8,
        colors: &[Color],
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<BUS::Error>> {
        self.read_each(first, colors.iter(), delay, |&expected, index, found| {
            require!(
                found == expected,
                Error::Mismatch {
                    index,
                    expected,
                    found
                }
            );
            Ok(())
        })
    }

    fn read_register(
        &mut self,
        register: Register,
        delay: &mut impl DelayNs,
    ) -> Result<u8, Error<BUS::Error>> {
        let after_color_write = self.rest == Rest::EnoughToWrite;
        self.transact(Rest::EnoughToRead, delay, |accesses| {
            if after_color_write {
                accesses.lengthen_gap_for_read();
            }
            accesses.read(register)
        })
    }

    /// Reads one entry for each of `slots`, and hands it to `take` with its slot and index.
    fn read_each<S>(
        &mut self,
        first: u8,
        slots: impl ExactSizeIterator<Item = S>,
        delay: &mut impl DelayNs,
        take: impl Fn(S, u8, Color) -> Result<(), Error<BUS::Error>>,
    ) -> Result<(), Error<BUS::Error>> {
        check_range(first, slots.len())?;
        if slots.len() == 0 {
            return Ok(());
        }
        self.transact(Rest::EnoughToRead, delay, |accesses| {
            accesses.write(Register::ReadAddress, first)?;
            for (slot, index) in slots.zip(first..=u8::MAX) {
                let mut level = || accesses.read(Register::Color);
                let color = Color::new(level()?, level()?, level()?);
                take(slot, index, color.map_err(|_| Error::BadRead { index })?)?;
            }
            Ok(())
        })
    }
}
