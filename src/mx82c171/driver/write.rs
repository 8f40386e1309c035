//! Starting up, and writing colours and the mask.

use embedded_hal::delay::DelayNs;

use super::{Mx82c171, Rest, check_range, entries_from};
use crate::mx82c171::{Bus, Color, Error, PixelClock, Register};

/// Making the driver.
impl<BUS> Mx82c171<BUS> {
    /// Takes the bus, and moves no pin.
    pub const fn new(bus: BUS, clock: PixelClock) -> Self {
        Self {
            bus,
            clock,
            rest: Rest::Unknown,
        }
    }
}

/// Starting up and writing.
impl<BUS: Bus> Mx82c171<BUS> {
    /// Waits 20 µs for the pixel clock to settle, and sets the pixel mask to `0xFF`, so that every
    /// entry can be shown.
    ///
    /// Call it whenever your firmware starts, with PCLK running, and then write every entry that
    /// you use. They are undefined at power-up, and a restart can spoil one that was being written.
    pub fn init(&mut self, delay: &mut impl DelayNs) -> Result<(), Error<BUS::Error>> {
        self.set_pixel_clock(self.clock, delay);
        self.write_mask(0xFF, delay)
    }

    /// Writes entries from `first` on, with one access for the address and three for each colour.
    ///
    /// # Errors
    /// [`Error::Input`] if they would run past entry 255.
    pub fn write_colors(
        &mut self,
        first: u8,
        colors: &[Color],
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<BUS::Error>> {
        check_range(first, colors.len())?;
        if colors.is_empty() {
            return Ok(());
        }
        self.transact(Rest::EnoughToWrite, delay, |accesses| {
            accesses.write(Register::WriteAddress, first)?;
            colors
                .iter()
                .try_for_each(|color| accesses.write_color(color))
        })
    }

    /// Writes one entry.
    pub fn write_color(
        &mut self,
        index: u8,
        color: Color,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<BUS::Error>> {
        self.write_colors(index, &[color], delay)
    }

    /// Writes entries from `first` on, taking each colour from an iterator. Nothing is buffered.
    ///
    /// ```
    /// use display_chips::mx82c171::{Color, Palette};
    /// # use display_chips::mx82c171::{Bus, Error, Mx82c171};
    /// # fn show<B: Bus>(dac: &mut Mx82c171<B>, delay: &mut impl embedded_hal::delay::DelayNs) -> Result<(), Error<B::Error>> {
    ///
    /// dac.write_iter(0, Palette::VGA.faded(128), delay)?;
    /// let reds = (0..64).map(|step| Color::from_rgb8(4 * step, 0, 0));
    /// dac.write_iter(192, reds, delay)?;
    /// # Ok(()) }
    /// ```
    ///
    /// # Errors
    /// [`Error::Input`] if the iterator's [`size_hint`](Iterator::size_hint) shows that it would run
    /// past entry 255. If that shows only later, as with `filter`, the entries up to 255 are written
    /// and the error is [`Error::TooManyColors`].
    pub fn write_iter(
        &mut self,
        first: u8,
        colors: impl IntoIterator<Item = Color>,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<BUS::Error>> {
        let colors = colors.into_iter();
        let (fewest, most) = colors.size_hint();
        check_range(first, fewest)?;
        if most == Some(0) {
            return Ok(());
        }
        self.transact(Rest::EnoughToWrite, delay, |accesses| {
            accesses.write(Register::WriteAddress, first)?;
            let mut entries_left = entries_from(first);
            for color in colors {
                entries_left = entries_left.checked_sub(1).ok_or(Error::TooManyColors)?;
                accesses.write_color(&color)?;
            }
            Ok(())
        })
    }

    /// Sets the pixel mask. The chip ANDs each pixel's value with it before looking up the colour.
    pub fn write_mask(
        &mut self,
        mask: u8,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<BUS::Error>> {
        self.transact(Rest::EnoughToRead, delay, |accesses| {
            accesses.write(Register::Mask, mask)
        })
    }
}
