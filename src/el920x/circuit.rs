//! The resistors around the chip, and the transfer function that they give.

use super::Setting;
use crate::input::{const_try, require};
use crate::math::{div_down, div_nearest};
use crate::{Current, InputError, Resistance, Voltage};

/// SET sits at AVDD divided by this.
const ATTENUATION: u32 = 20;

/// The sink current is setting × AVDD / (this × RSET).
const SCALE: u128 = ATTENUATION as u128 * Setting::MAX.get() as u128;

/// Full scale may be 8 steps short, so 128 steps are only sure to do the work of 120.
const SURE_STEPS: u128 = Setting::MAX.get() as u128 - 8;

/// OUT must stay this far above SET.
const HEADROOM: Voltage = Voltage::from_millivolts(500);

/// The parts that turn a [`Setting`] into a voltage.
///
/// A divider holds the OUT pin (IOUT in the pinout) at the highest VCOM: R1 goes to the analog
/// supply AVDD, and R2 to ground. The chip pulls OUT down from there by sinking a current. RSET, the
/// resistor from the SET pin to ground, fixes how much:
///
/// Vout = R2 / (R1 + R2) × AVDD × (1 − setting / 128 × R1 / (20 RSET)).
///
/// ```
/// use display_chips::el920x::{Circuit, Setting};
/// use display_chips::{Resistance, Voltage};
///
/// let (avdd, r) = (Voltage::from_volts(15), Resistance::from_kilohms(200));
/// let circuit = Circuit::new(avdd, r, r, Resistance::from_ohms(24_900))?;
/// assert_eq!(circuit.voltage(Setting::new(64)?)?.microvolts(), 5_993_976);
/// assert_eq!(circuit.setting(Voltage::from_volts(6))?.get(), 64);
///
/// let finer = Circuit::for_range(avdd, r, r, Voltage::from_volts(6), Voltage::from_volts(7))?;
/// assert_eq!(finer.rset(), Resistance::from_ohms(46_875));
/// # Ok::<(), display_chips::InputError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Circuit {
    avdd: Voltage,
    r1: Resistance,
    r2: Resistance,
    rset: Resistance,
}

impl Circuit {
    /// The lowest AVDD for which the datasheet gives figures: 4.5 V.
    pub const MIN_AVDD: Voltage = Voltage::from_millivolts(4_500);

    /// The highest AVDD: 20 V.
    pub const MAX_AVDD: Voltage = Voltage::from_volts(20);

    /// The least current through RSET, which follows from its largest allowed values: 5 µA.
    pub const MIN_SET_CURRENT: Current = Current::from_microamps(5);

    /// The most current through RSET: 120 µA.
    pub const MAX_SET_CURRENT: Current = Current::from_microamps(120);

    /// The highest voltage at OUT: 13 V. The lowest is AVDD / 20 + 0.5 V.
    pub const MAX_OUTPUT: Voltage = Voltage::from_volts(13);

    /// Checks the supply and the resistors. Some settings may still leave the output's range:
    /// [`range`](Self::range) checks that.
    ///
    /// # Errors
    /// [`InputError::SupplyOutOfRange`], [`InputError::ZeroResistance`],
    /// [`InputError::ResistanceOutOfRange`] from 4.29 MΩ, or [`InputError::CurrentOutOfRange`] for
    /// the current through RSET.
    pub const fn new(
        avdd: Voltage,
        r1: Resistance,
        r2: Resistance,
        rset: Resistance,
    ) -> Result<Self, InputError> {
        let microvolts = avdd.microvolts();
        require!(
            Self::MIN_AVDD.microvolts() <= microvolts && microvolts <= Self::MAX_AVDD.microvolts(),
            InputError::SupplyOutOfRange,
        );
        const_try!(r1.check());
        const_try!(r2.check());
        const_try!(rset.check());
        require!(
            rset_for(avdd, Self::MAX_SET_CURRENT).milliohms() <= rset.milliohms()
                && rset.milliohms() <= rset_for(avdd, Self::MIN_SET_CURRENT).milliohms(),
            InputError::CurrentOutOfRange,
        );
        Ok(Self { avdd, r1, r2, rset })
    }

    /// Chooses the largest RSET, and so the finest steps, that covers `lowest` to `highest`. Fit the
    /// next smaller standard value.
    ///
    /// A chip's full scale may be 8 steps short, so an ideal one reaches `lowest` at setting 120.
    /// The top of the range depends on R1 and R2 instead, and may be 2 steps short: leave that much
    /// room between `highest` and the top of the [`range`](Self::range).
    ///
    /// # Errors
    /// [`InputError::RangeReversed`]; [`InputError::VoltageOutOfReach`] if setting 1 stays under
    /// `highest`, which takes a larger R2 or a smaller R1; [`InputError::OutputOutOfRange`] if OUT
    /// does not work at `lowest` or at setting 1; or those of [`new`](Self::new).
    pub const fn for_range(
        avdd: Voltage,
        r1: Resistance,
        r2: Resistance,
        lowest: Voltage,
        highest: Voltage,
    ) -> Result<Self, InputError> {
        require!(
            lowest.microvolts() <= highest.microvolts(),
            InputError::RangeReversed
        );
        let largest = rset_for(avdd, Self::MIN_SET_CURRENT);
        let finest = const_try!(Self::new(avdd, r1, r2, largest));

        let (unloaded, sag) = const_try!(finest.sag_to(lowest));
        let needed = div_down(unloaded * wide(r1) * SURE_STEPS, sag * SCALE);
        let rset = if needed < largest.milliohms() {
            Resistance::from_milliohms(needed)
        } else {
            largest
        };

        let circuit = const_try!(Self::new(avdd, r1, r2, rset));
        const_try!(circuit.check_output(lowest));
        let top = const_try!(circuit.voltage(Setting::MIN));
        require!(
            highest.microvolts() <= top.microvolts(),
            InputError::VoltageOutOfReach
        );
        Ok(circuit)
    }

    /// RSET.
    #[must_use]
    pub const fn rset(&self) -> Resistance {
        self.rset
    }

    /// The lowest and the highest output, at settings 128 and 1.
    ///
    /// # Errors
    /// [`InputError::OutputOutOfRange`] if either is outside the range in which OUT works.
    pub const fn range(&self) -> Result<(Voltage, Voltage), InputError> {
        Ok((
            const_try!(self.voltage(Setting::MAX)),
            const_try!(self.voltage(Setting::MIN)),
        ))
    }

    /// The current that OUT sinks at `setting`.
    #[must_use]
    pub const fn current(&self, setting: Setting) -> Current {
        let scaled = setting.get() as u128 * self.avdd.microvolts() as u128 * 1_000_000;
        Current::from_nanoamps(div_nearest(scaled, SCALE * wide(self.rset)))
    }

    /// The ideal output at `setting`, to the nearest microvolt.
    ///
    /// # Errors
    /// [`InputError::OutputOutOfRange`] under AVDD / 20 + 0.5 V, or over 13 V.
    pub const fn voltage(&self, setting: Setting) -> Result<Voltage, InputError> {
        let whole = SCALE * wide(self.rset);
        let left = whole.saturating_sub(setting.get() as u128 * wide(self.r1));
        let microvolts = div_nearest(
            self.avdd.microvolts() as u128 * wide(self.r2) * left,
            (wide(self.r1) + wide(self.r2)) * whole,
        );
        self.check_output(Voltage::from_microvolts(microvolts))
    }

    /// The setting nearest to `voltage`.
    ///
    /// # Errors
    /// [`InputError::VoltageOutOfReach`] more than half a step past either end, or that of
    /// [`voltage`](Self::voltage).
    pub const fn setting(&self, voltage: Voltage) -> Result<Setting, InputError> {
        let (unloaded, sag) = const_try!(self.sag_to(voltage));
        let steps = div_nearest(sag * SCALE * wide(self.rset), unloaded * wide(self.r1));
        require!(steps <= u8::MAX as u32, InputError::VoltageOutOfReach);
        let Ok(setting) = Setting::new(steps as u8) else {
            return Err(InputError::VoltageOutOfReach);
        };
        const_try!(self.voltage(setting));
        Ok(setting)
    }

    const fn check_output(&self, voltage: Voltage) -> Result<Voltage, InputError> {
        let floor = self.avdd.microvolts() / ATTENUATION + HEADROOM.microvolts();
        require!(
            floor <= voltage.microvolts() && voltage.microvolts() <= Self::MAX_OUTPUT.microvolts(),
            InputError::OutputOutOfRange,
        );
        Ok(voltage)
    }

    /// The divider's own voltage, and how far `voltage` is below it, both times R1 + R2.
    const fn sag_to(&self, voltage: Voltage) -> Result<(u128, u128), InputError> {
        let unloaded = self.avdd.microvolts() as u128 * wide(self.r2);
        match unloaded.checked_sub(voltage.microvolts() as u128 * (wide(self.r1) + wide(self.r2))) {
            Some(sag) => Ok((unloaded, sag)),
            None => Err(InputError::VoltageOutOfReach),
        }
    }
}

const fn wide(resistance: Resistance) -> u128 {
    resistance.milliohms() as u128
}

const fn rset_for(avdd: Voltage, set_current: Current) -> Resistance {
    Resistance::from_milliohms(div_nearest(
        avdd.microvolts() as u128 * 1_000_000,
        ATTENUATION as u128 * set_current.nanoamps() as u128,
    ))
}
