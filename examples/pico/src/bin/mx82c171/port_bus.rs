//! The MX82C171's bus on twelve neighbouring pins, which one store moves together.

use core::convert::Infallible;

use display_chips::Duration;
use display_chips::mx82c171::{Bus, ReadBus, Register, SETUP_TIME, STROBE_TIME};
use embedded_hal::delay::DelayNs;
use rp2040_hal::gpio::{DynPinId, FunctionSioInput, FunctionSioOutput, Pin, PullDown, PullNone};
use rp2040_hal::pac::{SIO, sio};

// Bit n is GPn.
const DATA: u32 = 0xFF;
const SELECT_SHIFT: u32 = 8;
const SELECT: u32 = 0b11 << SELECT_SHIFT;
const NOT_WR: u32 = 1 << 10;
const NOT_RD: u32 = 1 << 11;

/// For the level shifter, and the two cycles that the RP2040 takes to synchronise an input.
const INPUT_LAG: Duration = Duration::from_nanos(30);

type DataPins = [Pin<DynPinId, FunctionSioInput, PullNone>; 8];
type ControlPins = [Pin<DynPinId, FunctionSioOutput, PullDown>; 4];

pub struct PortBus {
    port: &'static sio::RegisterBlock,
    /// Held so that no other code can move them.
    _pins: (DataPins, ControlPins),
}

impl PortBus {
    /// Takes GP0 to GP7 as D0 to D7, and GP8 to GP11 as RS0, RS1, notWR and notRD.
    pub fn new(data: DataPins, control: ControlPins) -> Self {
        let numbers = data.iter().map(Pin::id).chain(control.iter().map(Pin::id));
        defmt::assert!(
            numbers.map(|id| id.num).eq(0..12),
            "the bus needs GP0 to GP11, in order"
        );
        Self {
            // SAFETY: only the atomic set, clear and XOR registers are written, and only for the
            // pins above.
            port: unsafe { &*SIO::ptr() },
            _pins: (data, control),
        }
    }

    /// Sets the pins in `mask` to `levels`, and leaves the others alone.
    fn put(&mut self, mask: u32, levels: u32) {
        let changes = (self.port.gpio_out().read().bits() ^ levels) & mask;
        // SAFETY: every bit pattern is valid.
        self.port
            .gpio_out_xor()
            .write(|w| unsafe { w.bits(changes) });
    }
}

impl Bus for PortBus {
    type Error = Infallible;
    const LEAD_TIME: Duration = SETUP_TIME;

    fn write(
        &mut self,
        register: Register,
        value: u8,
        delay: &mut impl DelayNs,
    ) -> Result<(), Infallible> {
        self.put(SELECT | DATA, select(register) | u32::from(value));
        // SAFETY: every bit pattern is valid.
        self.port.gpio_oe_set().write(|w| unsafe { w.bits(DATA) });
        delay.delay_ns(SETUP_TIME.nanos());
        self.put(NOT_WR, 0);
        delay.delay_ns(STROBE_TIME.nanos());
        self.put(NOT_WR, NOT_WR);
        Ok(())
    }
}

impl ReadBus for PortBus {
    fn read(&mut self, register: Register, delay: &mut impl DelayNs) -> Result<u8, Infallible> {
        // SAFETY: every bit pattern is valid.
        self.port.gpio_oe_clr().write(|w| unsafe { w.bits(DATA) });
        self.put(SELECT, select(register));
        delay.delay_ns(SETUP_TIME.nanos());
        self.put(NOT_RD, 0);
        delay.delay_ns(STROBE_TIME.nanos() + INPUT_LAG.nanos());
        let [value, ..] = self.port.gpio_in().read().bits().to_le_bytes();
        self.put(NOT_RD, NOT_RD);
        Ok(value)
    }
}

fn select(register: Register) -> u32 {
    u32::from(register.bits()) << SELECT_SHIFT
}
