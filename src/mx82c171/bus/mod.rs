//! The microprocessor interface, one access at a time.

mod gpio;
mod mixed;
mod pin_fault;
mod pins;

pub use gpio::{GpioBus, GpioReadBus};
pub use mixed::MixedErrors;
pub use pin_fault::PinFault;
pub use pins::{DataPin, DataPins, OutputPins};

use core::fmt::Debug;

use embedded_hal::delay::DelayNs;

use crate::Duration;

/// How long RS0 and RS1 must be stable before notWR or notRD falls, and data before notWR rises: 15 ns.
pub const SETUP_TIME: Duration = Duration::from_nanos(15);

/// How long notWR or notRD must stay low: 50 ns.
pub const STROBE_TIME: Duration = Duration::from_nanos(50);

/// How long data must stay after notWR rises: 15 ns. The driver's wait between accesses covers it.
pub const HOLD_TIME: Duration = Duration::from_nanos(15);

/// The chip's registers, which its pins RS1 and RS0 select.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Register {
    /// The index of the next palette entry to be written.
    WriteAddress = 0b00,
    /// The colour of that entry, as three accesses: red, green and blue. The index then goes up.
    Color = 0b01,
    /// The pixel mask.
    Mask = 0b10,
    /// The index of the next palette entry to be read.
    ReadAddress = 0b11,
}

impl Register {
    /// RS1 in bit 1, and RS0 in bit 0.
    #[must_use]
    pub const fn bits(self) -> u8 {
        self as u8
    }
}

/// A way to write the chip's registers.
///
/// An *access* is one read or write of a register, marked by a low pulse on a *strobe*: notRD or
/// notWR. Your bus times the access itself, and the driver waits between accesses.
///
/// On a port with D0 to D7 in bits 0 to 7, RS0 and RS1 in bits 8 and 9, and notWR in bit 10:
///
/// ```
/// use display_chips::mx82c171::{Bus, Register, SETUP_TIME, STROBE_TIME};
/// use embedded_hal::delay::DelayNs;
/// # struct Port;
/// # impl Port { fn write(&mut self, _: u16) {} }
///
/// struct PortBus(Port);
/// const NOT_WR: u16 = 1 << 10;
///
/// impl Bus for PortBus {
///     type Error = core::convert::Infallible;
///     const LEAD_TIME: display_chips::Duration = SETUP_TIME;
///
///     fn write(&mut self, register: Register, value: u8, delay: &mut impl DelayNs) -> Result<(), Self::Error> {
///         let lines = u16::from_le_bytes([value, register.bits()]);
///         self.0.write(lines | NOT_WR);
///         delay.delay_ns(SETUP_TIME.nanos());
///         self.0.write(lines);
///         delay.delay_ns(STROBE_TIME.nanos());
///         self.0.write(lines | NOT_WR);
///         Ok(())
///     }
/// }
/// ```
///
/// If the chip is on an external memory controller, set that up for the same times. `write` is then
/// one volatile store to the base address plus [`Register::bits`], followed by a barrier, so that
/// the access is over when it returns.
///
/// `examples/pico/src/port_bus.rs` is a complete bus for the RP2040, which counts its own cycles.
pub trait Bus {
    /// What the bus reports when it fails.
    type Error: Debug;

    /// The shortest time from the start of a `write` or a `read` to the fall of its strobe. The
    /// driver takes it off its wait between accesses, so stating it makes the bus faster.
    const LEAD_TIME: Duration = Duration::from_nanos(0);

    /// Makes one write: lines set, [`SETUP_TIME`], notWR low, [`STROBE_TIME`], notWR high. It must
    /// return only once notWR is high again, and leave the data on the lines.
    ///
    /// The driver passes a `delay` whose waits go through [`wait_at_least`](Self::wait_at_least).
    fn write(
        &mut self,
        register: Register,
        value: u8,
        delay: &mut impl DelayNs,
    ) -> Result<(), Self::Error>;

    /// Drives both strobes high. The driver calls it before its first access and after an error. A
    /// bus that starts with them high and cannot fail needs none.
    fn raise_strobes(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Makes every wait inside and between accesses.
    ///
    /// A delay that counts a timer's ticks can end nearly a tick early, so a wait of 50 ns may take
    /// no time at all. The default therefore waits twice: 1 ns, which ends on a tick, and then the
    /// rest of `time`.
    ///
    /// To go faster, count cycles here and ignore `delay`. With a delay that never ends early, such
    /// as a [`CycleDelay`](crate::CycleDelay), `delay.delay_ns(time.nanos())` is enough.
    #[inline(always)]
    fn wait_at_least(time: Duration, delay: &mut impl DelayNs) {
        delay.delay_ns(1);
        delay.delay_ns(time.nanos().saturating_sub(1));
    }
}

/// A bus that can read too. On a write-only bus, the driver's reads do not compile:
///
/// ```compile_fail,E0599
/// # use display_chips::mx82c171::{Bus, Mx82c171};
/// fn read(dac: &mut Mx82c171<impl Bus>, delay: &mut impl embedded_hal::delay::DelayNs) {
///     dac.read_mask(delay);
/// }
/// ```
pub trait ReadBus: Bus {
    /// Makes one read: data lines made inputs, RS0 and RS1 set, [`SETUP_TIME`], notRD low,
    /// [`STROBE_TIME`], sample, notRD high. Add your level shifter's delay before sampling.
    fn read(&mut self, register: Register, delay: &mut impl DelayNs) -> Result<u8, Self::Error>;
}

impl<T: Bus> Bus for &mut T {
    type Error = T::Error;
    const LEAD_TIME: Duration = T::LEAD_TIME;

    #[inline]
    fn write(
        &mut self,
        register: Register,
        value: u8,
        delay: &mut impl DelayNs,
    ) -> Result<(), Self::Error> {
        T::write(self, register, value, delay)
    }

    fn raise_strobes(&mut self) -> Result<(), Self::Error> {
        T::raise_strobes(self)
    }

    #[inline]
    fn wait_at_least(time: Duration, delay: &mut impl DelayNs) {
        T::wait_at_least(time, delay);
    }
}

impl<T: ReadBus> ReadBus for &mut T {
    fn read(&mut self, register: Register, delay: &mut impl DelayNs) -> Result<u8, Self::Error> {
        T::read(self, register, delay)
    }
}
