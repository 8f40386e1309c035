//! The driver: start-up and writes.

mod accesses;
mod link;
mod read;
mod update;
#[cfg(feature = "async")]
mod vblank;

pub use update::{Budget, Progress};

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use super::{Bus, Color, Error, PixelClock, Register, STROBE_TIME};
use crate::wait::{Micros, at_least};
use crate::{InputError, PinError, input::require};
use accesses::{Accesses, BusDelay};

/// An MX82C171. The [module's page](super) has the wiring and examples.
///
/// Reading a colour while the chip expects a write, or the reverse, can corrupt its palette. That
/// cannot happen here, because every call that reads or writes colours first tells the chip which.
#[derive(Debug)]
pub struct Mx82c171<BUS> {
    bus: BUS,
    clock: PixelClock,
    rest: Rest,
}

/// For how long both strobes have been high since the last access.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Rest {
    /// A strobe may still be low.
    Unknown,
    /// After a colour write.
    EnoughToWrite,
    EnoughToRead,
}

impl<BUS> Mx82c171<BUS> {
    /// Takes the bus, and moves no pin.
    pub const fn new(bus: BUS, clock: PixelClock) -> Self {
        Self {
            bus,
            clock,
            rest: Rest::Unknown,
        }
    }

    /// Gives the bus back.
    pub fn release(self) -> BUS {
        self.bus
    }

    /// Call this once PCLK runs at a new rate. It waits the 20 µs that the chip then needs.
    pub fn set_pixel_clock(&mut self, clock: PixelClock, delay: &mut impl DelayNs) {
        // The gap after the last access was timed for the old clock, so wait it out again.
        (self.clock, self.rest) = (clock, Rest::Unknown);
        at_least(delay, Micros::covering(PixelClock::SETTLE_TIME));
    }
}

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

    /// Writes one entry.
    pub fn write_color(
        &mut self,
        index: u8,
        color: Color,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<BUS::Error>> {
        self.write_colors(index, &[color], delay)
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

    /// Runs `body`, whose last gap is `rest`. If the last call failed, or there was none, it first
    /// raises both strobes.
    #[inline]
    fn transact<D: DelayNs, T, P>(
        &mut self,
        rest: Rest,
        delay: &mut D,
        body: impl FnOnce(&mut Accesses<'_, BUS, D>) -> Result<T, Error<BUS::Error, P>>,
    ) -> Result<T, Error<BUS::Error, P>> {
        let mut delay = BusDelay::<BUS, D>::new(delay);
        if core::mem::replace(&mut self.rest, Rest::Unknown) == Rest::Unknown {
            // A strobe that was left low must still get its full width.
            delay.delay_ns(STROBE_TIME.nanos());
            self.bus.raise_strobes().map_err(Error::Bus)?;
            delay.delay_ns(self.clock.read_gap().nanos());
        }
        let result = body(&mut Accesses {
            bus: &mut self.bus,
            clock: self.clock,
            delay,
        })?;
        self.rest = rest;
        Ok(result)
    }
}

/// Drives the notBLANK pin. Blanking turns all three outputs black, three pixel clocks later.
///
/// The driver does not own this pin, so that your video timing code can.
pub fn set_blanked<P: OutputPin>(
    not_blank: &mut P,
    blanked: bool,
) -> Result<(), PinError<P::Error>> {
    not_blank.set_state((!blanked).into()).map_err(PinError)
}

fn check_range(first: u8, len: usize) -> Result<(), InputError> {
    require!(len <= entries_from(first), InputError::PastEndOfPalette);
    Ok(())
}

fn entries_from(first: u8) -> usize {
    256 - usize::from(first)
}
