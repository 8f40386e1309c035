//! One interface to the blocking, polled and async drivers, on a timer that ticks and wakes late.

use display_chips::Instant;
#[cfg(feature = "async")]
use display_chips::el920x::El920xAsync;
use display_chips::el920x::{
    CalibrationError, El920x, Error, FirstPulse, Search, Setting, TwoPinCtl,
};
use display_chips::sim::{Board, Delay, El920x as Sim, HalError, Pin};
use rand::{RngExt, SeedableRng, rngs::SmallRng};

use crate::common::real::{Timer, real_delay};
use crate::{circuit, setting};

type VcomError = Error<HalError, HalError, HalError>;
type Vcom = El920x<TwoPinCtl<Pin>, Pin, Pin>;
pub type Outcome = Result<(), CalibrationError<(), VcomError>>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Blocking,
    Polled,
    #[cfg(feature = "async")]
    Async,
}

pub const KINDS: &[Kind] = &[
    Kind::Blocking,
    Kind::Polled,
    #[cfg(feature = "async")]
    Kind::Async,
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Enable,
    Disable,
    Assume(u8),
    Set(u8),
    SetVoltage(u8),
    Step(i8),
    /// With the least flicker at this setting, and the search limited to two steps around it.
    Calibrate(u8),
    Store,
}

enum Driver {
    Blocking(Vcom),
    Polled(Vcom),
    #[cfg(feature = "async")]
    Async(El920xAsync<TwoPinCtl<Pin>, Pin, Pin>),
}

/// One run of the microcontroller, from reset.
pub struct Firmware {
    driver: Driver,
    sim: Sim,
    delay: Delay,
    main_loop: MainLoop,
}

/// The calls that the blocking and the async driver share. The tail is `.await`, or nothing.
macro_rules! perform {
    ($vcom:ident, $op:ident, $delay:ident, $sensor:expr $(, $($wait:tt)+)?) => {{
        match $op {
            Op::Enable => $vcom.enable($delay)$($($wait)+)??,
            Op::Disable => $vcom.disable($delay)$($($wait)+)??,
            Op::Assume(number) => $vcom.assume(setting(number), FirstPulse::Ignored)?,
            Op::Set(number) => $vcom.set(setting(number), $delay)$($($wait)+)??,
            Op::SetVoltage(number) => {
                let voltage = circuit().voltage(setting(number)).unwrap();
                $vcom.set_voltage(voltage, &circuit(), $delay)$($($wait)+)??
            }
            Op::Step(steps) => $vcom.step(steps, $delay)$($($wait)+)??,
            Op::Calibrate(best) => {
                $vcom.calibrate(search_around(best), $delay, $sensor)$($($wait)+)??;
            }
            Op::Store => $vcom.store($delay)$($($wait)+)??,
        }
        Ok(())
    }};
}

impl Firmware {
    pub fn boot(kind: Kind, board: &Board, sim: &Sim, timer: Timer, seed: u64) -> Self {
        let (ctl, switch) = (
            TwoPinCtl::new(sim.ctl_a(), sim.ctl_b()),
            sim.program_switch(),
        );
        let driver = match kind {
            Kind::Blocking => {
                Driver::Blocking(El920x::new(ctl, sim.ce()).with_program_switch(switch))
            }
            Kind::Polled => Driver::Polled(El920x::new(ctl, sim.ce()).with_program_switch(switch)),
            #[cfg(feature = "async")]
            Kind::Async => {
                Driver::Async(El920xAsync::new(ctl, sim.ce()).with_program_switch(switch))
            }
        };
        Self {
            driver,
            sim: sim.clone(),
            delay: real_delay(board, timer, seed),
            main_loop: MainLoop {
                board: board.clone(),
                tick_hz: timer.tick_hz.into(),
                random: SmallRng::seed_from_u64(seed),
            },
        }
    }

    pub fn setting(&self) -> Option<u8> {
        match &self.driver {
            Driver::Blocking(vcom) | Driver::Polled(vcom) => vcom.setting(),
            #[cfg(feature = "async")]
            Driver::Async(vcom) => vcom.setting(),
        }
        .map(Setting::get)
    }

    /// Runs `ops`, each of which must succeed and leave the driver with no false belief.
    pub fn run(&mut self, ops: &[Op]) {
        for &op in ops {
            assert_eq!(self.perform(op), Ok(()), "{op:?}");
            assert!(
                self.setting()
                    .is_none_or(|claim| self.sim.setting() == Some(claim)),
                "{op:?}"
            );
        }
    }

    pub fn perform(&mut self, op: Op) -> Outcome {
        let (sim, delay) = (&self.sim, &mut self.delay);
        let flicker = || match op {
            Op::Calibrate(best) => Ok(sim.setting().ok_or(())?.abs_diff(best).into()),
            _ => Err(()),
        };
        match &mut self.driver {
            Driver::Blocking(vcom) => perform!(vcom, op, delay, |_, _| flicker()),
            Driver::Polled(vcom) => self.main_loop.perform(vcom, op, flicker),
            #[cfg(feature = "async")]
            Driver::Async(vcom) => embassy_futures::block_on(async {
                perform!(vcom, op, delay, async |_, _| flicker(), .await)
            }),
        }
    }
}

fn search_around(best: u8) -> Search {
    Search::new()
        .within(setting(best - 2), setting(best + 2))
        .unwrap()
}

/// Polls at uneven times, on a clock that counts ticks.
struct MainLoop {
    board: Board,
    tick_hz: u64,
    random: SmallRng,
}

impl MainLoop {
    fn perform(
        &mut self,
        vcom: &mut Vcom,
        op: Op,
        flicker: impl Fn() -> Result<u32, ()>,
    ) -> Outcome {
        match op {
            Op::Enable => vcom.start_enable()?,
            Op::Disable => vcom.start_disable()?,
            Op::Assume(number) => vcom.assume(setting(number), FirstPulse::Ignored)?,
            Op::Set(number) | Op::SetVoltage(number) => vcom.start_set(setting(number))?,
            Op::Step(steps) => vcom.start_step(steps)?,
            Op::Calibrate(best) => {
                let mut search = search_around(best);
                while let Some(setting) = search.next_setting() {
                    vcom.start_set(setting)?;
                    self.finish(vcom)?;
                    search.record(flicker().map_err(CalibrationError::Sensor)?);
                }
                vcom.start_set(search.result().map_err(CalibrationError::Search)?.at)?;
            }
            Op::Store => vcom.start_store()?,
        }
        Ok(self.finish(vcom)?)
    }

    fn finish(&mut self, vcom: &mut Vcom) -> Result<(), VcomError> {
        let (mut calls, mut slowest_ns) = (self.board.call_count(), 40_000);
        nb::block!({
            // Slowing down inside a long wait keeps the test quick.
            let moved = std::mem::replace(&mut calls, self.board.call_count()) != calls;
            slowest_ns = if moved { 40_000 } else { slowest_ns * 5 / 4 };
            let ticks = self.board.now_ns() * self.tick_hz / 1_000_000_000;
            let now = Instant::from_micros((ticks * 1_000_000 / self.tick_hz) as u32);
            self.board
                .advance_ns(self.random.random_range(0..slowest_ns));
            vcom.poll(now)
        })
    }
}
