//! The blocking driver.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use super::engine::{CalibrationErrorOf, Engine, ErrorOf};
use super::poll::Wait;
use super::sequence::Operation;
use super::{
    CalibrationError, Circuit, Ctl, FirstPulse, Minimum, ProgramSwitch, Search, Setting, Timing,
};
use crate::wait::at_least;
use crate::{NoPin, Voltage};

#[cfg(doc)]
use super::Error;

/// An EL9200, EL9201 or EL9202. The [module's page](super) has the wiring and examples.
///
/// | to | call |
/// |---|---|
/// | make the driver | [`new`](Self::new) |
/// | start up | [`enable`](Self::enable), and then [`set`](Self::set) |
/// | find the best setting with a light sensor | [`find_least_flicker`](Self::find_least_flicker) |
/// | keep the setting in the chip | [`with_program_switch`](Self::with_program_switch), and then [`store`](Self::store) |
/// | prepare for power to go | [`disable`](Self::disable) |
/// | do any of this without blocking | [`poll`](Self::poll) |
#[derive(Debug)]
pub struct El920x<CTL, CE, SW = NoPin> {
    pub(super) engine: Engine<CTL, CE, SW>,
    pub(super) wait: Wait,
}

impl<CTL, CE> El920x<CTL, CE> {
    /// Takes the pins, and moves none. The setting starts unknown.
    pub const fn new(ctl: CTL, ce: CE) -> Self {
        Self {
            engine: Engine::new(ctl, ce),
            wait: Wait::Over,
        }
    }

    /// Adds the pin that, when high, puts the programming voltage on CTL. Only then is there a
    /// [`store`](El920x::store). With it, the first `enable` or `disable` takes longer: see
    /// [starting up](super#starting-up).
    pub fn with_program_switch<SW: OutputPin>(self, switch: SW) -> El920x<CTL, CE, SW> {
        El920x {
            engine: self.engine.with_switch(switch),
            wait: self.wait,
        }
    }
}

impl<CTL: Ctl, CE: OutputPin, SW: ProgramSwitch> El920x<CTL, CE, SW> {
    /// Uses other times than [`Timing::DEFAULT`], for another filter on CTL.
    #[must_use]
    pub fn with_timing(mut self, timing: Timing) -> Self {
        self.engine.sequence.set_timing(timing);
        self
    }

    /// Puts CTL at rest, raises CE and waits 1 ms. It sends no pulse, and the setting is then
    /// unknown. Call it again if the chip has lost power.
    ///
    /// With a programming switch, the first call also [waits](super#starting-up) for an EEPROM
    /// write that a restart may have left running.
    pub fn enable(&mut self, delay: &mut impl DelayNs) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.run(Operation::Enable, delay)
    }

    /// Moves to `setting`: by the difference if the present one is known, and otherwise by way of
    /// the nearer end stop, which **swings VCOM to one end of its range**.
    ///
    /// # Errors
    /// [`Error::NotEnabled`] before [`enable`](Self::enable).
    pub fn set(
        &mut self,
        setting: Setting,
        delay: &mut impl DelayNs,
    ) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.run(Operation::Set(setting), delay)
    }

    /// Moves to the setting nearest to `voltage`, as [`set`](Self::set) does.
    ///
    /// # Errors
    /// [`Error::Input`] where [`Circuit::setting`] fails.
    pub fn set_voltage(
        &mut self,
        voltage: Voltage,
        circuit: &Circuit,
        delay: &mut impl DelayNs,
    ) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.set(circuit.setting(voltage)?, delay)
    }

    /// Raises the setting by `steps`, which lowers VCOM; negative steps do the opposite. It stops at
    /// the ends, as the chip does.
    ///
    /// From an unknown setting, the first move after `enable` gets one more pulse in the same
    /// direction, for the one that the chip ignores. That is exact after power-up. After a later
    /// `enable`, or a restart of the microcontroller alone, the chip may ignore none and go one step
    /// too far. It may also have gone back to its stored setting, so steps on either side of a
    /// `disable` need not add up. Call [`set`](Self::set) first to rule both out.
    ///
    /// After a `step` that failed or was cancelled, the same `step` again finishes that move. Any
    /// other counts from wherever the chip stopped.
    ///
    /// # Errors
    /// [`Error::NotEnabled`] before [`enable`](Self::enable).
    pub fn step(
        &mut self,
        steps: i8,
        delay: &mut impl DelayNs,
    ) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.run(Operation::Step(steps), delay)
    }

    /// Finds the setting with the least flicker, and leaves the chip there. It stores nothing.
    ///
    /// `measure` is called with the chip at each setting to try, and returns the flicker in any
    /// unit. It gets the delay, to let the panel settle.
    ///
    /// # Errors
    /// [`CalibrationError::Search`] if the readings show no minimum that is fit to use, as with a
    /// dead sensor. After any error, `store` refuses until the next move.
    pub fn find_least_flicker<D: DelayNs, M>(
        &mut self,
        mut search: Search,
        delay: &mut D,
        mut measure: impl FnMut(Setting, &mut D) -> Result<u32, M>,
    ) -> Result<Minimum<Setting>, CalibrationErrorOf<M, CTL, CE, SW>> {
        while let Some(setting) = search.next_setting() {
            self.run(Operation::Try(setting), delay)?;
            search.record(measure(setting, delay).map_err(CalibrationError::Sensor)?);
        }
        let least = search.result().map_err(CalibrationError::Search)?;
        self.set(least.at, delay)?;
        Ok(least)
    }

    /// Does what [`find_least_flicker`](Self::find_least_flicker) does, and returns only the setting.
    pub fn calibrate<D: DelayNs, M>(
        &mut self,
        search: Search,
        delay: &mut D,
        measure: impl FnMut(Setting, &mut D) -> Result<u32, M>,
    ) -> Result<Setting, CalibrationErrorOf<M, CTL, CE, SW>> {
        Ok(self.find_least_flicker(search, delay, measure)?.at)
    }

    /// Inlined, so that each call links its own operation and no other.
    #[inline(always)]
    fn run(
        &mut self,
        operation: Operation,
        delay: &mut impl DelayNs,
    ) -> Result<(), ErrorOf<CTL, CE, SW>> {
        let job = self.engine.sequence.start(operation)?;
        while let Some(time) = self.engine.advance(job)? {
            at_least(delay, time);
        }
        Ok(())
    }
}

/// With a programming switch.
impl<CTL: Ctl, CE: OutputPin, SW: OutputPin> El920x<CTL, CE, SW> {
    /// Writes the present setting to the EEPROM, and lowers CE as the datasheet asks. It takes
    /// 102 ms, during which power must stay on. The EEPROM is good for 1,000 writes, so never do
    /// this unasked at start-up.
    ///
    /// # Errors
    /// [`Error::NotEnabled`] before [`enable`](Self::enable), and [`Error::NoSettingChosen`] if the last
    /// move or calibration failed, or if `enable` or `disable` has been called since it. A `step` of
    /// 0 is no move. A new driver knows nothing of the moves before a restart, so always move first.
    pub fn store(&mut self, delay: &mut impl DelayNs) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.run(Operation::Store, delay)
    }
}

/// Shutting down, and what the driver knows.
impl<CTL: Ctl, CE: OutputPin, SW: ProgramSwitch> El920x<CTL, CE, SW> {
    /// Puts CTL at rest and lowers CE, which must be low when power goes. The chip **may go back to
    /// its stored setting**, so call this only when you no longer need VCOM. The setting is then
    /// unknown.
    pub fn disable(&mut self, delay: &mut impl DelayNs) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.run(Operation::Disable, delay)
    }

    /// The chip's setting, if the driver is sure of it.
    #[must_use]
    pub const fn setting(&self) -> Option<Setting> {
        self.engine.sequence.setting()
    }

    /// States the setting, so that the next move need not go by way of an end stop. No pin moves.
    ///
    /// The driver cannot check this, and a wrong claim shifts every later `set`. The stored setting
    /// with [`FirstPulse::Ignored`] is safe **only if the chip itself has just powered up**. When the
    /// microcontroller restarts alone, the chip stays where the last run left it. If you cannot tell
    /// which happened, do not call this: see [starting up](super#starting-up).
    ///
    /// # Errors
    /// [`Error::NotEnabled`]: call it after [`enable`](Self::enable), which forgets the setting.
    pub fn assume(
        &mut self,
        setting: Setting,
        first_pulse: FirstPulse,
    ) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.engine.sequence.assume(setting, first_pulse)
    }

    /// Gives back CTL, CE and the switch, after cancelling any polled operation. CE stays as it is.
    pub fn release(self) -> (CTL, CE, SW) {
        self.engine.release()
    }
}
