//! One LED as an output pin.

use core::cell::{Cell, RefCell};
use core::convert::Infallible;
use core::fmt;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{self, ErrorType, OutputPin, StatefulOutputPin};
use embedded_hal::spi::SpiBus;

use super::{Bit, Error};
use crate::max6978::{self, Led, Max6978, Oe};
use crate::{InputError, NoPin};

/// One LED of a blocking driver, as a pin. High is lit, and each change sends the frame at once.
///
/// Any number of pins can share the driver. A pin that rests sends nothing, so **go on calling
/// [`keep_alive`](Max6978::keep_alive)**, or the watchdog turns every LED off after a second.
///
/// The pin keeps no state of its own, so **a [`write`](Max6978::write) sets its LED too**, as do
/// `write_slice` and `shift`. To keep the LED as it is, copy its bit from the driver's frame.
///
/// ```
/// use core::cell::RefCell;
/// use display_chips::Instant;
/// use display_chips::max6978::{Led, Max6978, sign::LedPin};
/// use embedded_hal::digital::OutputPin;
/// # use embedded_hal::{delay::DelayNs, spi::SpiBus};
/// # fn millis() -> u32 { 0 }
/// # fn recipe(spi: impl SpiBus<Error: 'static>, le: impl OutputPin<Error: 'static>, mut delay: impl DelayNs + Copy) -> Result<(), Box<dyn std::error::Error>> {
///
/// let leds = RefCell::new(Max6978::<_, _, 2>::new(spi, le));
/// let mut ready = LedPin::new(&leds, Led::new(1, 3), delay)?;
/// ready.set_high()?;
///
/// let mut picture = [0x55, 0x00];
/// picture[1] |= leds.borrow().frame()[1] & 1 << 3; // `ready` stays lit
/// leds.borrow_mut().write(&picture, &mut delay)?;
/// loop {
///     leds.borrow_mut().keep_alive(Instant::from_millis(millis()), &mut delay)?;
/// }
/// # }
/// ```
#[derive(Debug)]
pub struct LedPin<'a, D, SPI, LE, const N: usize, OE = NoPin> {
    leds: &'a RefCell<Max6978<SPI, LE, N, OE>>,
    led: Led,
    delay: D,
}

/// Why an [`LedPin`] failed. `S`, `L` and `O` are the errors of the SPI bus, LE and OE.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "defmt", defmt(bound(max6978::Error<S, L, O>: defmt::Format)))]
#[non_exhaustive]
pub enum LedPinError<S, L, O = Infallible> {
    /// The driver's `RefCell` is already borrowed. No pin moved.
    Busy,
    /// The driver failed, or the chain has no such LED.
    Driver(max6978::Error<S, L, O>),
}

impl<'a, D, SPI: SpiBus, LE: OutputPin, const N: usize, OE: Oe> LedPin<'a, D, SPI, LE, N, OE> {
    /// Sends nothing, and leaves the LED as it is. Each pin owns a delay, since a pin's methods
    /// take none: a [`CycleDelay`](crate::CycleDelay) can be copied.
    ///
    /// # Errors
    /// If the chain has no such LED, or the driver is borrowed.
    pub fn new(
        leds: &'a RefCell<Max6978<SPI, LE, N, OE>>,
        led: Led,
        delay: D,
    ) -> Result<Self, <Self as ErrorType>::Error> {
        let pin = Self { leds, led, delay };
        pin.is_lit()?;
        Ok(pin)
    }

    /// Gives the delay back.
    pub fn release(self) -> D {
        self.delay
    }

    fn is_lit(&self) -> Result<bool, <Self as ErrorType>::Error> {
        let leds = self.leds.try_borrow().map_err(|_| LedPinError::Busy)?;
        Ok(leds.is_lit(self.led)?)
    }
}

impl<D, SPI: SpiBus, LE: OutputPin, const N: usize, OE: Oe> ErrorType
    for LedPin<'_, D, SPI, LE, N, OE>
{
    type Error = LedPinError<SPI::Error, LE::Error, OE::Error>;
}

impl<D: DelayNs, SPI: SpiBus, LE: OutputPin, const N: usize, OE: Oe> OutputPin
    for LedPin<'_, D, SPI, LE, N, OE>
{
    fn set_low(&mut self) -> Result<(), Self::Error> {
        self.set_state(digital::PinState::Low)
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        self.set_state(digital::PinState::High)
    }

    fn set_state(&mut self, state: digital::PinState) -> Result<(), Self::Error> {
        let mut leds = self.leds.try_borrow_mut().map_err(|_| LedPinError::Busy)?;
        leds.set_led(self.led, state.into(), &mut self.delay)
            .map_err(LedPinError::Driver)
    }
}

/// The state is the one last asked for, through any pin or the driver itself.
impl<D: DelayNs, SPI: SpiBus, LE: OutputPin, const N: usize, OE: Oe> StatefulOutputPin
    for LedPin<'_, D, SPI, LE, N, OE>
{
    fn is_set_high(&mut self) -> Result<bool, Self::Error> {
        self.is_lit()
    }

    fn is_set_low(&mut self) -> Result<bool, Self::Error> {
        self.is_lit().map(|lit| !lit)
    }
}

impl<S, L, O> From<InputError> for LedPinError<S, L, O> {
    fn from(error: InputError) -> Self {
        Self::Driver(error.into())
    }
}

impl<S: fmt::Debug, L: fmt::Debug, O: fmt::Debug> fmt::Display for LedPinError<S, L, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Busy => f.write_str("the LED driver is already borrowed"),
            Self::Driver(error) => error.fmt(f),
        }
    }
}

impl<S: fmt::Debug, L: fmt::Debug, O: fmt::Debug> core::error::Error for LedPinError<S, L, O> {}

impl<S: fmt::Debug, L: fmt::Debug, O: fmt::Debug> digital::Error for LedPinError<S, L, O> {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}

/// One bit of a frame, as a pin. High is lit, **once the frame is next written**.
///
/// A pin cannot await, so this is the pin for the async driver. A loop writes the frame every few
/// milliseconds, which also feeds the watchdog.
///
/// ```
/// use core::cell::Cell;
/// use display_chips::max6978::sign::FramePin;
/// use embedded_hal::digital::OutputPin;
///
/// let frame = Cell::new([0; 2]);
/// let mut ready = FramePin::new(&frame, 11)?; // OUT3 of chip 1
/// let Ok(()) = ready.set_high();
/// assert_eq!(frame.get(), [0x00, 0x08]); // for `leds.write`
/// # Ok::<(), display_chips::max6978::sign::Error>(())
/// ```
#[derive(Debug)]
pub struct FramePin<'a> {
    byte: &'a Cell<u8>,
    mask: u8,
}

impl<'a> FramePin<'a> {
    /// The pin of an [output](super#how-outputs-are-numbered). It leaves the frame as it is.
    ///
    /// # Errors
    /// [`Error::NoSuchOutput`].
    pub fn new(frame: &'a Cell<[u8]>, output: usize) -> Result<Self, Error> {
        let bytes = frame.as_slice_of_cells();
        let Bit { byte, mask } = Bit::within(output, bytes.len())?;
        let byte = bytes.get(byte).ok_or(Error::NoSuchOutput)?;
        Ok(Self { byte, mask })
    }
}

impl ErrorType for FramePin<'_> {
    type Error = Infallible;
}

impl OutputPin for FramePin<'_> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.byte.set(self.byte.get() & !self.mask);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.byte.set(self.byte.get() | self.mask);
        Ok(())
    }
}

impl StatefulOutputPin for FramePin<'_> {
    fn is_set_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.byte.get() & self.mask != 0)
    }

    fn is_set_low(&mut self) -> Result<bool, Infallible> {
        Ok(self.byte.get() & self.mask == 0)
    }
}
