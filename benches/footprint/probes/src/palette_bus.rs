//! Three ways to the MX82C171, with D0 to D7 on GPIO 0 to 7, RS0 and RS1 on 8 and 9, and notWR on 10.

#[path = "../../../../examples/pico/src/port_bus.rs"]
mod port_bus;

use core::convert::Infallible;

use display_chips::Duration;
use display_chips::mx82c171::{Bus, GpioBus, Register, SETUP_TIME, STROBE_TIME};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use crate::hal::{GPIO_OUT, Pin};

pub const NOT_WR: u32 = 1 << 10;

#[inline(always)]
fn lines(register: Register, value: u8) -> u32 {
    (u32::from(register.bits()) << 8) | u32::from(value)
}

/// The whole port, timed by a delay that never ends early.
pub struct Port;

impl Bus for Port {
    type Error = Infallible;
    const LEAD_TIME: Duration = SETUP_TIME;

    #[inline(always)]
    fn write(
        &mut self,
        register: Register,
        value: u8,
        delay: &mut impl DelayNs,
    ) -> Result<(), Infallible> {
        GPIO_OUT.write(lines(register, value) | NOT_WR);
        delay.delay_ns(SETUP_TIME.nanos());
        Pin::<10>.set_low()?;
        delay.delay_ns(STROBE_TIME.nanos());
        Pin::<10>.set_high()
    }

    #[inline(always)]
    fn wait_at_least(time: Duration, delay: &mut impl DelayNs) {
        delay.delay_ns(time.nanos());
    }
}

/// The bus of the Pico examples, from the very file that they use.
pub fn pico() -> impl Bus {
    // SAFETY: the probe sets up GPIO 0 to 10 before its first write, and never reads.
    unsafe { port_bus::PortBus::steal() }
}

/// Eleven `OutputPin`s.
pub fn pins() -> impl Bus {
    let data = (
        Pin::<0>, Pin::<1>, Pin::<2>, Pin::<3>, Pin::<4>, Pin::<5>, Pin::<6>, Pin::<7>,
    );
    GpioBus::new(data, (Pin::<8>, Pin::<9>), Pin::<10>)
}
