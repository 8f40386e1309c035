//! The three ways to wire OE.

pub(super) mod pwm;

use core::convert::Infallible;
use core::fmt::Debug;

use embedded_hal::digital::OutputPin;

use super::{Error, TURN_ON_TIME};
use crate::wait::Micros;
use crate::{Duration, NoPin};

/// The turn-on delay, and then the output's own fall time.
pub(super) const SETTLE_NANOS: u32 = TURN_ON_TIME.nanos() + 200;

/// How OE is wired: [`NoPin`] for ground, [`OePin`] or [`OePwm`](super::OePwm). Sealed.
pub trait Oe: Sealed {
    /// The error of the pin or PWM output.
    type Error: Debug;

    /// Lets the LEDs light for `brightness` / 255 of the time.
    #[doc(hidden)]
    fn dim(&mut self, brightness: u8) -> Result<(), DimError<Self::Error>>;

    /// Only a PWM has one. A pin takes a new level at once.
    #[doc(hidden)]
    fn lag(&mut self) -> Option<&mut Lag> {
        None
    }
}

/// An [`Oe`] that can blank the LEDs: [`OePin`] or [`OePwm`](super::OePwm). Sealed.
pub trait SwitchedOe: Oe {}

/// An [`Oe`] that can dim the LEDs: [`OePwm`](super::OePwm). Sealed.
pub trait DimmableOe: SwitchedOe {}

#[expect(unnameable_types, reason = "sealed")]
pub trait Sealed {}

#[derive(Debug)]
#[expect(unnameable_types, reason = "sealed")]
pub enum DimError<E> {
    Hal(E),
    ZeroMaxDuty,
}

impl<E> DimError<E> {
    pub(super) fn widen<S, L>(self) -> Error<S, L, E> {
        match self {
            Self::Hal(cause) => Error::Oe(cause),
            Self::ZeroMaxDuty => Error::ZeroMaxDuty,
        }
    }
}

/// What a PWM output may be giving. Most timers take a new duty only when the next period starts.
#[derive(Debug)]
#[expect(unnameable_types, reason = "sealed")]
pub struct Lag {
    /// A period, and the time for the outputs to follow.
    longest: Micros,
    /// The brightness that the timer was last given, if that is known.
    given: Option<u8>,
    /// Until a period has passed, the pin may have any brightness from `least` to `most`.
    least: u8,
    most: u8,
}

impl Lag {
    const fn new(period: Duration) -> Self {
        let longest = Duration::from_nanos(period.nanos().saturating_add(SETTLE_NANOS));
        Self::unknown(Micros::covering(longest))
    }

    const fn unknown(longest: Micros) -> Self {
        Self {
            longest,
            given: None,
            least: 0,
            most: u8::MAX,
        }
    }

    /// Notes a new duty, which may have reached the timer even if the call failed.
    fn note(&mut self, brightness: u8, succeeded: bool) {
        self.given = succeeded.then_some(brightness);
        self.least = self.least.min(brightness);
        self.most = self.most.max(brightness);
    }

    fn is_steady_at(&self, brightness: u8) -> bool {
        (self.least, self.most) == (brightness, brightness)
    }
}

/// What a driver must wait for before the LEDs have a new brightness.
pub(super) enum Wait {
    Nothing,
    /// [`SETTLE_NANOS`]. A frame takes longer, so no harm is done if a tick delay cuts it short.
    Outputs,
    /// All of this time, and then [`Light::note_period`].
    Period(Micros),
}

/// The rules for changing the brightness, which both drivers follow.
pub(super) trait Light: Oe {
    fn start_change(&mut self, brightness: u8) -> Result<Wait, DimError<Self::Error>> {
        let (wait, given) = match self.lag() {
            None => (Wait::Outputs, None),
            Some(lag) if lag.is_steady_at(brightness) => return Ok(Wait::Nothing),
            Some(lag) => (Wait::Period(lag.longest), lag.given),
        };
        if given != Some(brightness) {
            self.dim(brightness)?;
        }
        Ok(wait)
    }

    fn note_period(&mut self, brightness: u8) {
        if let Some(lag) = self.lag() {
            (lag.least, lag.most) = (brightness, brightness);
        }
    }

    /// Forgets all that was known of a PWM. Returns whether there is one, and its duty was unknown.
    fn forget_pwm(&mut self) -> bool {
        self.lag().is_some_and(|lag| {
            let known = core::mem::replace(lag, Lag::unknown(lag.longest));
            known.given.is_none()
        })
    }

    /// Whether going from `brightness` to full and back takes a PWM's period.
    fn is_slow_to_scan(&mut self, brightness: u8) -> bool {
        self.lag()
            .is_some_and(|lag| brightness < u8::MAX || !lag.is_steady_at(u8::MAX))
    }

    /// Whether a frame latched now could show brighter than `brightness`.
    #[inline]
    fn may_exceed(&mut self, brightness: u8) -> bool {
        self.lag().is_some_and(|lag| lag.most > brightness)
    }
}

impl<OE: Oe> Light for OE {}

impl Sealed for NoPin {}

impl Oe for NoPin {
    type Error = Infallible;

    fn dim(&mut self, _brightness: u8) -> Result<(), DimError<Infallible>> {
        Ok(())
    }
}

/// OE on a pin, from [`Max6978::with_oe_pin`](super::Max6978::with_oe_pin).
#[derive(Debug)]
pub struct OePin<P>(pub(super) P);

impl<P> OePin<P> {
    /// Gives the pin back.
    pub fn release(self) -> P {
        self.0
    }
}

impl<P: OutputPin> Sealed for OePin<P> {}

impl<P: OutputPin> SwitchedOe for OePin<P> {}

impl<P: OutputPin> Oe for OePin<P> {
    type Error = P::Error;

    fn dim(&mut self, brightness: u8) -> Result<(), DimError<P::Error>> {
        self.0
            .set_state((brightness == 0).into())
            .map_err(DimError::Hal)
    }
}

impl<OE: Oe> Sealed for &mut OE {}

impl<OE: SwitchedOe> SwitchedOe for &mut OE {}

impl<OE: DimmableOe> DimmableOe for &mut OE {}

impl<OE: Oe> Oe for &mut OE {
    type Error = OE::Error;

    fn dim(&mut self, brightness: u8) -> Result<(), DimError<OE::Error>> {
        OE::dim(self, brightness)
    }

    fn lag(&mut self) -> Option<&mut Lag> {
        OE::lag(self)
    }
}
