//! The gaps between accesses.

use core::marker::PhantomData;

use embedded_hal::delay::DelayNs;

use crate::Duration;
use crate::mx82c171::{Bus, Color, Error, HOLD_TIME, PixelClock, ReadBus, Register};

/// Reads and writes, each followed by the time for which both strobes must then stay high.
pub(super) struct Accesses<'a, BUS, D> {
    pub(super) bus: &'a mut BUS,
    pub(super) clock: PixelClock,
    pub(super) delay: BusDelay<'a, BUS, D>,
}

impl<BUS: Bus, D: DelayNs> Accesses<'_, BUS, D> {
    #[inline(always)]
    pub(super) fn write<P>(
        &mut self,
        register: Register,
        value: u8,
    ) -> Result<(), Error<BUS::Error, P>> {
        self.bus
            .write(register, value, &mut self.delay)
            .map_err(Error::Bus)?;
        let gap = match register {
            Register::ReadAddress => self.clock.read_gap(),
            _ => self.clock.write_gap(),
        };
        self.delay.delay_ns(Self::write_wait(gap));
        Ok(())
    }

    #[inline(always)]
    pub(super) fn write_color<P>(&mut self, color: &Color) -> Result<(), Error<BUS::Error, P>> {
        // No loop: its counter would make a palette on a fast bus a quarter slower.
        self.write(Register::Color, color.0[0])?;
        self.write(Register::Color, color.0[1])?;
        self.write(Register::Color, color.0[2])
    }

    /// The next access's lead time counts towards the gap. That access may change the data lines at
    /// once, though, so the hold time must pass here.
    #[inline(always)]
    fn write_wait(gap: Duration) -> u32 {
        gap.nanos()
            .saturating_sub(BUS::LEAD_TIME.nanos())
            .max(HOLD_TIME.nanos())
    }
}

impl<BUS: ReadBus, D: DelayNs> Accesses<'_, BUS, D> {
    /// A colour write waits 3 clocks, which is enough for another write. A read may need 6.
    pub(super) fn lengthen_gap_for_read(&mut self) {
        self.delay.delay_ns(self.clock.write_gap().nanos());
    }

    pub(super) fn read(&mut self, register: Register) -> Result<u8, Error<BUS::Error>> {
        let value = self
            .bus
            .read(register, &mut self.delay)
            .map_err(Error::Bus)?;
        // No lead time is taken off: the chip must let go of the data lines before the next access.
        self.delay.delay_ns(self.clock.read_gap().nanos());
        Ok(value)
    }
}

/// The caller's delay, with every wait made by [`Bus::wait_at_least`].
pub(super) struct BusDelay<'a, BUS, D>(&'a mut D, PhantomData<BUS>);

impl<'a, BUS, D> BusDelay<'a, BUS, D> {
    #[inline(always)]
    pub(super) fn new(delay: &'a mut D) -> Self {
        Self(delay, PhantomData)
    }
}

impl<BUS: Bus, D: DelayNs> DelayNs for BusDelay<'_, BUS, D> {
    #[inline(always)]
    fn delay_ns(&mut self, ns: u32) {
        BUS::wait_at_least(Duration::from_nanos(ns), self.0);
    }
}
