//! The video timing, as the microcontroller sees it.

use core::ops::RangeInclusive;

use embedded_hal::digital::{ErrorType, InputPin};

use crate::sim::{HalError, Pin};

/// An input that is high during vertical blanking. From
/// [`Mx82c171::start_video`](crate::sim::Mx82c171::start_video).
///
/// With the `async` feature it implements `Wait`, which moves the clock to the awaited moment. A
/// wait for the level that it is at already ends at once, and is never late.
/// Reading it takes no time, so a loop that polls it must delay as well.
#[derive(Clone, Debug)]
pub struct VerticalBlank {
    pin: Pin,
    #[cfg_attr(
        not(feature = "async"),
        expect(dead_code, reason = "only `Wait` waits")
    )]
    lateness_ns: RangeInclusive<u64>,
}

impl VerticalBlank {
    pub(in crate::sim) fn new(pin: Pin) -> Self {
        Self {
            pin,
            lateness_ns: 0..=0,
        }
    }

    /// Ends each async wait late, as when other tasks run first. The time is drawn from `ns`, by
    /// [`Board::set_seed`](crate::sim::Board::set_seed).
    ///
    /// # Panics
    ///
    /// If the range is empty.
    #[must_use]
    pub fn with_lateness_ns(self, ns: RangeInclusive<u64>) -> Self {
        assert!(!ns.is_empty(), "{ns:?} is empty");
        Self {
            lateness_ns: ns,
            ..self
        }
    }
}

impl ErrorType for VerticalBlank {
    type Error = HalError;
}

impl InputPin for VerticalBlank {
    fn is_high(&mut self) -> Result<bool, HalError> {
        self.pin.is_high()
    }

    fn is_low(&mut self) -> Result<bool, HalError> {
        self.pin.is_low()
    }
}

#[cfg(feature = "async")]
mod wait {
    use embedded_hal::digital::{InputPin, PinState};

    use super::{HalError, Pin, VerticalBlank};
    use crate::sim::engine::Signal;
    use crate::sim::hal::pending;

    impl VerticalBlank {
        async fn reach(&mut self, level: PinState) -> Result<(), HalError> {
            if self.pin.level() == Some(level) {
                // Still a HAL call, which counts and can fail.
                return self.pin.is_high().map(drop);
            }
            match level {
                PinState::High => self.pass(|high| u8::from(!high)).await,
                PinState::Low => self.pass(u8::from).await,
            }
        }

        /// Lets as many edges pass as `edges` asks for, given whether the pin is high.
        async fn pass(&self, edges: fn(bool) -> u8) -> Result<(), HalError> {
            let Pin { board, net } = &self.pin;
            pending::call(board, async {
                let mut world = board.world();
                if let Signal::Wave(wave) = world.nets[*net].signal {
                    let edges = 0..edges(world.is_high(*net));
                    let end = edges.fold(world.now, |time, _| wave.next_edge(time));
                    world.advance_to(end);
                }
                world.wake(&self.lateness_ns);
            })
            .await
        }
    }

    impl embedded_hal_async::digital::Wait for VerticalBlank {
        async fn wait_for_high(&mut self) -> Result<(), HalError> {
            self.reach(PinState::High).await
        }

        async fn wait_for_low(&mut self) -> Result<(), HalError> {
            self.reach(PinState::Low).await
        }

        async fn wait_for_rising_edge(&mut self) -> Result<(), HalError> {
            self.pass(|high| 1 + u8::from(high)).await
        }

        async fn wait_for_falling_edge(&mut self) -> Result<(), HalError> {
            self.pass(|high| 1 + u8::from(!high)).await
        }

        async fn wait_for_any_edge(&mut self) -> Result<(), HalError> {
            self.pass(|_| 1).await
        }
    }
}
