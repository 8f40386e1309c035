//! The two timing tables, in nanoseconds.

use crate::sim::serial::SerialTiming;

pub(super) const LE_WIDTH: u64 = 20;
/// How long DOUT keeps its old bit after CLK rises.
pub(super) const DOUT_HOLD: u64 = 12;
pub(super) const WATCHDOG: u64 = 1_000_000_000;

#[derive(Clone, Copy)]
pub(super) struct Timing {
    pub(super) serial: SerialTiming,
    pub(super) le_setup: u64,
    pub(super) dout_valid: u64,
    pub(super) turn_on: u64,
}

pub(super) const AT_3V3: Timing = Timing {
    serial: SerialTiming {
        period: 52,
        width: 24,
        setup: 4,
        hold: 8,
    },
    le_setup: 15,
    dout_valid: 48,
    turn_on: 330,
};

pub(super) const AT_5V: Timing = Timing {
    serial: SerialTiming {
        period: 40,
        width: 19,
        setup: 4,
        hold: 8,
    },
    le_setup: 10,
    dout_valid: 32,
    turn_on: 310,
};
