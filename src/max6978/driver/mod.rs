//! The blocking driver, and the calls without I/O, which the async one shares.

// rustdoc lists the methods in this order, and then those of this file.
mod setup;

mod frames;

mod brightness;

mod checks;

use core::borrow::BorrowMut;

use embedded_hal::digital::{self, OutputPin};
use embedded_hal::spi::ErrorType;

use super::oe::{DimError, Light};
use super::scan::plan::Plan;
use super::{DriverState, Error, Led, Oe, Part};
use crate::{InputError, NoPin};

/// A driver's result, by the types of its parts.
pub(super) type Outcome<T, SPI, LE, OE> = Result<
    T,
    Error<<SPI as ErrorType>::Error, <LE as digital::ErrorType>::Error, <OE as Oe>::Error>,
>;

/// A chain of `N` MAX6978s, or of up to `N`. The [module's page](super) has the wiring and examples.
///
/// | to | call |
/// |---|---|
/// | make the driver | [`new`](Self::new), or [`without_bus`](Self::without_bus) on a shared bus |
/// | start up | [`init`](Self::init) |
/// | show a picture | [`write`](Self::write) |
/// | keep it lit while it does not change | [`keep_alive`](Self::keep_alive) |
/// | dim it | [`with_oe_pwm`](Self::with_oe_pwm), and then [`set_brightness`](Self::set_brightness) |
/// | find dead LEDs | [`find_open_leds`](Self::find_open_leds) |
///
/// Chip 0 is nearest the microcontroller. The driver keeps the frame, in 2 × `N` bytes, so that it
/// can send it again. `OE` is [`OePin`](super::OePin) or [`OePwm`](super::OePwm) around your pin, or
/// [`NoPin`]. When you name the type, leave `S` out: only the result of [`on`](Self::on) has another.
#[derive(Debug)]
pub struct Max6978<SPI, LE, const N: usize, OE = NoPin, S = DriverState<N>> {
    pub(super) spi: SPI,
    pub(super) le: LE,
    pub(super) oe: OE,
    pub(super) state: S,
}

/// What the driver remembers.
impl<SPI, LE, const N: usize, OE, S: BorrowMut<DriverState<N>>> Max6978<SPI, LE, N, OE, S> {
    /// How many chips the driver expects.
    #[must_use]
    pub fn length(&self) -> usize {
        self.state.borrow().length()
    }

    /// The frame that was last asked for. Bytes past the end of a shorter chain are 0.
    #[must_use]
    pub fn frame(&self) -> [u8; N] {
        core::array::from_fn(|index| self.state.borrow().byte(index))
    }

    /// Whether `led` is on in that frame.
    ///
    /// # Errors
    /// The chain has no such LED.
    pub fn is_lit(&self, led: Led) -> Result<bool, InputError> {
        self.state.borrow().is_lit(led)
    }
}

impl<SPI: ErrorType, LE: OutputPin, const N: usize, OE: Oe, S: BorrowMut<DriverState<N>>>
    Max6978<SPI, LE, N, OE, S>
{
    pub(super) fn apply_brightness(&mut self) -> Outcome<(), SPI, LE, OE> {
        let brightness = self.state.borrow().light();
        self.oe.dim(brightness).map_err(DimError::widen)
    }

    /// Uses up any shifted frame. Returns the brightness to wait for, if a PWM may still be brighter.
    #[inline]
    pub(super) fn begin_latch(&mut self) -> Option<u8> {
        self.state.borrow_mut().shifted = false;
        let brightness = self.state.borrow().light_limit();
        self.oe.may_exceed(brightness).then_some(brightness)
    }

    pub(super) fn scan_plan(&mut self, outputs: Option<&[u8; N]>) -> Plan {
        let state = self.state.borrow();
        Plan::for_scan(state, outputs, self.oe.is_slow_to_scan(state.light()))
    }
}

/// Other parts and lengths, and giving the pins back.
impl<SPI, LE, const N: usize, OE> Max6978<SPI, LE, N, OE> {
    /// Drives another [`Part`] of the family. `N` counts bytes, so two for each 16-output chip.
    ///
    /// # Errors
    /// For a 16-output part, [`InputError::HalfAChip`] if `N` is odd, or
    /// [`InputError::ChainLength`] if the length that was set does not fit.
    pub const fn set_part(&mut self, part: Part) -> Result<(), InputError> {
        self.state.set_part(part)
    }

    /// Drives a chain of `chips`, with `N` as its capacity. Chips that this adds start dark. See
    /// [the recipe](super#recipe-a-chain-of-unknown-length).
    ///
    /// # Errors
    /// [`InputError::ChainLength`] for no chips, or for more than `N` bytes of them.
    pub const fn set_length(&mut self, chips: usize) -> Result<(), InputError> {
        self.state.set_length(chips)
    }

    /// Gives back the bus, LE and OE.
    pub fn release(self) -> (SPI, LE, OE) {
        (self.spi, self.le, self.oe)
    }
}
