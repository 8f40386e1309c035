//! Dimming and blanking, which need no bus.

use core::borrow::BorrowMut;

use embedded_hal::digital::OutputPin;
use embedded_hal::spi::ErrorType;

use super::Max6978;
use crate::max6978::driver::Outcome;
use crate::max6978::state::Blanking;
use crate::max6978::{DimmableOe, DriverState, Oe, SwitchedOe};

/// Dimming, with OE on a PWM output.
impl<SPI: ErrorType, LE: OutputPin, const N: usize, OE: DimmableOe, S: BorrowMut<DriverState<N>>>
    Max6978<SPI, LE, N, OE, S>
{
    /// Lights the LEDs for `brightness` / 255 of the time, to the nearest step of the PWM. Only 0
    /// is dark. It starts at 255. After `set_blanked(true)`, the LEDs stay dark.
    ///
    /// **Call [`init`](Self::init) first.** Before it, this lights whatever the chips hold, which after
    /// a restart is the old picture.
    ///
    /// It does not wait, so the PWM follows within a period. After a decrease the next frame waits
    /// one period, so that it never shows too bright.
    ///
    /// It uses no bus. On a driver that has none, [`Error::widen`](crate::max6978::Error::widen)
    /// converts its error to the type that `write` returns.
    ///
    /// # Errors
    /// [`Error::ZeroMaxDuty`](crate::max6978::Error::ZeroMaxDuty), as from every call that sets the PWM.
    pub fn set_brightness(&mut self, brightness: u8) -> Outcome<(), SPI, LE, OE> {
        let state = self.state.borrow_mut();
        state.brightness = brightness;
        state.end_start_up_blanking();
        self.apply_brightness()
    }
}

/// Blanking, with OE on a pin or a PWM output.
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
}
