//! A timer's PWM output.

use embedded_hal::pwm::{ErrorType, SetDutyCycle};

use crate::sim::engine::{Device, DeviceId, Handle, NEVER, NetId, Signal, World};
use crate::sim::{HalError, Pin};

/// A PWM output. From [`Max6978::oe_pwm`](crate::sim::Max6978::oe_pwm).
///
/// The duty is the time spent high. It starts at the maximum, and a new one takes effect when the
/// next period starts, as in most timers. A duty above the maximum panics.
#[derive(Clone, Debug)]
pub struct Pwm {
    timer: Handle<Timer>,
}

struct Timer {
    id: DeviceId,
    net: NetId,
    start: u64,
    period: u64,
    max_duty: u16,
    next_duty: u16,
}

impl Pwm {
    pub(in crate::sim) fn new(pin: &Pin, period: u64, max_duty: u16) -> Self {
        assert!(
            period > 0 && max_duty > 0,
            "a PWM needs a period and a maximum duty above 0"
        );
        let timer = Handle::new(&pin.board, "PWM", |world, id| {
            world.drive(pin.net, Some(Signal::High));
            Timer {
                id,
                net: pin.net,
                start: world.now,
                period,
                max_duty,
                next_duty: max_duty,
            }
        });
        Self { timer }
    }
}

impl Device for Timer {
    fn on_alarm(&mut self, world: &mut World) {
        let high = u128::from(self.period) * u128::from(self.next_duty) / u128::from(self.max_duty);
        world.drive(
            self.net,
            Some(Signal::periodic(self.start, self.period, high as u64)),
        );
    }

    fn on_restart(&mut self, world: &mut World) {
        world.set_alarm(self.id, NEVER);
    }
}

impl ErrorType for Pwm {
    type Error = HalError;
}

impl SetDutyCycle for Pwm {
    fn max_duty_cycle(&self) -> u16 {
        self.timer.get(|timer| timer.max_duty)
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), HalError> {
        let max_duty = self.max_duty_cycle();
        assert!(
            duty <= max_duty,
            "duty {duty} is above the maximum of {max_duty}"
        );
        self.timer.board.call(|| {
            self.timer.with(|timer, world| {
                timer.next_duty = duty;
                let into_period = (world.now - timer.start) % timer.period;
                world.set_alarm(timer.id, world.now - into_period + timer.period);
            });
        })
    }
}
