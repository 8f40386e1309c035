//! OE on a PWM output.

use embedded_hal::pwm::SetDutyCycle;

use super::{DimError, DimmableOe, Lag, Oe, Sealed, SwitchedOe};
use crate::{Duration, input::require};

/// OE on a PWM output, from [`Max6978::with_oe_pwm`](crate::max6978::Max6978::with_oe_pwm) or
/// [`with_inverted_oe_pwm`](crate::max6978::Max6978::with_inverted_oe_pwm).
///
/// An output takes up to 330 ns to turn on, and each period loses that much light. Above about
/// 12 kHz, brightness 1 is shorter than that and may be dark. At 1 kHz it loses under a tenth.
#[derive(Debug)]
pub struct OePwm<P> {
    pwm: P,
    duty: Duty,
    lag: Lag,
}

/// The share of the time that a PWM's duty stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Duty {
    Dark,
    Lit,
}

impl<P> OePwm<P> {
    pub(crate) const fn new(pwm: P, period: Duration, duty: Duty) -> Self {
        Self {
            pwm,
            duty,
            lag: Lag::new(period),
        }
    }

    /// Gives the PWM output back.
    pub fn release(self) -> P {
        self.pwm
    }
}

impl<P: SetDutyCycle> Sealed for OePwm<P> {}

impl<P: SetDutyCycle> SwitchedOe for OePwm<P> {}

impl<P: SetDutyCycle> DimmableOe for OePwm<P> {}

impl<P: SetDutyCycle> Oe for OePwm<P> {
    type Error = P::Error;

    fn dim(&mut self, brightness: u8) -> Result<(), DimError<P::Error>> {
        let max = self.pwm.max_duty_cycle();
        require!(max > 0, DimError::ZeroMaxDuty);
        let nearest = ((u32::from(brightness) * u32::from(max) + 127) / 255) as u16;
        // A coarse timer must not round a dim display down to a dark one.
        let lit = nearest.max((brightness > 0).into());
        let set = self.pwm.set_duty_cycle(match self.duty {
            Duty::Dark => max - lit,
            Duty::Lit => lit,
        });
        self.lag.note(brightness, set.is_ok());
        set.map_err(DimError::Hal)
    }

    fn lag(&mut self) -> Option<&mut Lag> {
        Some(&mut self.lag)
    }
}
