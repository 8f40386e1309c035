//! Sets up the pins of a [`PortBus`] with rp2040-hal.

use embedded_hal::digital::PinState::{High, Low};
use rp2040_hal::gpio::{FunctionNull, Pin, PullDown, bank0};

use crate::PortBus;

/// A pin as it is after a reset.
type Unused<ID> = Pin<ID, FunctionNull, PullDown>;

type BusPins = (
    Unused<bank0::Gpio0>,
    Unused<bank0::Gpio1>,
    Unused<bank0::Gpio2>,
    Unused<bank0::Gpio3>,
    Unused<bank0::Gpio4>,
    Unused<bank0::Gpio5>,
    Unused<bank0::Gpio6>,
    Unused<bank0::Gpio7>,
    Unused<bank0::Gpio8>,
    Unused<bank0::Gpio9>,
    Unused<bank0::Gpio10>,
    Unused<bank0::Gpio11>,
);

impl PortBus {
    /// Takes GP0 to GP11 for good.
    pub fn new(pins: BusPins) -> Self {
        let (d0, d1, d2, d3, d4, d5, d6, d7, rs0, rs1, not_wr, not_rd) = pins;
        // A pin keeps its mode when it is dropped.
        not_wr.into_push_pull_output_in_state(High);
        not_rd.into_push_pull_output_in_state(High);
        rs0.into_push_pull_output_in_state(Low);
        rs1.into_push_pull_output_in_state(Low);
        d0.into_floating_input();
        d1.into_floating_input();
        d2.into_floating_input();
        d3.into_floating_input();
        d4.into_floating_input();
        d5.into_floating_input();
        d6.into_floating_input();
        d7.into_floating_input();
        // SAFETY: the pins are set up as `steal` asks, and no other code can get them.
        unsafe { Self::steal() }
    }
}
