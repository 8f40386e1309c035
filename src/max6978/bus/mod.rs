//! A bus that the driver borrows for each call, and a bus that is the driver's alone.

pub(super) mod latch;
pub(super) mod shared;

use core::convert::Infallible;

use embedded_hal::spi::{ErrorType, SpiBus};

/// Stands in for the bus of a driver that borrows one for each call. See
/// [`Max6978::without_bus`](super::Max6978::without_bus).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct NoBus;

impl ErrorType for NoBus {
    type Error = Infallible;
}

/// A bus, blocking or async, that no other device uses. It gives a driver
/// [`shift`](super::Max6978::shift) and [`latch`](super::Max6978::latch).
///
/// The chain has no chip select, so another device's traffic between those two calls would replace
/// the frame, and the driver could not tell. For that reason they do not compile on any other bus:
///
/// ```compile_fail,E0599
/// # use display_chips::max6978::{Max6978, SharedBus};
/// # use embedded_hal::{digital::OutputPin, spi::SpiBus};
/// # fn recipe(bus: &core::cell::RefCell<impl SpiBus>, le: impl OutputPin) {
/// let mut leds = Max6978::new(SharedBus::new(bus), le);
/// leds.shift(&[0x0F]);
/// # }
/// ```
///
/// On a shared bus, use [`write`](super::Max6978::write). It takes the same time on every call, so
/// frames written at even intervals also show at even intervals.
#[derive(Debug)]
pub struct ExclusiveBus<BUS>(BUS);

impl<BUS> ExclusiveBus<BUS> {
    /// States that nothing else clocks `bus` for as long as this value lives.
    pub const fn new(bus: BUS) -> Self {
        Self(bus)
    }

    /// Gives the bus back.
    pub fn release(self) -> BUS {
        self.0
    }
}

impl<BUS: ErrorType> ErrorType for ExclusiveBus<BUS> {
    type Error = BUS::Error;
}

impl<BUS: SpiBus> SpiBus for ExclusiveBus<BUS> {
    fn read(&mut self, words: &mut [u8]) -> Result<(), Self::Error> {
        self.0.read(words)
    }

    #[inline]
    fn write(&mut self, words: &[u8]) -> Result<(), Self::Error> {
        self.0.write(words)
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Self::Error> {
        self.0.transfer(read, write)
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Self::Error> {
        self.0.transfer_in_place(words)
    }

    #[inline]
    fn flush(&mut self) -> Result<(), Self::Error> {
        self.0.flush()
    }
}

#[cfg(feature = "async")]
impl<BUS: embedded_hal_async::spi::SpiBus> embedded_hal_async::spi::SpiBus for ExclusiveBus<BUS> {
    async fn read(&mut self, words: &mut [u8]) -> Result<(), Self::Error> {
        self.0.read(words).await
    }

    async fn write(&mut self, words: &[u8]) -> Result<(), Self::Error> {
        self.0.write(words).await
    }

    async fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Self::Error> {
        self.0.transfer(read, write).await
    }

    async fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Self::Error> {
        self.0.transfer_in_place(words).await
    }

    async fn flush(&mut self) -> Result<(), Self::Error> {
        self.0.flush().await
    }
}
