//! What the commands need of a microcontroller.

use display_chips::Voltage;
use display_chips::mx82c171::DataPin;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiBus;

use crate::reply::{Outcome, hal_failed};

/// The types of a HAL.
pub trait Hal {
    /// A pin that starts as an input, and becomes an output whenever it is set.
    type Pin: DataPin + OutputPin;
    /// Mode 0 at about 1 MHz. It must not drive its pins before its first use.
    type Spi: SpiBus;
    /// The input that the optional divider goes to.
    type Adc: Adc;
    /// A delay with ticks of 1 µs or less.
    type Delay: DelayNs;
}

/// One input of an analog-to-digital converter.
pub trait Adc {
    /// The voltage on the pin, which is a sixth of the output's, unless the conversion failed.
    fn read(&mut self) -> Option<Voltage>;
}

/// The wires to the chip. Some pins serve two chips, as in the Pico examples. There is no pin for
/// the EL920x's programming switch, so no command can write its EEPROM.
pub struct Board<H: Hal> {
    /// The bus of the gamma chips and the MAX6978.
    pub spi: H::Spi,
    /// ENA of the gamma chips, or LE of the MAX6978.
    pub ena_or_le: H::Pin,
    /// RESET of the EL5625, or OE of the MAX6978.
    pub reset_or_oe: H::Pin,
    /// D0 to D7 of the MX82C171.
    pub data: [H::Pin; 8],
    /// RS0 of the MX82C171.
    pub rs0: H::Pin,
    /// RS1 of the MX82C171.
    pub rs1: H::Pin,
    /// notWR of the MX82C171, or one of the two pins that drive the EL920x's CTL.
    pub not_wr_or_ctl_a: H::Pin,
    /// notRD of the MX82C171, or the other pin that drives CTL.
    pub not_rd_or_ctl_b: H::Pin,
    /// CE of the EL920x.
    pub ce: H::Pin,
    /// Only `test OUTPUT` reads it.
    pub adc: H::Adc,
    /// Makes every wait.
    pub delay: H::Delay,
}

impl<H: Hal> Board<H> {
    /// Leaves each pin to its pull resistor.
    pub(crate) fn float_pins(&mut self) -> Outcome {
        // The EL920x must have seen CE fall before CTL leaves its rest level.
        self.delay.delay_us(100);
        let controls = [
            &mut self.ce,
            &mut self.reset_or_oe,
            &mut self.ena_or_le,
            &mut self.not_wr_or_ctl_a,
            &mut self.not_rd_or_ctl_b,
            &mut self.rs0,
            &mut self.rs1,
        ];
        let mut pins = controls.into_iter().chain(&mut self.data);
        pins.try_for_each(|pin| pin.float().map_err(hal_failed))
    }
}
