//! Sharing the SPI bus with devices that have a chip select.

use core::{cell::RefCell, fmt};

use embedded_hal::spi::{self, ErrorKind, ErrorType, SpiBus};

/// The chain's handle on a bus in a `RefCell`, beside embedded-hal-bus's `RefCellDevice`s.
///
/// It suits one thread. With interrupts, threads or async tasks, [lend the driver the
/// bus](crate::max6978#recipe-a-bus-that-other-devices-share) instead. The notes there apply here too.
///
/// **Other devices' traffic can keep the watchdog from ever blanking a hung sign.** The chain has no
/// chip select, so it takes their clocks for signs of life. That traffic never reaches the LEDs.
///
/// ```
/// use core::cell::RefCell;
/// use display_chips::max6978::{Max6978, SharedBus};
/// use embedded_hal_bus::spi::RefCellDevice;
/// # use embedded_hal::{delay::DelayNs, digital::OutputPin, spi::{SpiBus, SpiDevice}};
/// # fn recipe<P: OutputPin>(spi: impl SpiBus, le: P, cs: P, mut delay: impl DelayNs) {
///
/// let bus = RefCell::new(spi);
/// let mut flash = RefCellDevice::new_no_delay(&bus, cs).unwrap();
/// let mut leds = Max6978::new(SharedBus::new(&bus), le);
/// leds.write(&[0x0F], &mut delay).unwrap();
/// flash.write(&[0x9F]).unwrap();
/// # }
/// ```
#[derive(Debug)]
pub struct SharedBus<'a, BUS>(&'a RefCell<BUS>);

impl<'a, BUS: SpiBus> SharedBus<'a, BUS> {
    /// Borrows the cell. The bus itself is only borrowed during each transfer.
    pub const fn new(bus: &'a RefCell<BUS>) -> Self {
        Self(bus)
    }

    fn with(
        &self,
        action: impl FnOnce(&mut BUS) -> Result<(), BUS::Error>,
    ) -> Result<(), SharedBusError<BUS::Error>> {
        let mut bus = self.0.try_borrow_mut().map_err(|_| SharedBusError::Busy)?;
        action(&mut bus).map_err(SharedBusError::Spi)
    }
}

impl<BUS: SpiBus> ErrorType for SharedBus<'_, BUS> {
    type Error = SharedBusError<BUS::Error>;
}

impl<BUS: SpiBus> SpiBus for SharedBus<'_, BUS> {
    fn read(&mut self, words: &mut [u8]) -> Result<(), Self::Error> {
        self.with(|bus| bus.read(words))
    }

    fn write(&mut self, words: &[u8]) -> Result<(), Self::Error> {
        self.with(|bus| bus.write(words))
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Self::Error> {
        self.with(|bus| bus.transfer(read, write))
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Self::Error> {
        self.with(|bus| bus.transfer_in_place(words))
    }

    fn flush(&mut self) -> Result<(), Self::Error> {
        self.with(BUS::flush)
    }
}

/// Why a [`SharedBus`] failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum SharedBusError<E> {
    /// The bus itself failed.
    Spi(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] E),
    /// Something else holds a borrow of the `RefCell`.
    Busy,
}

impl<E: spi::Error> spi::Error for SharedBusError<E> {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Spi(cause) => cause.kind(),
            Self::Busy => ErrorKind::Other,
        }
    }
}

impl<E: fmt::Debug> fmt::Display for SharedBusError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Spi(cause) => write!(f, "the shared bus failed: {cause:?}"),
            Self::Busy => f.write_str("the shared bus is already borrowed"),
        }
    }
}

impl<E: fmt::Debug> core::error::Error for SharedBusError<E> {}
