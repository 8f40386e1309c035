//! A pin that changes direction.

use embedded_hal::digital::{ErrorType, PinState};

/// One line of the data bus, on a board that reads the DAC through GPIO pins.
///
/// embedded-hal has no trait for a pin that changes direction. Implement this on a wrapper around
/// your HAL's flexible pin.
pub trait DataPin: ErrorType {
    /// Makes the pin an output at `state`.
    fn drive(&mut self, state: PinState) -> Result<(), Self::Error>;

    /// Makes the pin an input, so that the DAC may drive the line.
    fn float(&mut self) -> Result<(), Self::Error>;

    /// Reads the line. It is only called after [`float`](Self::float).
    fn sample(&mut self) -> Result<PinState, Self::Error>;
}
