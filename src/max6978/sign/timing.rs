//! How long each plane shows, and whether the board can keep up.

use super::error::{Error, SLOWEST_REFRESH_HZ};
use crate::input::require;
use crate::max6978::MAX_SPI_CLOCK_5V;
use crate::{Duration, Frequency};

const NANOS_PER_SECOND: u64 = 1_000_000_000;

/// The docs of [`Timing`] give the reason.
const SHORTEST_ADVISED_UNIT_NANOS: u64 = 2_500;

/// What you want of a [`Modulator`](super::Modulator), and what your board can do.
///
/// The shortest plane lasts 1 / (`refresh` × rows × (2^`bits` − 1)), rounded down to whole ticks of
/// the timer. It must have room for one frame on the wire, and for `overhead`. Keep it at 2.5 µs
/// or more: an output takes its [`TURN_ON_TIME`](crate::max6978::TURN_ON_TIME) four times in a
/// cycle, and that then comes to about half a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Timing {
    /// How often the whole picture is shown, at least. Under about 100 Hz it flickers.
    pub refresh: Frequency,
    /// How many of each level's top bits are shown: 8 for 256 levels, down to 1 for on and off.
    /// Each bit less doubles the shortest plane.
    pub bits: u8,
    /// The tick rate of the timer that starts each step.
    pub timer: Frequency,
    /// The SPI clock as it really is, which is often below the one asked of the HAL.
    pub spi_clock: Frequency,
    /// The most that one step takes beyond its bits on the wire: the lateness of the interrupt or
    /// the task, the latch, all your code up to the shift, including any that switches rows, and
    /// the gaps that the HAL leaves between bytes.
    ///
    /// A step that is later than this sets [`Step::too_late`](super::Step::too_late). That sees
    /// only the time before you read the timer, in whole ticks, so a step can overrun without it.
    /// To be sure, watch LE and CLK on an oscilloscope: CLK must be at rest before every pulse of
    /// LE, and the time between the two closest pulses must be steady.
    pub overhead: Duration,
}

/// The lengths of the steps, in timer ticks.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Schedule {
    /// The plane of the lowest bit that is shown.
    pub(super) last_plane: u8,
    /// Whether the user's pins power the rows, even if there is only one.
    pub(super) switches_rows: bool,
    /// The time of that plane. Each one above it takes twice as long.
    pub(super) unit: u32,
    /// The dark step ahead of a multiplexed row.
    pub(super) gap: u32,
    pub(super) cycle: u32,
    /// The whole ticks in the overhead.
    pub(super) allowed_lateness: u32,
}

impl Timing {
    pub(super) const fn schedule(
        &self,
        bytes: usize,
        rows: usize,
        row_switching: Option<Duration>,
    ) -> Result<Schedule, Error> {
        let (timer, spi_clock) = (self.timer.hz() as u64, self.spi_clock.hz() as u64);
        require!(matches!(self.bits, 1..=8), Error::BitsOutOfRange);
        require!(
            timer > 0 && spi_clock > 0 && spi_clock <= MAX_SPI_CLOCK_5V.hz() as u64,
            Error::ClockOutOfRange
        );
        require!(
            self.refresh.hz() >= SLOWEST_REFRESH_HZ,
            Error::RefreshTooSlow
        );

        // A frame is the marker and the chain's bytes.
        let shift = (bytes as u64 + 1).saturating_mul(8 * NANOS_PER_SECOND);
        let shortest = self.ticks_for(shift.div_ceil(spi_clock));
        let switching = match row_switching {
            Some(time) => time.nanos(),
            None => 0,
        };
        let gap = match self.ticks_for(switching as u64) {
            ticks if ticks > shortest => ticks,
            _ => shortest,
        };
        let dark = if rows > 1 { gap } else { 0 };
        let (rows, units) = (rows as u64, (1 << self.bits) - 1);

        let row_ticks = quotient(timer, rows);
        if self.refresh.hz() as u64 > quotient(row_ticks, dark + units * shortest) {
            let unit = (SHORTEST_ADVISED_UNIT_NANOS * timer).div_ceil(NANOS_PER_SECOND);
            let unit = if unit > shortest { unit } else { shortest };
            let fastest = Frequency::from_hz(quotient(row_ticks, dark + units * unit) as u32);
            return Err(Error::PlaneTooShort { fastest });
        }
        let row = quotient(row_ticks, self.refresh.hz() as u64);
        let unit = quotient(row - dark, units);
        Ok(Schedule {
            last_plane: 8 - self.bits,
            switches_rows: row_switching.is_some(),
            unit: unit as u32,
            gap: gap as u32,
            cycle: (rows * (dark + units * unit)) as u32,
            allowed_lateness: (self.overhead.nanos() as u64 * timer / NANOS_PER_SECOND) as u32,
        })
    }

    /// The ticks that hold `nanos` and the overhead. Anything from 1 s up is refused, so the time is
    /// capped there.
    const fn ticks_for(&self, nanos: u64) -> u64 {
        let nanos = match nanos.saturating_add(self.overhead.nanos() as u64) {
            nanos @ ..NANOS_PER_SECOND => nanos,
            _ => NANOS_PER_SECOND,
        };
        (nanos * self.timer.hz() as u64).div_ceil(NANOS_PER_SECOND)
    }
}

const fn quotient(dividend: u64, divisor: u64) -> u64 {
    match dividend.checked_div(divisor) {
        Some(quotient) => quotient,
        None => 0,
    }
}
