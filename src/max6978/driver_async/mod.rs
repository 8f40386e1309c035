//! The async driver: how it is made, and the calls that need no bus.

mod checks;
mod frames;

use core::borrow::BorrowMut;

use embedded_hal::digital::OutputPin;
use embedded_hal::pwm::SetDutyCycle;
use embedded_hal_async::spi::{ErrorType, SpiBus};

use super::error::Outcome;
use super::oe::DimError;
use super::oe_pwm::Duty;
use super::{DriverState, Led, NoBus, Oe, OePin, OePwm, Part, SwitchedOe};
use crate::{Duration, InputError, NoPin};

#[cfg(doc)]
use super::Max6978;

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
pub struct Max6978Async<SPI, LE, const N: usize, OE = NoPin, S = DriverState<N>> {
    spi: SPI,
    le: LE,
    oe: OE,
    state: S,
}

impl<SPI, LE, const N: usize> Max6978Async<SPI, LE, N> {
    /// See [`Max6978::new`].
    pub const fn new(spi: SPI, le: LE) -> Self {
        Self {
            spi,
            le,
            oe: NoPin,
            state: DriverState::new(),
        }
    }

    /// See [`Max6978::with_oe_pin`].
    pub fn with_oe_pin<P: OutputPin>(self, oe: P) -> Max6978Async<SPI, LE, N, OePin<P>> {
        self.with_oe(OePin(oe))
    }

    /// See [`Max6978::with_oe_pwm`].
    pub fn with_oe_pwm<P: SetDutyCycle>(
        self,
        pwm: P,
        period: Duration,
    ) -> Max6978Async<SPI, LE, N, OePwm<P>> {
        self.with_oe(OePwm::new(pwm, period, Duty::Dark))
    }

    /// See [`Max6978::with_inverted_oe_pwm`].
    pub fn with_inverted_oe_pwm<P: SetDutyCycle>(
        self,
        pwm: P,
        period: Duration,
    ) -> Max6978Async<SPI, LE, N, OePwm<P>> {
        self.with_oe(OePwm::new(pwm, period, Duty::Lit))
    }

    fn with_oe<OE>(self, oe: OE) -> Max6978Async<SPI, LE, N, OE> {
        Max6978Async {
            spi: self.spi,
            le: self.le,
            oe,
            state: self.state,
        }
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
        // Others have had the bus since the last call.
        self.state.shifted = false;
        Max6978Async {
            spi: bus,
            le: &mut self.le,
            oe: &mut self.oe,
            state: &mut self.state,
        }
    }
}

impl<SPI, LE, const N: usize, OE> Max6978Async<SPI, LE, N, OE> {
    /// See [`Max6978::set_part`].
    pub const fn set_part(&mut self, part: Part) -> Result<(), InputError> {
        self.state.set_part(part)
    }

    /// See [`Max6978::set_length`].
    pub const fn set_length(&mut self, chips: usize) -> Result<(), InputError> {
        self.state.set_length(chips)
    }

    /// See [`Max6978::release`].
    pub fn release(self) -> (SPI, LE, OE) {
        (self.spi, self.le, self.oe)
    }
}

impl<SPI, LE, const N: usize, OE, S: BorrowMut<DriverState<N>>> Max6978Async<SPI, LE, N, OE, S> {
    /// See [`Max6978::length`].
    #[must_use]
    pub fn length(&self) -> usize {
        self.state.borrow().length()
    }

    /// See [`Max6978::frame`].
    #[must_use]
    pub fn frame(&self) -> [u8; N] {
        core::array::from_fn(|index| self.state.borrow().byte(index))
    }

    /// See [`Max6978::is_lit`].
    pub fn is_lit(&self, led: Led) -> Result<bool, InputError> {
        self.state.borrow().is_lit(led)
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
        self.state.borrow_mut().blanked = blanked;
        self.apply_brightness()
    }

    fn apply_brightness(&mut self) -> Outcome<(), SPI, LE, OE> {
        let brightness = self.state.borrow().light();
        self.oe.dim(brightness).map_err(DimError::widen)
    }
}

/// With OE on a PWM output.
impl<SPI: ErrorType, LE: OutputPin, const N: usize, P: SetDutyCycle>
    Max6978Async<SPI, LE, N, OePwm<P>>
{
    /// Dims the LEDs. See [`Max6978::set_brightness`].
    pub fn set_brightness(&mut self, brightness: u8) -> Outcome<(), SPI, LE, OePwm<P>> {
        self.state.brightness = brightness;
        self.apply_brightness()
    }
}
