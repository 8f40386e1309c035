//! Dissipation and temperature: equations 2 to 4 of the EL5525 datasheet.

use super::MAX_SUPPLY;
use crate::input::{const_try, require};
use crate::math::{div_down, div_nearest};
use crate::thermal::{MIN_AMBIENT, ambient_below};
use crate::{Current, InputError, Power, Temperature, ThermalResistance, Voltage};

const MIN_SUPPLY: Voltage = Voltage::from_millivolts(4_500);
const MAX_JUNCTION: i32 = Temperature::from_celsius(125).millicelsius();
const MAX_AMBIENT: i32 = Temperature::from_celsius(85).millicelsius();

/// No supply current comes near this, and it keeps every sum inside [`Power`].
const MAX_QUIESCENT: Current = Current::from_milliamps(1_000);

/// The steady load on one output: its voltage, and the current that flows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Load {
    /// The current flows out of the chip.
    Sourcing(Voltage, Current),
    /// The current flows into the chip.
    Sinking(Voltage, Current),
}

/// A running sum of the power lost in the chip.
pub(crate) struct Dissipation {
    supply: Voltage,
    femtowatts: u64,
}

impl Dissipation {
    /// The quiescent power, plus that of the gamma outputs.
    pub(crate) const fn new(
        supply: Voltage,
        quiescent: Current,
        mut loads: &[Load],
        max_current: Current,
    ) -> Result<Self, InputError> {
        let microvolts = supply.microvolts();
        require!(
            MIN_SUPPLY.microvolts() <= microvolts && microvolts <= MAX_SUPPLY.microvolts(),
            InputError::SupplyOutOfRange,
        );
        require!(
            loads.len() <= super::Channel::ALL.len(),
            InputError::NoSuchOutput
        );

        let nothing = Self {
            supply,
            femtowatts: 0,
        };
        let mut sum = const_try!(nothing.plus(Load::Sinking(supply, quiescent), MAX_QUIESCENT));
        while let [load, rest @ ..] = loads {
            sum = const_try!(sum.plus(*load, max_current));
            loads = rest;
        }
        Ok(sum)
    }

    pub(crate) const fn plus(
        mut self,
        load: Load,
        max_current: Current,
    ) -> Result<Self, InputError> {
        let (Load::Sourcing(output, current) | Load::Sinking(output, current)) = load;
        require!(
            output.microvolts() <= self.supply.microvolts(),
            InputError::OutputOutOfRange
        );
        require!(
            current.nanoamps() <= max_current.nanoamps(),
            InputError::CurrentOutOfRange
        );
        let drop = match load {
            Load::Sourcing(..) => self.supply.abs_diff(output),
            Load::Sinking(..) => output,
        };
        self.femtowatts += drop.microvolts() as u64 * current.nanoamps() as u64;
        Ok(self)
    }

    pub(crate) const fn total(self) -> Power {
        Power::from_microwatts(div_nearest(self.femtowatts as u128, 1_000_000_000))
    }
}

/// The highest ambient temperature that keeps the junction at 125 °C, up to the rated 85 °C.
///
/// `theta_ja` (θJA) is how much the chip warms above the air for each watt. It depends on the board,
/// and the datasheets' text gives no figure.
///
/// ```
/// use display_chips::{Power, Temperature, ThermalResistance, gamma};
///
/// let theta_ja = ThermalResistance::from_celsius_per_watt(40);
/// let ambient = gamma::max_ambient(Power::from_milliwatts(1_500), theta_ja)?;
/// assert_eq!(ambient, Temperature::from_celsius(65));
/// # Ok::<(), display_chips::InputError>(())
/// ```
///
/// # Errors
/// [`InputError::ZeroResistance`], or [`InputError::TemperatureOutOfRange`] if the chip would
/// overheat even at −40 °C.
pub const fn max_ambient(
    dissipation: Power,
    theta_ja: ThermalResistance,
) -> Result<Temperature, InputError> {
    let theta = theta_ja.millicelsius_per_watt() as u128;
    require!(theta > 0, InputError::ZeroResistance);
    let rise = div_nearest(dissipation.microwatts() as u128 * theta, 1_000_000);
    ambient_below(MAX_JUNCTION, rise, MAX_AMBIENT)
}

/// The most power that keeps the junction at 125 °C in the given ambient temperature.
///
/// # Errors
/// [`InputError::ZeroResistance`], or [`InputError::TemperatureOutOfRange`] outside −40 to 85 °C.
pub const fn max_dissipation(
    ambient: Temperature,
    theta_ja: ThermalResistance,
) -> Result<Power, InputError> {
    let (ambient, theta) = (ambient.millicelsius(), theta_ja.millicelsius_per_watt());
    require!(theta > 0, InputError::ZeroResistance);
    require!(
        MIN_AMBIENT <= ambient && ambient <= MAX_AMBIENT,
        InputError::TemperatureOutOfRange
    );
    let headroom = (MAX_JUNCTION - ambient) as u128;
    Ok(Power::from_microwatts(div_down(
        headroom * 1_000_000,
        theta as u128,
    )))
}
