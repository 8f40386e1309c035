//! The async driver, which wraps the blocking one.

// rustdoc lists the methods in this order, and then those of this file.
mod setup;

mod frames;

mod brightness;

mod checks;

use core::borrow::BorrowMut;

use super::{DriverState, Led, Max6978, Part};
use crate::{InputError, NoPin};

/// A chain of `N` MAX6978s on an async bus. The [module's page](super) has the wiring, and says
/// [what a dropped future leaves](super#after-an-error-or-a-cancellation).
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
/// ```
/// # #[cfg(feature = "sim")] embassy_futures::block_on(async {
/// use display_chips::max6978::Max6978Async;
/// # let board = display_chips::sim::Board::new();
/// # let chips = display_chips::sim::Max6978::new(&board, 2);
/// # chips.tie_oe_low();
/// # let (spi, le, mut delay) = (chips.spi_bus(), chips.le(), board.delay());
///
/// let mut leds = Max6978Async::new(spi, le);
/// leds.init(&mut delay).await?;
/// leds.write(&[0x01, 0x80], &mut delay).await?;
/// assert!(leds.find_open_leds(&mut delay).await?.is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap();
/// ```
///
/// With OE on a PWM output, some calls wait for a whole period. Pass a timer as the delay then,
/// because a [`CycleDelay`](crate::CycleDelay) would keep other tasks from running.
#[derive(Debug)]
pub struct Max6978Async<SPI, LE, const N: usize, OE = NoPin, S = DriverState<N>>(
    Max6978<SPI, LE, N, OE, S>,
);

/// What the driver remembers.
impl<SPI, LE, const N: usize, OE, S: BorrowMut<DriverState<N>>> Max6978Async<SPI, LE, N, OE, S> {
    /// How many chips the driver expects.
    #[must_use]
    pub fn length(&self) -> usize {
        self.0.length()
    }

    /// The frame that was last asked for. Bytes past the end of a shorter chain are 0.
    #[must_use]
    pub fn frame(&self) -> [u8; N] {
        self.0.frame()
    }

    /// Whether `led` is on in that frame. It is an error if the chain has no such LED.
    pub fn is_lit(&self, led: Led) -> Result<bool, InputError> {
        self.0.is_lit(led)
    }
}

/// Other parts and lengths, and giving the pins back.
impl<SPI, LE, const N: usize, OE> Max6978Async<SPI, LE, N, OE> {
    /// Drives another [`Part`] of the family. `N` counts bytes, so a 16-output chip counts as two.
    /// See [`Max6978::set_part`].
    pub const fn set_part(&mut self, part: Part) -> Result<(), InputError> {
        self.0.set_part(part)
    }

    /// Drives a chain of `chips`, with `N` as its capacity. See [`Max6978::set_length`].
    pub const fn set_length(&mut self, chips: usize) -> Result<(), InputError> {
        self.0.set_length(chips)
    }

    /// Gives back the bus, LE and OE.
    pub fn release(self) -> (SPI, LE, OE) {
        self.0.release()
    }
}
