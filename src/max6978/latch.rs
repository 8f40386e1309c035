//! One frame on the wire, for the blocking and the async driver alike.

/// Runs `$leds.spi.$shift($bytes)`, and latches the result. The async driver passes `await` last.
///
/// This is a macro, not a list of steps, because it is the hot path and must compile to straight code.
macro_rules! shift_and_latch {
    ($leds:ident, $shift:ident($bytes:expr), $delay:ident $(, $await:tt)?) => {{
        use embedded_hal::digital::PinState;
        use $crate::max6978::{Error, LE_PULSE_TIME, LE_SETUP_TIME};

        // While LE is high the LEDs follow every shifted bit, and a fault may have left it so.
        $leds.le.set_low().map_err(Error::Le)?;
        let shifted = $leds.spi.$shift($bytes)$(.$await)?;
        // Also after an error, or queued bytes could leave under another device's chip select.
        shifted.and($leds.spi.flush()$(.$await)?).map_err(Error::Spi)?;
        $delay.delay_ns(LE_SETUP_TIME.nanos())$(.$await)?;
        let pulse = $crate::pin::Pulse::start(&mut $leds.le, PinState::High);
        $delay.delay_ns(LE_PULSE_TIME.nanos())$(.$await)?;
        pulse.end().map_err(Error::Le)
    }};
}

pub(super) use shift_and_latch;
