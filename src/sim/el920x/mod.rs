//! The EL9200, EL9201 and EL9202.

mod chip;
mod ctl_pin;
mod filter;
mod memory;
mod pulse;
mod replay;
mod sent;
mod swallowed;

pub use ctl_pin::CtlPin;

use super::engine::Handle;
use super::{Board, Pin};
use crate::el920x::CtlLevel;
use chip::Chip;
use filter::VSD;

const NAME: &str = "EL920x";

/// An EL9200, EL9201 or EL9202 VCOM calibrator, with the RC filter and the programming switch on
/// its CTL input.
///
/// ```
/// use display_chips::el920x::{Ctl, CtlLevel};
/// use display_chips::sim::{Board, El920x};
/// use embedded_hal::digital::OutputPin;
///
/// let board = Board::new();
/// let vcom = El920x::new(&board, 64);
/// vcom.ce().set_high()?;
/// board.advance_ns(1_000_000);
/// for _ in 0..3 {
///     vcom.ctl().set_level(CtlLevel::Low)?;
///     board.advance_ns(220_000);
///     vcom.ctl().set_level(CtlLevel::Rest)?;
///     board.advance_ns(30_000);
/// }
/// assert_eq!(vcom.setting(), Some(66)); // The first pulse is ignored.
/// board.assert_no_violations();
/// # Ok::<(), display_chips::sim::HalError>(())
/// ```
///
/// CTL rests at half of VSD, the 3.3 V logic supply. A low pulse raises the setting by one, and a
/// high pulse lowers it. Times are measured at the chip's pin, after the filter, and a pulse counts
/// as soon as it has lasted more than 200 µs. It is lost if it comes in the first 1 ms after CE
/// rises, or during an EEPROM write. On its way to and from the programming voltage, CTL passes
/// through the high level, and that does not count as a pulse.
///
/// A filter that is too large can swallow a pulse, or the rest between two, so that the chip miscounts.
/// Those are violations too: [`CtlWidth`](super::Rule::CtlWidth) and [`CtlRest`](super::Rule::CtlRest).
///
/// CTL above 4.9 V erases the EEPROM, whatever CE is. After 200 µs there the write starts, and
/// 100 ms later it is done. A shorter stay, or a loss of power, leaves the EEPROM undefined.
///
/// # Not modelled
///
/// The amplifiers, the DAC's errors and its 20 µs of settling, the limits on the SET current and on
/// VOUT, low supplies, comparator hysteresis, what the programming voltage does to unprotected pins,
/// and the failure of a worn EEPROM.
#[derive(Clone, Debug)]
pub struct El920x {
    chip: Handle<Chip>,
}

impl El920x {
    /// A chip that has just powered up with `stored_setting` in its EEPROM.
    ///
    /// # Panics
    ///
    /// Unless `stored_setting` is from 1 to 128.
    #[must_use]
    pub fn new(board: &Board, stored_setting: u8) -> Self {
        let [first, last] = memory::SETTINGS;
        assert!(
            (first..=last).contains(&stored_setting),
            "setting {stored_setting} is not 1 to 128"
        );
        let chip = Handle::new(board, NAME, |world, id| {
            Chip::new(world, id, stored_setting)
        });
        let simulator = Self { chip };
        simulator.set_circuit(15.0, 200e3, 200e3, 24.9e3);
        simulator
    }

    /// CTL, as one pin with three levels. It idles at rest.
    #[must_use]
    pub fn ctl(&self) -> CtlPin {
        CtlPin {
            board: self.chip.board.clone(),
            nets: self.chip.get(|chip| chip.ctl),
        }
    }

    /// The first of two pins that drive CTL through equal resistors. It idles high.
    #[must_use]
    pub fn ctl_a(&self) -> Pin {
        self.chip.pin(|chip| chip.ctl[0])
    }

    /// The second of those pins. It idles low.
    #[must_use]
    pub fn ctl_b(&self) -> Pin {
        self.chip.pin(|chip| chip.ctl[1])
    }

    /// CE. It idles low.
    #[must_use]
    pub fn ce(&self) -> Pin {
        self.chip.pin(|chip| chip.ce)
    }

    /// The switch that, while high, feeds the programming voltage into the filter. It idles low.
    #[must_use]
    pub fn program_switch(&self) -> Pin {
        self.chip.pin(|chip| chip.switch)
    }

    /// Sets the filter's total resistance and capacitance, at first 1 kΩ and 10 nF. A zero removes it.
    ///
    /// # Panics
    ///
    /// If either is negative or not finite.
    pub fn set_filter(&self, ohms: f64, farads: f64) {
        let time_constant_ns = ohms * farads * 1e9;
        assert!(
            ohms >= 0.0 && farads >= 0.0 && time_constant_ns.is_finite(),
            "{ohms} Ω and {farads} F make no filter"
        );
        self.adjust(|chip| chip.filter.time_constant_ns = time_constant_ns);
    }

    /// Sets CTL's thresholds as fractions of VSD. They start at 0.2 and 0.8, which shortens pulses
    /// most; 0.3 and 0.7 shorten the rests most.
    ///
    /// # Panics
    ///
    /// Unless `low` is from 0.2 to 0.3 and `high` from 0.7 to 0.8.
    pub fn set_thresholds(&self, low: f64, high: f64) {
        assert!(
            (0.2..=0.3).contains(&low) && (0.7..=0.8).contains(&high),
            "thresholds {low} and {high} are not within 0.2 to 0.3 and 0.7 to 0.8"
        );
        self.adjust(|chip| chip.filter.thresholds[..2].copy_from_slice(&[low * VSD, high * VSD]));
    }

    /// Sets the voltage behind the programming switch, at first 12 V.
    pub fn set_program_volts(&self, volts: f64) {
        self.adjust(|chip| chip.programming_volts = volts);
    }

    /// Sets the circuit that makes VCOM: R1 from AVDD to OUT, R2 from OUT to ground, and RSET. It
    /// starts as 15 V, 200 kΩ, 200 kΩ and 24.9 kΩ.
    pub fn set_circuit(&self, avdd_volts: f64, r1_ohms: f64, r2_ohms: f64, rset_ohms: f64) {
        let unloaded = avdd_volts * r2_ohms / (r1_ohms + r2_ohms);
        let step = unloaded * r1_ohms / (20.0 * rset_ohms) / 128.0;
        self.chip.with(|chip, _| chip.vcom_line = (unloaded, step));
    }

    /// The counter, from 1 to 128. After it is loaded from an undefined EEPROM it is `None`, until
    /// so many pulses have gone one way that it must have stopped at 1 or 128.
    #[must_use]
    pub fn setting(&self) -> Option<u8> {
        self.chip.get(|chip| chip.memory.setting())
    }

    /// The voltage that the setting gives.
    #[must_use]
    pub fn vcom_volts(&self) -> Option<f64> {
        let (unloaded, step) = self.chip.get(|chip| chip.vcom_line);
        self.setting()
            .map(|setting| unloaded - f64::from(setting) * step)
    }

    /// The setting in the EEPROM. It is undefined during a write, and after one that failed.
    #[must_use]
    pub fn stored_setting(&self) -> Option<u8> {
        self.chip.with(|chip, world| chip.memory.stored(world))
    }

    /// How many EEPROM writes were begun. The chip is rated for 1,000.
    #[must_use]
    pub fn store_count(&self) -> u64 {
        self.chip.get(|chip| chip.memory.store_count)
    }

    /// How many pulses of 20 µs or more came while CE was high, whether or not they counted.
    #[must_use]
    pub fn pulse_count(&self) -> u64 {
        self.chip.get(|chip| chip.pulse_count)
    }

    /// The level that the microcontroller drives into the filter, whether or not the programming
    /// switch is on.
    #[must_use]
    pub fn ctl_level(&self) -> CtlLevel {
        self.chip.with(|chip, world| chip.driven_level(world))
    }

    /// The voltage on the chip's CTL pin, behind the filter.
    #[must_use]
    pub fn ctl_volts(&self) -> f64 {
        self.chip.with(|chip, world| chip.filter.volts(world.now))
    }

    /// Turns the chip off and on, in no time. The counter is loaded from the EEPROM.
    pub fn power_cycle(&self) {
        self.chip.with(Chip::power_cycle);
    }

    /// Changes the analog side, from the voltage that CTL has reached.
    fn adjust(&self, change: impl FnOnce(&mut Chip)) {
        self.chip.with(|chip, world| {
            chip.follow_inputs(world);
            change(chip);
            chip.follow_inputs(world);
        });
    }
}
