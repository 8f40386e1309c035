//! How long CTL pulses and rests.

use crate::{Duration, InputError, constant, input::require};

/// Keeps sums with the chip's other waits inside a [`Duration`].
const LONGEST: u32 = Duration::from_millis(1_000).nanos();

/// On top of the filter's share: the limits are not to be met but passed, and the rest time is
/// only a typical figure.
const MARGIN: u32 = Duration::from_micros(2).nanos();

/// How long the pins hold a CTL pulse, and the rest after it. The drivers round both up to whole
/// microseconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Timing {
    pulse: Duration,
    rest: Duration,
}

impl Timing {
    /// For the recommended filter of 1 kΩ and 10 nF: pulses of 214.5 µs and rests of 22 µs.
    pub const DEFAULT: Self = constant!(Self::behind_filter(Duration::from_micros(10)));

    /// A pulse must last longer than this, at the chip's pin: 200 µs.
    pub const MIN_PULSE: Duration = Duration::from_micros(200);

    /// A rest must last this long, at the chip's pin: 10 µs.
    pub const MIN_REST: Duration = Duration::from_micros(10);

    /// Exactly these times.
    ///
    /// # Errors
    /// [`InputError::CtlTiming`] if they are too short even without a filter, or over a second.
    pub const fn new(pulse: Duration, rest: Duration) -> Result<Self, InputError> {
        let (pulse_ns, rest_ns) = (pulse.nanos(), rest.nanos());
        require!(
            Self::MIN_PULSE.nanos() < pulse_ns && pulse_ns <= LONGEST,
            InputError::CtlTiming
        );
        require!(
            Self::MIN_REST.nanos() <= rest_ns && rest_ns <= LONGEST,
            InputError::CtlTiming
        );
        Ok(Self { pulse, rest })
    }

    /// Times that hold behind an RC filter with this time constant. Count every resistor between
    /// the pins and the capacitor.
    ///
    /// The filter slows each edge, so the chip sees less of a pulse than the pins send. At the
    /// chip's worst thresholds a rest loses 0.92 time constants, and a pulse that follows one of the
    /// other sign loses 1.23. This adds 1 and 1.25 time constants to the minimums, and 2 µs to each.
    ///
    /// # Errors
    /// [`InputError::CtlTiming`] if a pulse would last over a second.
    pub const fn behind_filter(time_constant: Duration) -> Result<Self, InputError> {
        require!(time_constant.nanos() <= LONGEST, InputError::CtlTiming);
        let filter = time_constant.nanos();
        Self::new(
            Duration::from_nanos(Self::MIN_PULSE.nanos() + filter + filter / 4 + MARGIN),
            Duration::from_nanos(Self::MIN_REST.nanos() + filter + MARGIN),
        )
    }

    /// How long a pulse lasts.
    #[must_use]
    pub const fn pulse(self) -> Duration {
        self.pulse
    }

    /// How long CTL rests after each pulse.
    #[must_use]
    pub const fn rest(self) -> Duration {
        self.rest
    }
}

impl Default for Timing {
    fn default() -> Self {
        Self::DEFAULT
    }
}
