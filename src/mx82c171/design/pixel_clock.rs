//! The pixel clock, from which the waits between accesses follow.

use crate::math::div_up;
use crate::{Duration, Frequency, InputError, input::require};

/// The frequency on PCLK, the pixel clock. The chip needs a few of its periods between accesses, so
/// if it varies, give the slowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct PixelClock {
    frequency: Frequency,
    /// Three periods, rounded up: from 86 ns to 30 µs.
    gap_nanos: u16,
}

impl PixelClock {
    /// The slowest pixel clock: 100 kHz.
    pub const MIN_FREQUENCY: Frequency = Frequency::from_khz(100);

    /// The fastest pixel clock: 35 MHz.
    pub const MAX_FREQUENCY: Frequency = Frequency::from_mhz(35);

    /// How long the clock must be stable, after power-up or a change, before the chip works: 20 µs.
    pub const SETTLE_TIME: Duration = Duration::from_micros(20);

    /// From hertz.
    ///
    /// # Errors
    /// [`InputError::PixelClockOutOfRange`] outside 100 kHz to 35 MHz.
    pub const fn from_hz(hz: u32) -> Result<Self, InputError> {
        require!(
            Self::MIN_FREQUENCY.hz() <= hz && hz <= Self::MAX_FREQUENCY.hz(),
            InputError::PixelClockOutOfRange
        );
        Ok(Self {
            frequency: Frequency::from_hz(hz),
            gap_nanos: div_up(3_000_000_000, hz) as u16,
        })
    }

    /// The frequency.
    #[must_use]
    pub const fn frequency(self) -> Frequency {
        self.frequency
    }

    /// How long notWR and notRD stay high after a write: 3 clocks.
    #[must_use]
    pub const fn write_gap(self) -> Duration {
        Duration::from_nanos(self.gap_nanos as u32)
    }

    /// How long they stay high after a read, after setting a read address, and between a colour
    /// write and a read: 6 clocks.
    #[must_use]
    pub const fn read_gap(self) -> Duration {
        Duration::from_nanos(2 * self.gap_nanos as u32)
    }
}

impl TryFrom<Frequency> for PixelClock {
    type Error = InputError;

    fn try_from(frequency: Frequency) -> Result<Self, InputError> {
        Self::from_hz(frequency.hz())
    }
}
