//! The async driver.

use embedded_hal::digital::OutputPin;
use embedded_hal_async::delay::DelayNs;

use super::engine::{CalibrationErrorOf, Engine, ErrorOf};
use super::sequence::Operation;
use super::{
    CalibrationError, Circuit, Ctl, FirstPulse, Minimum, ProgramSwitch, Search, Setting, Timing,
};
use crate::wait::at_least_async;
use crate::{NoPin, Voltage};

#[cfg(doc)]
use super::El920x;

/// An EL9200, EL9201 or EL9202, with async waits. The [module's page](super) has the wiring, and says
/// [what a dropped future leaves](super#after-an-error-or-a-cancellation).
///
/// | to | call |
/// |---|---|
/// | make the driver | [`new`](Self::new) |
/// | start up | [`enable`](Self::enable), and then [`set`](Self::set) |
/// | find the best setting with a light sensor | [`find_least_flicker`](Self::find_least_flicker) |
/// | keep the setting in the chip | [`with_program_switch`](Self::with_program_switch), and then [`store`](Self::store) |
/// | prepare for power to go | [`disable`](Self::disable) |
///
/// ```
/// # #[cfg(feature = "sim")] embassy_futures::block_on(async {
/// use display_chips::el920x::{El920xAsync, Setting};
/// # let board = display_chips::sim::Board::new();
/// # let chip = display_chips::sim::El920x::new(&board, 1);
/// # let (ctl, ce, mut delay) = (chip.ctl(), chip.ce(), board.delay());
///
/// let mut vcom = El920xAsync::new(ctl, ce);
/// vcom.enable(&mut delay).await?;
/// vcom.set(Setting::new(64)?, &mut delay).await?;
/// # assert_eq!(chip.setting(), Some(64));
/// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap();
/// ```
#[derive(Debug)]
pub struct El920xAsync<CTL, CE, SW = NoPin> {
    engine: Engine<CTL, CE, SW>,
}

impl<CTL, CE> El920xAsync<CTL, CE> {
    /// Takes the pins, and moves none. The setting starts unknown.
    pub const fn new(ctl: CTL, ce: CE) -> Self {
        Self {
            engine: Engine::new(ctl, ce),
        }
    }

    /// Adds the pin that, when high, puts the programming voltage on CTL. Only then is there a
    /// [`store`](Self::store). See [`El920x::with_program_switch`].
    pub fn with_program_switch<SW: OutputPin>(self, switch: SW) -> El920xAsync<CTL, CE, SW> {
        El920xAsync {
            engine: self.engine.with_switch(switch),
        }
    }
}

impl<CTL: Ctl, CE: OutputPin, SW: ProgramSwitch> El920xAsync<CTL, CE, SW> {
    /// Uses other times than [`Timing::DEFAULT`], for another filter on CTL.
    #[must_use]
    pub fn with_timing(mut self, timing: Timing) -> Self {
        self.engine.sequence.set_timing(timing);
        self
    }

    /// Puts CTL at rest, raises CE and waits until the chip takes pulses. The setting is then
    /// unknown. See [`El920x::enable`].
    pub async fn enable(&mut self, delay: &mut impl DelayNs) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.run(Operation::Enable, delay).await
    }

    /// Moves to `setting`. From an unknown setting it goes by way of an end stop, which swings VCOM
    /// to one end of its range. See [`El920x::set`].
    pub async fn set(
        &mut self,
        setting: Setting,
        delay: &mut impl DelayNs,
    ) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.run(Operation::Set(setting), delay).await
    }

    /// Moves to the setting nearest to `voltage`. See [`El920x::set_voltage`].
    pub async fn set_voltage(
        &mut self,
        voltage: Voltage,
        circuit: &Circuit,
        delay: &mut impl DelayNs,
    ) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.set(circuit.setting(voltage)?, delay).await
    }

    /// Raises the setting by `steps`, which lowers VCOM. Negative steps do the opposite. See
    /// [`El920x::step`].
    pub async fn step(
        &mut self,
        steps: i8,
        delay: &mut impl DelayNs,
    ) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.run(Operation::Step(steps), delay).await
    }

    /// Calls `measure` at a series of settings, and leaves the chip at the one with the least
    /// flicker. It stores nothing. See [`El920x::find_least_flicker`].
    pub async fn find_least_flicker<D: DelayNs, M>(
        &mut self,
        mut search: Search,
        delay: &mut D,
        mut measure: impl AsyncFnMut(Setting, &mut D) -> Result<u32, M>,
    ) -> Result<Minimum<Setting>, CalibrationErrorOf<M, CTL, CE, SW>> {
        while let Some(setting) = search.next_setting() {
            self.run(Operation::Try(setting), delay).await?;
            search.record(
                measure(setting, delay)
                    .await
                    .map_err(CalibrationError::Sensor)?,
            );
        }
        let least = search.result().map_err(CalibrationError::Search)?;
        self.set(least.at, delay).await?;
        Ok(least)
    }

    /// Does what [`find_least_flicker`](Self::find_least_flicker) does, and returns only the setting.
    pub async fn calibrate<D: DelayNs, M>(
        &mut self,
        search: Search,
        delay: &mut D,
        measure: impl AsyncFnMut(Setting, &mut D) -> Result<u32, M>,
    ) -> Result<Setting, CalibrationErrorOf<M, CTL, CE, SW>> {
        Ok(self.find_least_flicker(search, delay, measure).await?.at)
    }

    async fn run(
        &mut self,
        operation: Operation,
        delay: &mut impl DelayNs,
    ) -> Result<(), ErrorOf<CTL, CE, SW>> {
        // A future that was leaked rather than dropped has left its operation running.
        self.engine.cancel()?;
        let job = self.engine.sequence.start(operation)?;
        let running = CancelOnDrop(&mut self.engine);
        while let Some(time) = running.0.advance(job)? {
            at_least_async(delay, time).await;
        }
        Ok(())
    }
}

/// With a programming switch.
impl<CTL: Ctl, CE: OutputPin, SW: OutputPin> El920xAsync<CTL, CE, SW> {
    /// Writes the present setting to the EEPROM, and lowers CE. That takes 102 ms, and the EEPROM is
    /// good for 1,000 writes. See [`El920x::store`].
    pub async fn store(&mut self, delay: &mut impl DelayNs) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.run(Operation::Store, delay).await
    }
}

/// Shutting down, and what the driver knows.
impl<CTL: Ctl, CE: OutputPin, SW: ProgramSwitch> El920xAsync<CTL, CE, SW> {
    /// Lowers CE, which must be low when power goes. The chip may go back to its stored setting. See
    /// [`El920x::disable`].
    pub async fn disable(&mut self, delay: &mut impl DelayNs) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.run(Operation::Disable, delay).await
    }

    /// The chip's setting, if the driver is sure of it.
    #[must_use]
    pub const fn setting(&self) -> Option<Setting> {
        self.engine.sequence.setting()
    }

    /// States the setting, so that the next move need not go by way of an end stop. That is safe only
    /// if the chip itself has just powered up. See [`El920x::assume`].
    pub fn assume(
        &mut self,
        setting: Setting,
        first_pulse: FirstPulse,
    ) -> Result<(), ErrorOf<CTL, CE, SW>> {
        self.engine.sequence.assume(setting, first_pulse)
    }

    /// Gives back CTL, CE and the switch. CE stays as it is.
    pub fn release(self) -> (CTL, CE, SW) {
        self.engine.release()
    }
}

struct CancelOnDrop<'a, CTL: Ctl, CE: OutputPin, SW: ProgramSwitch>(&'a mut Engine<CTL, CE, SW>);

impl<CTL: Ctl, CE: OutputPin, SW: ProgramSwitch> Drop for CancelOnDrop<'_, CTL, CE, SW> {
    fn drop(&mut self) {
        // Nobody is left to tell, and the next operation tidies up once more.
        let _ = self.0.cancel();
    }
}
