//! Waits that are never too short.

use core::marker::PhantomData;

use embedded_hal::delay::DelayNs;

use super::Bus;
use crate::Duration;

/// Waits at least `time`, even on a delay that counts from the last tick of a timer.
///
/// The first nanosecond ends on a later tick, and the rest counts from there. This is
/// `crate::wait::at_least` for waits too short to round up to microseconds.
#[inline(always)]
pub(super) fn from_next_tick(time: Duration, delay: &mut impl DelayNs) {
    delay.delay_ns(1);
    delay.delay_ns(time.nanos().saturating_sub(1));
}

/// The caller's delay, with every wait made by [`Bus::wait_at_least`].
pub(super) struct BusDelay<'a, BUS, D>(&'a mut D, PhantomData<BUS>);

impl<'a, BUS, D> BusDelay<'a, BUS, D> {
    #[inline(always)]
    pub(super) fn new(delay: &'a mut D) -> Self {
        Self(delay, PhantomData)
    }
}

impl<BUS: Bus, D: DelayNs> DelayNs for BusDelay<'_, BUS, D> {
    #[inline(always)]
    fn delay_ns(&mut self, ns: u32) {
        BUS::wait_at_least(Duration::from_nanos(ns), self.0);
    }
}
