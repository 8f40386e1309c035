//! The blocking driver: how it is made, and the calls that need no bus, which the async one shares.

mod checks;
mod frames;

use core::borrow::BorrowMut;

use embedded_hal::digital::{self, OutputPin};
use embedded_hal::pwm::SetDutyCycle;
use embedded_hal::spi::{ErrorType, SpiBus};

use super::oe::pwm::Duty;
use super::oe::{DimError, Light};
use super::scan::plan::Plan;
use super::state::Blanking;
use super::{DimmableOe, DriverState, Error, Led, NoBus, Oe, OePin, OePwm, Part, SwitchedOe};
use crate::{Duration, InputError, NoPin};

/// A driver's result, by the types of its parts.
pub(super) type Outcome<T, SPI, LE, OE> = Result<
    T,
    Error<<SPI as ErrorType>::Error, <LE as digital::ErrorType>::Error, <OE as Oe>::Error>,
>;

/// A chain of `N` MAX6978s, or of up to `N`. The [module's page](super) has the wiring and examples.
///
/// Chip 0 is nearest the microcontroller. The driver keeps the frame, in 2 × `N` bytes, so that it
/// can send it again. `OE` is [`OePin`] or [`OePwm`] around your pin, or [`NoPin`]. Leave `S` out:
/// it differs only in what [`on`](Self::on) returns.
#[derive(Debug)]
pub struct Max6978<SPI, LE, const N: usize, OE = NoPin, S = DriverState<N>> {
    pub(super) spi: SPI,
    pub(super) le: LE,
    pub(super) oe: OE,
    pub(super) state: S,
}

impl<SPI, LE, const N: usize> Max6978<SPI, LE, N> {
    /// Takes the bus and LE, and moves no pin. The frame starts dark. Set the bus to
    /// [`SPI_MODE`](super::SPI_MODE). A chain of no chips fails the build.
    pub const fn new(spi: SPI, le: LE) -> Self {
        Self {
            spi,
            le,
            oe: NoPin,
            state: DriverState::new(),
        }
    }

    /// Adds OE as a pin, which should start high. [`init`](Max6978::init) lowers it.
    pub fn with_oe_pin<P: OutputPin>(self, oe: P) -> Max6978<SPI, LE, N, OePin<P>> {
        self.with_oe(OePin(oe))
    }

    /// Adds OE as a PWM output whose duty is the time that OE is **high** and the LEDs are dark. It
    /// should start at its maximum duty.
    ///
    /// Most timers take a new duty only when their next period starts. So the driver waits one
    /// `period` before any step that depends on a new duty.
    pub fn with_oe_pwm<P: SetDutyCycle>(
        self,
        pwm: P,
        period: Duration,
    ) -> Max6978<SPI, LE, N, OePwm<P>> {
        self.with_oe(OePwm::new(pwm, period, Duty::Dark))
    }

    /// As [`with_oe_pwm`](Self::with_oe_pwm), for an output whose duty is the time that OE is
    /// **low** and the LEDs are lit, as behind an inverting buffer. It should start at a duty of 0.
    pub fn with_inverted_oe_pwm<P: SetDutyCycle>(
        self,
        pwm: P,
        period: Duration,
    ) -> Max6978<SPI, LE, N, OePwm<P>> {
        self.with_oe(OePwm::new(pwm, period, Duty::Lit))
    }

    fn with_oe<OE>(mut self, oe: OE) -> Max6978<SPI, LE, N, OE> {
        self.state.blanking = Blanking::SinceStart;
        Max6978 {
            spi: self.spi,
            le: self.le,
            oe,
            state: self.state,
        }
    }
}

impl<LE, const N: usize> Max6978<NoBus, LE, N> {
    /// A driver that keeps its frame and brightness, and borrows the bus for each call through
    /// [`on`](Max6978::on). It is `Send` if its pins are, so it can be an RTIC resource or live in
    /// a `static`. See [the recipe](super#recipe-a-bus-that-other-devices-share).
    pub const fn without_bus(le: LE) -> Self {
        Self::new(NoBus, le)
    }
}

impl<LE, const N: usize, OE> Max6978<NoBus, LE, N, OE> {
    /// This driver with `bus` attached, for one call or several: `leds.on(&mut spi).write(..)`.
    /// Whatever they change is kept. It moves no pin.
    pub fn on<SPI: SpiBus>(
        &mut self,
        bus: SPI,
    ) -> Max6978<SPI, &mut LE, N, &mut OE, &mut DriverState<N>> {
        self.attach(bus)
    }

    pub(super) fn attach<SPI>(
        &mut self,
        bus: SPI,
    ) -> Max6978<SPI, &mut LE, N, &mut OE, &mut DriverState<N>> {
        // Others have had the bus since the last call.
        self.state.shifted = false;
        Max6978 {
            spi: bus,
            le: &mut self.le,
            oe: &mut self.oe,
            state: &mut self.state,
        }
    }
}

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
    /// Turns all LEDs off, or back on at the brightness that they had. The frame is kept. It needs
    /// OE on a pin or a PWM output.
    ///
    /// It does not wait, so a PWM follows within a period. A frame that is sent meanwhile waits
    /// until the LEDs are dark.
    pub fn set_blanked(&mut self, blanked: bool) -> Outcome<(), SPI, LE, OE>
    where
        OE: SwitchedOe,
    {
        self.state.borrow_mut().blanking = if blanked {
            Blanking::Requested
        } else {
            Blanking::Off
        };
        self.apply_brightness()
    }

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

/// With OE on a PWM output.
impl<SPI: ErrorType, LE: OutputPin, const N: usize, OE: DimmableOe, S: BorrowMut<DriverState<N>>>
    Max6978<SPI, LE, N, OE, S>
{
    /// Lights the LEDs for `brightness` / 255 of the time, to the nearest step of the PWM. Only 0
    /// is dark. It starts at 255. A blanked display stays blanked.
    ///
    /// It does not wait, so the PWM follows within a period. After a decrease the next frame waits
    /// one period, so that it never shows too bright.
    ///
    /// # Errors
    /// [`Error::ZeroMaxDuty`](super::Error::ZeroMaxDuty), as from every call that sets the PWM.
    pub fn set_brightness(&mut self, brightness: u8) -> Outcome<(), SPI, LE, OE> {
        let state = self.state.borrow_mut();
        state.brightness = brightness;
        state.end_start_up_blanking();
        self.apply_brightness()
    }
}
