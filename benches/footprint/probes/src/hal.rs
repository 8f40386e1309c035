//! The least HAL that drives the emulated RP2040's SPI0 and pins. Every probe uses it.

use core::arch::asm;
use core::convert::Infallible;
use core::hint::black_box;
use core::ptr::with_exposed_provenance_mut;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{self, OutputPin};
use embedded_hal::spi::{self, Operation, SpiBus, SpiDevice};

/// At 125 MHz.
pub const CYCLE_NANOS: u32 = 8;

pub const GPIO_OUT: Register = Register(0xD000_0010);
const GPIO_OUT_SET: Register = Register(0xD000_0014);
const GPIO_OUT_CLR: Register = Register(0xD000_0018);
const GPIO_OE: Register = Register(0xD000_0020);
const GPIO0_CTRL: usize = 0x4001_4004;
const FUNCTION_SIO: u32 = 5;
const PIN_COUNT: usize = 11;

const SPI_FORMAT: Register = Register(0x4003_C000);
pub(crate) const SPI_DATA: Register = Register(0x4003_C008);
pub(crate) const SPI_STATUS: Register = Register(0x4003_C00C);
const EIGHT_BITS: u32 = 7;
const TX_NOT_FULL: u32 = 1 << 1;
const BUSY: u32 = 1 << 4;

pub struct Register(pub(crate) usize);

impl Register {
    #[inline(always)]
    pub fn read(self) -> u32 {
        // SAFETY: only this crate makes a `Register`, and only from a peripheral's address.
        unsafe { with_exposed_provenance_mut::<u32>(self.0).read_volatile() }
    }

    #[inline(always)]
    pub fn write(self, value: u32) {
        // SAFETY: as for `read`.
        unsafe { with_exposed_provenance_mut::<u32>(self.0).write_volatile(value) }
    }
}

/// Makes the pins outputs, starting at `levels`.
pub fn start_pins(levels: u32) {
    GPIO_OUT.write(levels);
    GPIO_OE.write((1 << PIN_COUNT) - 1);
    for pin in 0..PIN_COUNT {
        Register(GPIO0_CTRL + 8 * pin).write(FUNCTION_SIO);
    }
}

pub struct Pin<const GPIO: u8>;

impl<const GPIO: u8> digital::ErrorType for Pin<GPIO> {
    type Error = Infallible;
}

impl<const GPIO: u8> OutputPin for Pin<GPIO> {
    #[inline]
    fn set_low(&mut self) -> Result<(), Infallible> {
        GPIO_OUT_CLR.write(1 << GPIO);
        Ok(())
    }

    #[inline]
    fn set_high(&mut self) -> Result<(), Infallible> {
        GPIO_OUT_SET.write(1 << GPIO);
        Ok(())
    }
}

/// Counts cycles, and never waits less than it is asked to.
pub struct Delay;

impl DelayNs for Delay {
    #[inline(always)]
    fn delay_ns(&mut self, ns: u32) {
        // A round is three cycles. The last is one less, which the `mov` makes up.
        // SAFETY: it touches one scratch register and the flags.
        unsafe {
            asm!(
                "mov {left}, {ns}",
                "2: subs {left}, #{round}",
                "bhi 2b",
                ns = in(reg) ns,
                left = lateout(reg) _,
                round = const 3 * CYCLE_NANOS,
                options(nostack),
            );
        }
    }

    /// The trait's own adds a loop for waits over 4.29 s, which no probe makes.
    #[inline(always)]
    fn delay_us(&mut self, us: u32) {
        self.delay_ns(us * 1_000);
    }
}

/// SPI0 with MISO unwired: it reads as zeros.
pub struct Spi;

impl Spi {
    /// Starts the pins at `levels`.
    pub fn start(levels: u32) -> Self {
        start_pins(levels);
        SPI_FORMAT.write(EIGHT_BITS);
        // With its address taken, the loop is not fitted to one probe's length.
        black_box(<Self as SpiBus>::write as fn(_, _) -> _);
        Self
    }
}

impl spi::ErrorType for Spi {
    type Error = Infallible;
}

impl SpiBus for Spi {
    /// Out of line, as in firmware that has more than one use for its bus.
    #[inline(never)]
    fn write(&mut self, words: &[u8]) -> Result<(), Infallible> {
        for &word in words {
            while SPI_STATUS.read() & TX_NOT_FULL == 0 {}
            SPI_DATA.write(word.into());
        }
        Ok(())
    }

    #[inline]
    fn flush(&mut self) -> Result<(), Infallible> {
        while SPI_STATUS.read() & BUSY != 0 {}
        Ok(())
    }

    fn read(&mut self, words: &mut [u8]) -> Result<(), Infallible> {
        words.fill(0);
        self.write(words)
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Infallible> {
        read.fill(0);
        self.write(write)?;
        self.write(read.get(write.len()..).unwrap_or_default())
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Infallible> {
        self.write(words)?;
        words.fill(0);
        Ok(())
    }
}

/// SPI0 as a device. With `SELECT`, GPIO 0 is its chip select.
pub struct Device<const SELECT: bool = true>;

impl Device {
    /// Starts the pins with the chip select high.
    pub fn start() -> Self {
        Spi::start(1);
        Self
    }
}

impl<const SELECT: bool> Device<SELECT> {
    #[inline(always)]
    fn selected(body: impl FnOnce() -> Result<(), Infallible>) -> Result<(), Infallible> {
        if !SELECT {
            return body();
        }
        Pin::<0>.set_low()?;
        body()?;
        Spi.flush()?;
        Pin::<0>.set_high()
    }
}

impl<const SELECT: bool> spi::ErrorType for Device<SELECT> {
    type Error = Infallible;
}

impl<const SELECT: bool> SpiDevice for Device<SELECT> {
    #[inline]
    fn write(&mut self, words: &[u8]) -> Result<(), Infallible> {
        Self::selected(|| Spi.write(words))
    }

    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Infallible> {
        Self::selected(|| {
            operations
                .iter_mut()
                .try_for_each(|operation| match operation {
                    Operation::Read(words) => Spi.read(words),
                    Operation::Write(words) => Spi.write(words),
                    Operation::Transfer(read, write) => Spi.transfer(read, write),
                    Operation::TransferInPlace(words) => Spi.transfer_in_place(words),
                    Operation::DelayNs(ns) => Spi.flush().map(|()| Delay.delay_ns(*ns)),
                })
        })
    }
}
