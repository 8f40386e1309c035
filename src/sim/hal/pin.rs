//! A GPIO pin.

use embedded_hal::digital::{ErrorType, InputPin, OutputPin, PinState};

use crate::mx82c171::DataPin;
use crate::sim::engine::NetId;
use crate::sim::{Board, HalError};

/// The microcontroller's pin on one line of a chip.
///
/// A control line starts at its idle level, and goes back there when the pin floats, as if it had a
/// pull resistor. The MX82C171's data lines have none: while they float, they read as the level
/// that they had last.
#[derive(Clone, Debug)]
pub struct Pin {
    pub(super) board: Board,
    pub(super) net: NetId,
}

impl Pin {
    pub(in crate::sim) fn new(board: &Board, net: NetId) -> Self {
        Self {
            board: board.clone(),
            net,
        }
    }

    /// The line's level, or `None` if it floats or is undefined.
    ///
    /// This is for the test to look at, and is not a HAL call: it cannot fail or break a rule, and
    /// it sees a chip's output without the propagation delay.
    #[must_use]
    pub fn level(&self) -> Option<PinState> {
        self.board.world().level(self.net).map(PinState::from)
    }

    /// Shorts the line to a level, whatever drives it. `None` removes the short.
    pub fn set_stuck(&self, level: Option<PinState>) {
        self.board.world().stick(self.net, level.map(Into::into));
    }
}

impl ErrorType for Pin {
    type Error = HalError;
}

impl DataPin for Pin {
    fn drive(&mut self, state: PinState) -> Result<(), HalError> {
        self.board
            .pin_call(|world| world.drive(self.net, Some(state.into())))
    }

    fn float(&mut self) -> Result<(), HalError> {
        self.board.pin_call(|world| world.drive(self.net, None))
    }

    fn sample(&mut self) -> Result<PinState, HalError> {
        self.is_high().map(PinState::from)
    }
}

impl OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), HalError> {
        self.drive(PinState::Low)
    }

    fn set_high(&mut self) -> Result<(), HalError> {
        self.drive(PinState::High)
    }
}

impl InputPin for Pin {
    fn is_high(&mut self) -> Result<bool, HalError> {
        self.board.pin_call(|world| world.sample(self.net))
    }

    fn is_low(&mut self) -> Result<bool, HalError> {
        self.is_high().map(|high| !high)
    }
}
