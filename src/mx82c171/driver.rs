//! The driver's register accesses.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use super::accesses::Accesses;
use super::{Bus, Color, Error, PixelClock, ReadBus, Register, STROBE_TIME};
use crate::{InputError, PinError, input::require};

/// An MX82C171. The [module's page](super) has the wiring and examples.
///
/// Every call that touches the table sets the address and the mode first, so the undefined mix of
/// colour reads and writes cannot happen.
#[derive(Debug)]
pub struct Mx82c171<BUS> {
    bus: BUS,
    clock: PixelClock,
    /// Both strobes are high, and have been for long enough.
    at_rest: bool,
}

impl<BUS> Mx82c171<BUS> {
    /// Takes the bus, and moves no pin.
    pub const fn new(bus: BUS, clock: PixelClock) -> Self {
        Self {
            bus,
            clock,
            at_rest: false,
        }
    }

    /// Gives the bus back.
    pub fn release(self) -> BUS {
        self.bus
    }

    /// Call this once PCLK runs at a new rate. It waits the 20 µs that the chip then needs.
    pub fn set_pixel_clock(&mut self, clock: PixelClock, delay: &mut impl DelayNs) {
        // The last access may still be owed some clocks, which are now of another length.
        (self.clock, self.at_rest) = (clock, false);
        delay.delay_ns(PixelClock::SETTLE_TIME.nanos());
    }
}

impl<BUS: Bus> Mx82c171<BUS> {
    /// Waits 20 µs for the pixel clock, and opens the pixel mask. Call it after power-up, with PCLK
    /// running. The colours are undefined until they are written.
    pub fn init(&mut self, delay: &mut impl DelayNs) -> Result<(), Error<BUS::Error>> {
        self.set_pixel_clock(self.clock, delay);
        self.write_mask(0xFF, delay)
    }

    /// Sets the mask that each pixel's index is ANDed with.
    pub fn write_mask(
        &mut self,
        mask: u8,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<BUS::Error>> {
        self.transact(delay, |accesses| accesses.write(Register::Mask, mask))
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
        self.transact(delay, |accesses| {
            accesses.write(Register::WriteAddress, first)?;
            colors
                .iter()
                .try_for_each(|color| accesses.write_color(color))
        })
    }

    /// Runs `body` with the bus at rest before it, whatever the last call left behind.
    #[inline]
    pub(super) fn transact<D: DelayNs, T, P>(
        &mut self,
        delay: &mut D,
        body: impl FnOnce(&mut Accesses<'_, BUS, D>) -> Result<T, Error<BUS::Error, P>>,
    ) -> Result<T, Error<BUS::Error, P>> {
        if !core::mem::take(&mut self.at_rest) {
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
        self.at_rest = true;
        Ok(result)
    }
}

/// With a bus that can read.
impl<BUS: ReadBus> Mx82c171<BUS> {
    /// Reads the pixel mask.
    pub fn read_mask(&mut self, delay: &mut impl DelayNs) -> Result<u8, Error<BUS::Error>> {
        self.transact(delay, |accesses| accesses.read(Register::Mask))
    }

    /// Reads the address register. After a write it is the entry after the last one written. After
    /// a read it may be one further still: the datasheet leaves that open.
    pub fn read_address(&mut self, delay: &mut impl DelayNs) -> Result<u8, Error<BUS::Error>> {
        self.transact(delay, |accesses| accesses.read(Register::WriteAddress))
    }

    /// Reads one entry.
    ///
    /// # Errors
    /// [`Error::BadRead`] if what was read is no colour.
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
    /// [`Error::Input`] if they would run past entry 255, and [`Error::BadRead`] if what was read is
    /// no colour.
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
        self.transact(delay, |accesses| {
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

/// Drives notBLANK: while blanked, all three outputs are black, from three pixel clocks on.
///
/// The pin has no part in any access, so it stays with whoever makes the video timing.
pub fn set_blanked<P: OutputPin>(
    not_blank: &mut P,
    blanked: bool,
) -> Result<(), PinError<P::Error>> {
    not_blank.set_state((!blanked).into()).map_err(PinError)
}

fn check_range(first: u8, len: usize) -> Result<(), InputError> {
    require!(
        len <= 256 - usize::from(first),
        InputError::PastEndOfPalette
    );
    Ok(())
}
