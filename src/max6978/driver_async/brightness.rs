//! Dimming and blanking, which need no bus.

use core::borrow::BorrowMut;

use embedded_hal::digital::OutputPin;
use embedded_hal::spi::ErrorType;

use super::Max6978Async;
use crate::max6978::driver::Outcome;
use crate::max6978::{DimmableOe, DriverState, Oe, SwitchedOe};

#[cfg(doc)]
use crate::max6978::Max6978;

/// Dimming, with OE on a PWM output.
impl<SPI: ErrorType, LE: OutputPin, const N: usize, OE: DimmableOe, S: BorrowMut<DriverState<N>>>
    Max6978Async<SPI, LE, N, OE, S>
{
    /// Lights the LEDs for `brightness` / 255 of the time. It does not wait, and uses no bus. See
    /// [`Max6978::set_brightness`].
    pub fn set_brightness(&mut self, brightness: u8) -> Outcome<(), SPI, LE, OE> {
        self.0.set_brightness(brightness)
    }
}

/// Blanking, with OE on a pin or a PWM output.
impl<SPI: ErrorType, LE: OutputPin, const N: usize, OE: Oe, S: BorrowMut<DriverState<N>>>
    Max6978Async<SPI, LE, N, OE, S>
{
    /// Turns all LEDs off, or back on at the brightness that they had. It does not wait, and uses no
    /// bus. See [`Max6978::set_blanked`].
    pub fn set_blanked(&mut self, blanked: bool) -> Outcome<(), SPI, LE, OE>
    where
        OE: SwitchedOe,
    {
        self.0.set_blanked(blanked)
    }
}
