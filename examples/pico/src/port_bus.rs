//! The MX82C171's bus on GP0 to GP11 of an RP2040, timed by counting cycles.
//!
//! D0 to D7 are GP0 to GP7, RS0 and RS1 are GP8 and GP9, notWR is GP10, and notRD is GP11. No other
//! pin is touched. `port_pins.rs` sets the pins up; this file needs no HAL, so that the benchmark can
//! measure it as it is.

// The RP2040's processor has no atomic instructions, and both kinds in the RP2350 have them.
#[cfg(target_has_atomic = "32")]
compile_error!(
    "port_bus.rs is for the RP2040 only. The RP2350 has its GPIO registers at other offsets, so this \
     code would set the pins that it means to clear, and its cycle counts differ. Use GpioReadBus."
);

use core::arch::asm;
use core::convert::Infallible;
use core::ptr::with_exposed_provenance_mut;

use display_chips::Duration;
use display_chips::mx82c171::{Bus, ReadBus, Register, STROBE_TIME};
use embedded_hal::delay::DelayNs;

/// At 125 MHz. A slower system clock only makes the bus slower; a faster one breaks its timing.
const CYCLE_NANOS: u32 = 8;

/// For the level shifter, and the two cycles that the RP2040 takes to synchronise an input.
const INPUT_LAG: Duration = Duration::from_nanos(30);

// The single-cycle I/O block and its registers, in which bit n is GPn.
const SIO: usize = 0xD000_0000;
const IN: usize = 0x04;
const OUT: usize = 0x10;
const OUT_SET: usize = 0x14;
const OUT_CLR: usize = 0x18;
const OUT_XOR: usize = 0x1C;
const OE_SET: usize = 0x24;
const OE_CLR: usize = 0x28;

const DATA: u32 = 0xFF;
const RS0_PIN: u32 = 8;
const NOT_WR_PIN: u32 = 10;
const NOT_RD: u32 = 1 << 11;

/// A bus that moves all its lines with one store. It ignores the delay that the driver is given.
pub struct PortBus(());

impl PortBus {
    /// # Safety
    /// This must be an RP2040 on which GP0 to GP11 are software-controlled pins that no other code
    /// uses, with GP8 to GP11 outputs, and GP10 and GP11 high.
    pub const unsafe fn steal() -> Self {
        Self(())
    }

    fn store(&mut self, register: usize, pins: u32) {
        // SAFETY: callers write only set and clear registers, and only for this bus's pins.
        unsafe { with_exposed_provenance_mut::<u32>(SIO + register).write_volatile(pins) }
    }

    fn sample(&self) -> u8 {
        // SAFETY: reading the input register has no effect.
        unsafe { with_exposed_provenance_mut::<u32>(SIO + IN).read_volatile() as u8 }
    }
}

impl Bus for PortBus {
    type Error = Infallible;
    /// The nine instructions of `write` up to the fall of notWR.
    const LEAD_TIME: Duration = Duration::from_nanos(9 * CYCLE_NANOS);

    #[inline(always)]
    fn write(
        &mut self,
        register: Register,
        value: u8,
        _: &mut impl DelayNs,
    ) -> Result<(), Infallible> {
        // In assembly, so that no compiler setting changes the times. Each line takes one cycle.
        // SAFETY: it changes this bus's pins, two scratch registers and the flags.
        unsafe {
            asm!(
                // Flip those of GP0 to GP9 that differ from what is wanted.
                "ldr {pins}, [{sio}, #{OUT}]",
                "eors {pins}, {value}",
                "eors {pins}, {select}",
                "lsls {pins}, {pins}, #32 - {NOT_WR_PIN}",
                "lsrs {pins}, {pins}, #32 - {NOT_WR_PIN}",
                "str {pins}, [{sio}, #{OUT_XOR}]",
                // notWR falls 24 ns later. The chip needs 15.
                "movs {pins}, #1",
                "lsls {pins}, {pins}, #{NOT_WR_PIN}",
                "str {pins}, [{sio}, #{OUT_CLR}]",
                // A read leaves the data pins as inputs. They drive for 40 ns before notWR rises.
                "movs {value}, #{DATA}",
                "str {value}, [{sio}, #{OE_SET}]",
                // notWR rises after 56 ns. The chip needs 50.
                "nop", "nop", "nop", "nop",
                "str {pins}, [{sio}, #{OUT_SET}]",
                sio = in(reg) SIO,
                select = in(reg) select(register),
                value = inout(reg) u32::from(value) => _,
                pins = out(reg) _,
                OUT = const OUT,
                OUT_SET = const OUT_SET,
                OUT_CLR = const OUT_CLR,
                OUT_XOR = const OUT_XOR,
                OE_SET = const OE_SET,
                DATA = const DATA,
                NOT_WR_PIN = const NOT_WR_PIN,
                options(nostack),
            );
        }
        Ok(())
    }

    #[inline(always)]
    fn wait_at_least(time: Duration, _: &mut impl DelayNs) {
        spin(time);
    }
}

impl ReadBus for PortBus {
    fn read(&mut self, register: Register, _: &mut impl DelayNs) -> Result<u8, Infallible> {
        self.store(OE_CLR, DATA);
        self.store(OUT_CLR, 0b11 << RS0_PIN);
        self.store(OUT_SET, select(register));
        spin(Self::LEAD_TIME);
        self.store(OUT_CLR, NOT_RD);
        spin(Duration::from_nanos(
            STROBE_TIME.nanos() + INPUT_LAG.nanos(),
        ));
        let value = self.sample();
        self.store(OUT_SET, NOT_RD);
        Ok(value)
    }
}

#[inline(always)]
fn select(register: Register) -> u32 {
    u32::from(register.bits()) << RS0_PIN
}

#[inline(always)]
fn spin(time: Duration) {
    // A round takes three cycles. The last takes one less, which the `mov` makes up.
    // SAFETY: it changes one scratch register and the flags.
    unsafe {
        asm!(
            "mov {left}, {nanos}",
            "2: subs {left}, #{ROUND}",
            "bhi 2b",
            nanos = in(reg) time.nanos(),
            left = lateout(reg) _,
            ROUND = const 3 * CYCLE_NANOS,
            options(nostack),
        );
    }
}
