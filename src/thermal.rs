//! The last step of every chip's thermal sum. Temperatures are in thousandths of a degree Celsius.

use crate::{InputError, Temperature, input::require};

/// Every chip here with a thermal helper is rated down to −40 °C.
pub(crate) const MIN_AMBIENT: i32 = -40_000;

/// The ambient temperature `rise` below `junction`, but no more than the `rated` one.
pub(crate) const fn ambient_below(
    junction: i32,
    rise: u32,
    rated: i32,
) -> Result<Temperature, InputError> {
    let ambient = junction.saturating_sub_unsigned(rise);
    require!(ambient >= MIN_AMBIENT, InputError::TemperatureOutOfRange);
    Ok(Temperature::from_millicelsius(if ambient < rated {
        ambient
    } else {
        rated
    }))
}
