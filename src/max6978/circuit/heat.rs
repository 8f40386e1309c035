//! How hot a chip gets.

use crate::input::require;
use crate::math::div_nearest;
use crate::max6978::{MAX_OUTPUT_CURRENT, Part};
use crate::thermal::ambient_below;
use crate::{Current, InputError, Power, Temperature, Voltage};

const MIN_SUPPLY: Voltage = Voltage::from_volts(3);
const MAX_SUPPLY: Voltage = Voltage::from_millivolts(5_500);
const MAX_JUNCTION: Temperature = Temperature::from_celsius(150);
const MAX_AMBIENT: Temperature = Temperature::from_celsius(125);

/// The steady load on one chip's outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Load {
    part: Part,
    output: Voltage,
    current: Current,
    lit: u8,
    brightness: u8,
}

impl Load {
    /// All eight outputs of a MAX6978 lit all the time, each sinking `current`. `output` is the
    /// voltage on a lit output: the LED supply less the drop across the LED.
    pub const fn new(output: Voltage, current: Current) -> Self {
        Self::of_part(Part::Max6978, output, current)
    }

    /// As [`new`](Self::new), with all 8 or 16 outputs of another part.
    ///
    /// ```
    /// use display_chips::max6978::{Load, Package, Part, dissipation};
    /// use display_chips::{Current, Voltage};
    ///
    /// let load = Load::of_part(Part::Max6971, Voltage::from_volts(2), Current::from_milliamps(20));
    /// let power = dissipation(Voltage::from_millivolts(5_250), Current::from_milliamps(25), load)?;
    /// assert_eq!(power.to_string(), "0.77125 W");
    /// assert_eq!(Package::Tssop24.max_ambient(power)?.to_string(), "86.783 °C");
    /// # Ok::<(), display_chips::InputError>(())
    /// ```
    pub const fn of_part(part: Part, output: Voltage, current: Current) -> Self {
        Self {
            part,
            output,
            current,
            lit: part.outputs(),
            brightness: u8::MAX,
        }
    }

    /// With only so many outputs lit at once.
    pub const fn with_lit_outputs(self, lit: u8) -> Self {
        Self { lit, ..self }
    }

    /// With OE low for `brightness` / 255 of the time.
    pub const fn with_brightness(self, brightness: u8) -> Self {
        Self { brightness, ..self }
    }
}

/// The power lost in one chip, for [`Package::max_ambient`]. `supply` is V+, and `quiescent` is the
/// current that the chip draws from it: 25 mA at most on a MAX6978.
///
/// ```
/// use display_chips::max6978::{Load, Package, dissipation};
/// use display_chips::{Current, Voltage};
///
/// let load = Load::new(Voltage::from_volts(2), Current::from_milliamps(47));
/// let power = dissipation(Voltage::from_millivolts(5_250), Current::from_milliamps(25), load)?;
/// assert_eq!(power.to_string(), "0.88325 W");
/// assert_eq!(Package::Tssop.max_ambient(power)?.to_string(), "108.533 °C");
/// # Ok::<(), display_chips::InputError>(())
/// ```
///
/// # Errors
/// A supply outside 3 to 5.5 V, an LED current above 55 mA, or an output voltage or a count of lit
/// outputs above the part's.
pub const fn dissipation(
    supply: Voltage,
    quiescent: Current,
    load: Load,
) -> Result<Power, InputError> {
    let (supply, output, current) = (
        supply.microvolts(),
        load.output.microvolts(),
        load.current.nanoamps(),
    );
    require!(
        MIN_SUPPLY.microvolts() <= supply && supply <= MAX_SUPPLY.microvolts(),
        InputError::SupplyOutOfRange,
    );
    require!(
        output <= load.part.max_output().microvolts(),
        InputError::OutputOutOfRange
    );
    require!(
        current <= MAX_OUTPUT_CURRENT.nanoamps(),
        InputError::CurrentOutOfRange
    );
    require!(load.lit <= load.part.outputs(), InputError::NoSuchOutput);

    // In femtowatts, times 255.
    let logic = supply as u128 * quiescent.nanoamps() as u128 * 255;
    let leds = output as u128 * current as u128 * load.lit as u128 * load.brightness as u128;
    Ok(Power::from_microwatts(div_nearest(
        logic + leds,
        255 * 1_000_000_000,
    )))
}

/// A chip's package. The first three have 16 pins and are the MAX6978's, so they do not suit a
/// 16-output part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Package {
    /// MAX6978AUE, with its exposed pad soldered: 21.3 mW/°C.
    Tssop,
    /// MAX6978APE: 10.5 mW/°C.
    Pdip,
    /// MAX6978AAE: 7.1 mW/°C.
    Ssop,
    /// The 24-pin TSSOP of the MAX6969, MAX6971 and MAX6979, from their datasheets: 12.2 mW/°C.
    Tssop24,
}

impl Package {
    /// The highest ambient temperature that keeps the junction at 150 °C, up to the rated 125 °C.
    ///
    /// A result below 70 °C is past another limit. However cool the air, the datasheet allows no
    /// more than 1702 mW in TSSOP, 842 mW in PDIP and 571 mW in SSOP.
    ///
    /// # Errors
    /// [`InputError::TemperatureOutOfRange`] if the chip would overheat even at −40 °C.
    pub const fn max_ambient(self, dissipation: Power) -> Result<Temperature, InputError> {
        let microwatts_per_degree = match self {
            Self::Tssop => 21_300,
            Self::Pdip => 10_500,
            Self::Ssop => 7_100,
            Self::Tssop24 => 12_200,
        };
        let rise = div_nearest(
            dissipation.microwatts() as u128 * 1_000,
            microwatts_per_degree,
        );
        ambient_below(
            MAX_JUNCTION.millicelsius(),
            rise,
            MAX_AMBIENT.millicelsius(),
        )
    }
}
