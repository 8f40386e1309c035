//! HAL calls that fail on request.

use core::fmt;
use std::collections::BTreeMap;

use embedded_hal::{digital, pwm, spi};

/// When a call fails, for [`Board::fail_call`](super::Board::fail_call).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fail {
    /// The call does nothing, and returns the error.
    BeforeEffect,
    /// The call does all its work, and returns the error.
    AfterEffect,
}

/// The error of every simulated pin, PWM and bus.
///
/// It is always one that [`Board::fail_call`](super::Board::fail_call) asked for, and equals the
/// value returned there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct HalError {
    call: u64,
}

impl fmt::Display for HalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "fault injected into HAL call {}", self.call)
    }
}

impl core::error::Error for HalError {}

macro_rules! of_kind_other {
    ($($hal:ident),+) => {$(
        impl $hal::Error for HalError {
            fn kind(&self) -> $hal::ErrorKind {
                $hal::ErrorKind::Other
            }
        }
    )+};
}

of_kind_other!(digital, pwm, spi);

/// What a call returns once it has taken effect.
pub(super) type Outcome = Result<(), HalError>;

#[derive(Default)]
pub(super) struct Faults {
    pub(super) calls: u64,
    pub(super) queued: BTreeMap<u64, Fail>,
}

impl Faults {
    pub(super) fn queue(&mut self, calls_from_now: u64, when: Fail) -> HalError {
        let call = self.calls.saturating_add(calls_from_now);
        self.queued.insert(call, when);
        HalError { call }
    }

    /// Counts a call. An outer error means that it must not take effect.
    pub(super) fn begin_call(&mut self) -> Result<Outcome, HalError> {
        let call = self.calls;
        self.calls += 1;
        match self.queued.remove(&call) {
            None => Ok(Ok(())),
            Some(Fail::BeforeEffect) => Err(HalError { call }),
            Some(Fail::AfterEffect) => Ok(Err(HalError { call })),
        }
    }
}
