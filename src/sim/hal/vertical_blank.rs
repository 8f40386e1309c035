//! The video timing, as the microcontroller sees it.

use embedded_hal::digital::{ErrorType, InputPin};

use crate::sim::{HalError, Pin};

/// An input that is high during vertical blanking. From
/// [`Mx82c171::start_video`](crate::sim::Mx82c171::start_video).
///
/// With the `async` feature it implements `Wait`, which moves the clock to the awaited moment.
/// Reading it takes no time, so a loop that polls it must delay as well.
#[derive(Clone, Debug)]
pub struct VerticalBlank {
    pin: Pin,
}

impl VerticalBlank {
    pub(in crate::sim) fn new(pin: Pin) -> Self {
        Self { pin }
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
    use super::{HalError, Pin, VerticalBlank};
    use crate::sim::engine::Signal;
    use crate::sim::hal::pending;

    impl VerticalBlank {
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
            })
            .await
        }
    }

    impl embedded_hal_async::digital::Wait for VerticalBlank {
        async fn wait_for_high(&mut self) -> Result<(), HalError> {
            self.pass(|high| u8::from(!high)).await
        }

        async fn wait_for_low(&mut self) -> Result<(), HalError> {
            self.pass(u8::from).await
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
