//! The driver, and what all its calls share.

mod accesses;
#[cfg(feature = "async")]
mod vblank;

// rustdoc lists the methods in this order, and then those of this file.
mod write;

mod update;

mod link;
mod read;

pub use update::{Budget, Progress};

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use super::{Bus, Error, PixelClock, STROBE_TIME};
use crate::wait::{Micros, at_least};
use crate::{InputError, PinError, input::require};
use accesses::{Accesses, BusDelay};

/// An MX82C171. The [module's page](super) has the wiring and examples.
///
/// | to | call |
/// |---|---|
/// | start up | [`new`](Self::new), and then [`init`](Self::init) |
/// | load a palette | [`write_colors`](Self::write_colors) |
/// | change one entry | [`write_color`](Self::write_color) |
/// | fade | [`write_iter`](Self::write_iter) |
/// | send only the entries that changed | [`update`](Self::update) |
/// | check the wiring, if the bus can read | [`check_link`](Self::check_link) |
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

/// Changing the pixel clock, and giving the bus back.
impl<BUS> Mx82c171<BUS> {
    /// Call this once PCLK runs at a new rate. It waits the 20 µs that the chip then needs.
    pub fn set_pixel_clock(&mut self, clock: PixelClock, delay: &mut impl DelayNs) {
        // The gap after the last access was timed for the old clock, so wait it out again.
        (self.clock, self.rest) = (clock, Rest::Unknown);
        at_least(delay, Micros::covering(PixelClock::SETTLE_TIME));
    }

    /// Gives the bus back.
    pub fn release(self) -> BUS {
        self.bus
    }
}

impl<BUS: Bus> Mx82c171<BUS> {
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
