//! One frame on the wire, for the blocking and the async driver alike.
//!
//! These are macros, not lists of steps, because they are the hot path and must compile to straight
//! code. The async driver passes `await` last.

/// Runs `$leds.spi.$shift($bytes)` with LE low, until the last bit is out.
macro_rules! shift {
    ($leds:expr, $shift:ident($bytes:expr) $(, $await:tt)?) => {{
        use $crate::max6978::Error;

        // While LE is high the LEDs follow every shifted bit, and a fault may have left it so.
        $leds.le.set_low().map_err(Error::Le)?;
        let shifted = $leds.spi.$shift($bytes)$(.$await)?;
        // Also after an error, or queued bytes could leave under another device's chip select.
        shifted.and($leds.spi.flush()$(.$await)?).map_err(Error::Spi)?;
    }};
}

/// Pulses LE, which moves the shifted frame to the outputs.
macro_rules! pulse_le {
    ($leds:expr, $delay:ident $(, $await:tt)?) => {{
        use embedded_hal::digital::PinState;
        use $crate::max6978::{Error, LE_PULSE_TIME, LE_SETUP_TIME};

        $delay.delay_ns(LE_SETUP_TIME.nanos())$(.$await)?;
        let pulse = $crate::pin::Pulse::start(&mut $leds.le, PinState::High);
        $delay.delay_ns(LE_PULSE_TIME.nanos())$(.$await)?;
        pulse.end().map_err(Error::Le)
    }};
}

pub(crate) use {pulse_le, shift};
