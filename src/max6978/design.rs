//! Sums for the board: LED current and heat.

use super::Part;
use crate::input::{const_try, require};
use crate::math::div_nearest;
use crate::thermal::ambient_below;
use crate::{Current, InputError, Power, Resistance, Temperature, Voltage, constant};

/// RSET times the LED current: 18,000 Ω·mA, in milliohms times nanoamps.
const SET_PRODUCT: u128 = 18_000 * 1_000 * 1_000_000;

const MIN_SUPPLY: Voltage = Voltage::from_volts(3);
const MAX_SUPPLY: Voltage = Voltage::from_millivolts(5_500);
const MAX_JUNCTION: Temperature = Temperature::from_celsius(150);
const MAX_AMBIENT: Temperature = Temperature::from_celsius(125);

/// The least LED current that RSET can set.
pub const MIN_OUTPUT_CURRENT: Current = Current::from_milliamps(12);

/// The most LED current.
pub const MAX_OUTPUT_CURRENT: Current = Current::from_milliamps(55);

/// 327.3 Ω, for 55 mA. The datasheet prints 307.6 Ω, against its own formula.
pub const MIN_RSET: Resistance = constant!(rset(MAX_OUTPUT_CURRENT));

/// 1.5 kΩ, for 12 mA.
pub const MAX_RSET: Resistance = constant!(rset(MIN_OUTPUT_CURRENT));

/// The RSET that gives each LED this current: 18,000 Ω·mA / current.
///
/// ```
/// use display_chips::{Current, Resistance, max6978};
///
/// assert_eq!(max6978::rset(Current::from_milliamps(50))?, Resistance::from_ohms(360));
/// # Ok::<(), display_chips::InputError>(())
/// ```
///
/// # Errors
/// [`InputError::CurrentOutOfRange`] outside 12 to 55 mA.
pub const fn rset(led_current: Current) -> Result<Resistance, InputError> {
    let nanoamps = led_current.nanoamps();
    require!(
        MIN_OUTPUT_CURRENT.nanoamps() <= nanoamps && nanoamps <= MAX_OUTPUT_CURRENT.nanoamps(),
        InputError::CurrentOutOfRange,
    );
    Ok(Resistance::from_milliohms(div_nearest(
        SET_PRODUCT,
        nanoamps as u128,
    )))
}

/// The current that `rset` gives each LED.
///
/// # Errors
/// [`InputError::ZeroResistance`], or [`InputError::ResistanceOutOfRange`] outside [`MIN_RSET`] to
/// [`MAX_RSET`].
pub const fn led_current(rset: Resistance) -> Result<Current, InputError> {
    const_try!(rset.check());
    let milliohms = rset.milliohms();
    require!(
        MIN_RSET.milliohms() <= milliohms && milliohms <= MAX_RSET.milliohms(),
        InputError::ResistanceOutOfRange,
    );
    Ok(Current::from_nanoamps(div_nearest(
        SET_PRODUCT,
        milliohms as u128,
    )))
}

/// The steady load on one MAX6978's outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Load {
    output: Voltage,
    current: Current,
    lit: u8,
    brightness: u8,
}

impl Load {
    /// All eight outputs lit all the time, each with `output` left on its pin, sinking `current`.
    pub const fn new(output: Voltage, current: Current) -> Self {
        Self {
            output,
            current,
            lit: Part::Max6978.outputs(),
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

/// The power lost in one MAX6978, for [`Package::max_ambient`]. `quiescent` is 25 mA at most.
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
/// A supply outside 3 to 5.5 V, an output above 5.5 V, an LED current above 55 mA, or more than 8
/// outputs.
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
        output <= Part::Max6978.max_output().microvolts(),
        InputError::OutputOutOfRange
    );
    require!(
        current <= MAX_OUTPUT_CURRENT.nanoamps(),
        InputError::CurrentOutOfRange
    );
    require!(
        load.lit <= Part::Max6978.outputs(),
        InputError::NoSuchOutput
    );

    // In femtowatts, times 255.
    let logic = supply as u128 * quiescent.nanoamps() as u128 * 255;
    let leds = output as u128 * current as u128 * load.lit as u128 * load.brightness as u128;
    Ok(Power::from_microwatts(div_nearest(
        logic + leds,
        255 * 1_000_000_000,
    )))
}

/// The MAX6978's package.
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
}

impl Package {
    /// The highest ambient temperature that keeps the junction at 150 °C, up to the rated 125 °C.
    ///
    /// Below 70 °C this goes on along the derating line, while the datasheet's absolute maximum stays
    /// at its 70 °C value: 1702, 842 and 571 mW.
    ///
    /// # Errors
    /// [`InputError::TemperatureOutOfRange`] if the chip would overheat even at −40 °C.
    pub const fn max_ambient(self, dissipation: Power) -> Result<Temperature, InputError> {
        let microwatts_per_degree = match self {
            Self::Tssop => 21_300,
            Self::Pdip => 10_500,
            Self::Ssop => 7_100,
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
