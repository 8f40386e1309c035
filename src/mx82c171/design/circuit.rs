//! From levels to volts at the analog outputs.

use crate::input::{const_try, require};
use crate::math::div_nearest;
use crate::mx82c171::Color;
use crate::{Current, InputError, Resistance, Voltage};

/// Each level is IREF / 30, and nanoamps times milliohms are picovolts.
const PER_MICROVOLT: u128 = 30 * 1_000_000;

/// The analog side: the reference current IREF, and the load on each of the three outputs.
///
/// Vout = IREF × level × load / 30, and a VGA monitor wants 0.7 V at level 63. **The load includes
/// the monitor's own 75 Ω.** With 75 Ω on the board as well, it is 37.5 Ω and IREF must be 8.88 mA;
/// 4.44 mA would give half the brightness.
///
/// ```
/// use display_chips::{Current, Resistance, Voltage, mx82c171::Circuit};
///
/// let board_and_monitor = Resistance::from_milliohms(37_500);
/// let circuit = Circuit::new(Current::from_microamps(8_880), board_and_monitor)?;
/// assert_eq!(circuit.peak_white(), Voltage::from_microvolts(699_300));
/// # Ok::<(), display_chips::InputError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Circuit {
    iref: Current,
    load: Resistance,
}

impl Circuit {
    /// The least reference current: 1.5 mA.
    pub const MIN_IREF: Current = Current::from_microamps(1_500);

    /// The most reference current: 10 mA.
    pub const MAX_IREF: Current = Current::from_milliamps(10);

    /// The highest white that this crate accepts: 1.5 V. The datasheet promises it at up to 10 mA of
    /// output current, and 0.7 V at up to 21 mA; it says nothing of what lies between.
    pub const MAX_OUTPUT: Voltage = Voltage::from_millivolts(1_500);

    /// Checks the two values.
    ///
    /// # Errors
    /// [`InputError::ZeroResistance`], [`InputError::CurrentOutOfRange`] outside 1.5 to 10 mA, or
    /// [`InputError::OutputOutOfRange`] if white would be above 1.5 V.
    pub const fn new(iref: Current, load: Resistance) -> Result<Self, InputError> {
        const_try!(load.check());
        let nanoamps = iref.nanoamps();
        require!(
            Self::MIN_IREF.nanoamps() <= nanoamps && nanoamps <= Self::MAX_IREF.nanoamps(),
            InputError::CurrentOutOfRange,
        );
        let circuit = Self { iref, load };
        require!(
            circuit.peak_white().microvolts() <= Self::MAX_OUTPUT.microvolts(),
            InputError::OutputOutOfRange,
        );
        Ok(circuit)
    }

    /// Chooses the reference current that gives `white` at level 63. VGA wants 0.7 V.
    ///
    /// # Errors
    /// Those of [`new`](Self::new).
    pub const fn for_peak_white(white: Voltage, load: Resistance) -> Result<Self, InputError> {
        let per_nanoamp = Color::MAX_LEVEL as u128 * load.milliohms() as u128;
        let iref = div_nearest(white.microvolts() as u128 * PER_MICROVOLT, per_nanoamp);
        Self::new(Current::from_nanoamps(iref), load)
    }

    /// The reference current.
    #[must_use]
    pub const fn iref(&self) -> Current {
        self.iref
    }

    /// The output at level 63.
    #[must_use]
    pub const fn peak_white(&self) -> Voltage {
        self.voltage(Color::MAX_LEVEL)
    }

    /// The ideal red, green and blue outputs for `color`.
    #[must_use]
    pub const fn voltages(&self, color: Color) -> [Voltage; 3] {
        let [red, green, blue] = color.levels();
        [self.voltage(red), self.voltage(green), self.voltage(blue)]
    }

    /// The colour nearest to these red, green and blue outputs.
    ///
    /// # Errors
    /// [`InputError::VoltageOutOfReach`] half a level or more above white.
    pub const fn color(&self, [red, green, blue]: [Voltage; 3]) -> Result<Color, InputError> {
        Color::new(
            const_try!(self.level(red)),
            const_try!(self.level(green)),
            const_try!(self.level(blue)),
        )
    }

    const fn per_level(&self) -> u128 {
        self.iref.nanoamps() as u128 * self.load.milliohms() as u128
    }

    const fn voltage(&self, level: u8) -> Voltage {
        Voltage::from_microvolts(div_nearest(level as u128 * self.per_level(), PER_MICROVOLT))
    }

    const fn level(&self, voltage: Voltage) -> Result<u8, InputError> {
        let level = div_nearest(
            voltage.microvolts() as u128 * PER_MICROVOLT,
            self.per_level(),
        );
        require!(
            level <= Color::MAX_LEVEL as u32,
            InputError::VoltageOutOfReach
        );
        Ok(level as u8)
    }
}
