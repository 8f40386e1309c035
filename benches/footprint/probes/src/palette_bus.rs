//! Three ways to the MX82C171, with D0 to D7 on GPIO 0 to 7, RS0 and RS1 on 8 and 9, and notWR on 10.

use core::arch::asm;
use core::convert::Infallible;

use display_chips::Duration;
use display_chips::mx82c171::{Bus, GpioBus, Register, SETUP_TIME, STROBE_TIME};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use crate::hal::{CYCLE_NANOS, GPIO_OUT, Pin};

pub const NOT_WR: u32 = 1 << 10;

#[inline(always)]
fn lines(register: Register, value: u8) -> u32 {
    (u32::from(register.bits()) << 8) | u32::from(value)
}

/// The whole port, timed by the delay.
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
}

/// The whole port, with the access counted out in single cycles.
pub struct CountedPort;

impl Bus for CountedPort {
    type Error = Infallible;
    /// The first three instructions.
    const LEAD_TIME: Duration = Duration::from_nanos(3 * CYCLE_NANOS);

    #[inline(always)]
    fn write(
        &mut self,
        register: Register,
        value: u8,
        _delay: &mut impl DelayNs,
    ) -> Result<(), Infallible> {
        // Two cycles of set-up, and seven with notWR low.
        // SAFETY: it writes GPIO_OUT, one scratch register and the flags.
        unsafe {
            asm!(
                "str {lines}, [{port}]",
                "eors {lines}, {not_wr}",
                "str {lines}, [{port}]",
                "eors {lines}, {not_wr}",
                "nop", "nop", "nop", "nop", "nop",
                "str {lines}, [{port}]",
                lines = inout(reg) lines(register, value) | NOT_WR => _,
                not_wr = in(reg) NOT_WR,
                port = in(reg) GPIO_OUT.0,
                options(nostack),
            );
        }
        Ok(())
    }
}

/// Eleven `OutputPin`s.
pub fn pins() -> impl Bus {
    let data = (
        Pin::<0>, Pin::<1>, Pin::<2>, Pin::<3>, Pin::<4>, Pin::<5>, Pin::<6>, Pin::<7>,
    );
    GpioBus::new(data, (Pin::<8>, Pin::<9>), Pin::<10>)
}
