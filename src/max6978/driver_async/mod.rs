//! The async driver: how it is made, and the calls that need no bus.

mod checks;
mod frames;

use core::borrow::BorrowMut;

use embedded_hal::digital::OutputPin;
use embedded_hal::pwm::SetDutyCycle;
use embedded_hal_async::spi::{ErrorType, SpiBus};

use super::driver::Outcome;
use super::{DimmableOe, DriverState, Led, Max6978, NoBus, Oe, OePin, OePwm, Part, SwitchedOe};
use crate::{Duration, InputError, NoPin};

/// The async form of [`Max6978`]. See [what a dropped future
/// leaves](super#after-an-error-or-a-cancellation).
///
/// ```
/// # #[cfg(feature = "sim")] embassy_futures::block_on(async {
/// use display_chips::max6978::Max6978Async;
/// # let board = display_chips::sim::Board::new();
/// # let chips = display_chips::sim::Max6978::new(&board, 2);
/// # chips.tie_oe_low();
/// # let (spi, le, mut delay) = (chips.spi_bus(), chips.le(), board.delay());
///
/// let mut leds = Max6978Async::new(spi, le);
/// leds.write(&[0x01, 0x80], &mut delay).await?;
/// assert!(leds.find_open_leds(&mut delay).await?.is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap();
/// ```
#[derive(Debug)]
pub struct Max6978Async<SPI, LE, const N: usize, OE = NoPin, S = DriverState<N>>(
    Max6978<SPI, LE, N, OE, S>,
);

impl<SPI, LE, const N: usize> Max6978Async<SPI, LE, N> {
    /// See [`Max6978::new`].
    pub const fn new(spi: SPI, le: LE) -> Self {
        Self(Max6978::new(spi, le))
    }

    /// See [`Max6978::with_oe_pin`].
    pub fn with_oe_pin<P: OutputPin>(self, oe: P) -> Max6978Async<SPI, LE, N, OePin<P>> {
        Max6978Async(self.0.with_oe_pin(oe))
    }

    /// See [`Max6978::with_oe_pwm`].
    pub fn with_oe_pwm<P: SetDutyCycle>(
        self,
        pwm: P,
        period: Duration,
    ) -> Max6978Async<SPI, LE, N, OePwm<P>> {
        Max6978Async(self.0.with_oe_pwm(pwm, period))
    }

    /// See [`Max6978::with_inverted_oe_pwm`].
    pub fn with_inverted_oe_pwm<P: SetDutyCycle>(
        self,
        pwm: P,
        period: Duration,
    ) -> Max6978Async<SPI, LE, N, OePwm<P>> {
        Max6978Async(self.0.with_inverted_oe_pwm(pwm, period))
    }
}

impl<LE, const N: usize> Max6978Async<NoBus, LE, N> {
    /// A driver that borrows its bus. See [`Max6978::without_bus`].
    pub const fn without_bus(le: LE) -> Self {
        Self::new(NoBus, le)
    }
}

impl<LE, const N: usize, OE> Max6978Async<NoBus, LE, N, OE> {
    /// Attaches a bus. See [`Max6978::on`].
    pub fn on<SPI: SpiBus>(
        &mut self,
        bus: SPI,
    ) -> Max6978Async<SPI, &mut LE, N, &mut OE, &mut DriverState<N>> {
        Max6978Async(self.0.attach(bus))
    }
}

impl<SPI, LE, const N: usize, OE> Max6978Async<SPI, LE, N, OE> {
    /// See [`Max6978::set_part`].
    pub const fn set_part(&mut self, part: Part) -> Result<(), InputError> {
        self.0.set_part(part)
    }

    /// See [`Max6978::set_length`].
    pub const fn set_length(&mut self, chips: usize) -> Result<(), InputError> {
        self.0.set_length(chips)
    }

    /// See [`Max6978::release`].
    pub fn release(self) -> (SPI, LE, OE) {
        self.0.release()
    }
}

impl<SPI, LE, const N: usize, OE, S: BorrowMut<DriverState<N>>> Max6978Async<SPI, LE, N, OE, S> {
    /// See [`Max6978::length`].
    #[must_use]
    pub fn length(&self) -> usize {
        self.0.length()
    }

    /// See [`Max6978::frame`].
    #[must_use]
    pub fn frame(&self) -> [u8; N] {
        self.0.frame()
    }

    /// See [`Max6978::is_lit`].
    pub fn is_lit(&self, led: Led) -> Result<bool, InputError> {
        self.0.is_lit(led)
    }
}

impl<SPI: ErrorType, LE: OutputPin, const N: usize, OE: Oe, S: BorrowMut<DriverState<N>>>
    Max6978Async<SPI, LE, N, OE, S>
{
    /// Turns all LEDs off or on. See [`Max6978::set_blanked`].
    pub fn set_blanked(&mut self, blanked: bool) -> Outcome<(), SPI, LE, OE>
    where
        OE: SwitchedOe,
    {
        self.0.set_blanked(blanked)
    }
}

/// With OE on a PWM output.
impl<SPI: ErrorType, LE: OutputPin, const N: usize, OE: DimmableOe, S: BorrowMut<DriverState<N>>>
    Max6978Async<SPI, LE, N, OE, S>
{
    /// Dims the LEDs. See [`Max6978::set_brightness`].
    pub fn set_brightness(&mut self, brightness: u8) -> Outcome<(), SPI, LE, OE> {
        self.0.set_brightness(brightness)
    }
}
