//! The oscillator that refreshes the outputs, and the times that follow from it.

use embedded_hal::delay::DelayNs;

use crate::gamma::MAX_SUPPLY;
use crate::input::require;
use crate::math::div_up;
use crate::wait::{Micros, at_least};
use crate::{Duration, Frequency, InputError, Voltage};

const NANOS_PER_SECOND: u32 = 1_000_000_000;

/// The datasheets give both 18 and 19; the larger covers their worst cases.
const CYCLES_PER_ROUND: u32 = 19;

const MICROVOLTS_PER_ROUND: u32 = 2_000_000;

/// 2 mV/ms.
const NANOS_PER_MICROVOLT_OF_DROOP: u32 = 500;

/// The rate of the clock that refreshes the outputs, which decides how soon they follow a new code.
///
/// Each output holds its voltage on a capacitor. The chip recharges one of them in each cycle, and
/// moves it by 2 V at most. So a large change takes several rounds.
///
/// ```
/// use display_chips::{Voltage, gamma::RefreshClock};
///
/// let wait = RefreshClock::INTERNAL.settling_time(Voltage::from_volts(16));
/// assert_eq!(wait.nanos() / 1_000, 7_238);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct RefreshClock {
    round: Duration,
}

impl RefreshClock {
    /// The internal oscillator at 21 kHz. That is a typical figure: the datasheets give no limits.
    pub const INTERNAL: Self = Self::at(Frequency::from_khz(21));

    /// The fastest external oscillator: 70 kHz.
    pub const MAX_EXTERNAL: Frequency = Frequency::from_khz(70);

    /// The slowest external oscillator that this crate accepts: 100 Hz. The datasheets give no
    /// limit, but here the outputs already droop by 380 mV.
    pub const MIN_EXTERNAL: Frequency = Frequency::from_hz(100);

    /// The shortest time for which an external oscillator may be high, or low: 5 µs.
    pub const MIN_PULSE: Duration = Duration::from_micros(5);

    const fn at(frequency: Frequency) -> Self {
        let period = div_up(NANOS_PER_SECOND, frequency.hz());
        Self {
            round: Duration::from_nanos(period * CYCLES_PER_ROUND),
        }
    }

    /// An external oscillator that is high for `high_time` of each cycle.
    ///
    /// # Errors
    /// [`InputError::OscillatorFrequency`], [`InputError::OscillatorPulse`] or
    /// [`InputError::OscillatorDuty`], for the limit that it breaks.
    pub const fn external(frequency: Frequency, high_time: Duration) -> Result<Self, InputError> {
        let hz = frequency.hz();
        require!(
            Self::MIN_EXTERNAL.hz() <= hz && hz <= Self::MAX_EXTERNAL.hz(),
            InputError::OscillatorFrequency,
        );
        // Multiplied by the frequency, a time is its share of the period in parts per billion.
        let (high, min_pulse) = (high_time.nanos() as u64, Self::MIN_PULSE.nanos() as u64);
        require!(
            high >= min_pulse && (high + min_pulse) * hz as u64 <= NANOS_PER_SECOND as u64,
            InputError::OscillatorPulse,
        );
        require!(high * hz as u64 > 300_000_000, InputError::OscillatorDuty);
        Ok(Self::at(frequency))
    }

    /// The longest that an output takes to move by `step` after its word is sent: 19 cycles for
    /// each 2 V or part of it. Outputs move together, so for several take the largest step.
    #[must_use]
    pub const fn settling_time(self, step: Voltage) -> Duration {
        let possible = step.microvolts() <= MAX_SUPPLY.microvolts();
        let step = if possible { step } else { MAX_SUPPLY };
        let rounds = step.microvolts().div_ceil(MICROVOLTS_PER_ROUND);
        Duration::from_nanos(rounds * self.round.nanos())
    }

    /// Waits for the [`settling_time`](Self::settling_time), even on a delay that counts a timer's
    /// ticks and so can end early.
    pub fn wait_settled(self, step: Voltage, delay: &mut impl DelayNs) {
        if step.microvolts() > 0 {
            at_least(delay, Micros::covering(self.settling_time(step)));
        }
    }

    /// The async form of [`wait_settled`](Self::wait_settled).
    #[cfg(feature = "async")]
    pub async fn wait_settled_async(
        self,
        step: Voltage,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
    ) {
        if step.microvolts() > 0 {
            let time = Micros::covering(self.settling_time(step));
            crate::wait::at_least_async(delay, time).await;
        }
    }

    /// The most that an output sags between two refreshes, at 2 mV/ms.
    #[must_use]
    pub const fn droop(self) -> Voltage {
        Voltage::from_microvolts(self.round.nanos().div_ceil(NANOS_PER_MICROVOLT_OF_DROOP))
    }
}
