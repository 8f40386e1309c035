//! The resistor that sets the LED current.

use crate::input::{const_try, require};
use crate::math::div_nearest;
use crate::max6978::Part;
use crate::{Current, InputError, Resistance};

/// RSET times the LED current: 18,000 Ω·mA, in milliohms times nanoamps.
const SET_PRODUCT: u128 = 18_000 * 1_000 * 1_000_000;

/// The least LED current that RSET can set on a MAX6978: 12 mA.
pub const MIN_OUTPUT_CURRENT: Current = Current::from_milliamps(12);

/// The most LED current: 55 mA.
pub const MAX_OUTPUT_CURRENT: Current = Current::from_milliamps(55);

/// 327.3 Ω, for 55 mA. The datasheet prints 307.6 Ω, against its own formula.
pub const MIN_RSET: Resistance =
    Resistance::from_milliohms(other_factor(MAX_OUTPUT_CURRENT.nanoamps()));

/// 1.5 kΩ, for 12 mA.
pub const MAX_RSET: Resistance =
    Resistance::from_milliohms(other_factor(MIN_OUTPUT_CURRENT.nanoamps()));

/// RSET, the resistor from SET to ground, that gives each LED this current: 18,000 Ω·mA / current.
/// For another part see [`Part::rset`].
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
    Part::Max6978.rset(led_current)
}

/// The current that `rset` gives each LED.
///
/// # Errors
/// [`InputError::ZeroResistance`], or [`InputError::ResistanceOutOfRange`] outside [`MIN_RSET`] to
/// [`MAX_RSET`].
pub const fn led_current(rset: Resistance) -> Result<Current, InputError> {
    Part::Max6978.led_current(rset)
}

impl Part {
    /// The largest RSET: 5 kΩ, for 3.6 mA, on the MAX6971 and the MAX6983, whose own datasheets
    /// allow it. The other parts get the MAX6978's [`MAX_RSET`].
    #[must_use]
    pub const fn max_rset(self) -> Resistance {
        match self {
            Self::Max6971 | Self::Max6983 => Resistance::from_ohms(5_000),
            _ => MAX_RSET,
        }
    }

    /// As [`rset`], within this part's range.
    ///
    /// # Errors
    /// [`InputError::CurrentOutOfRange`] above 55 mA, or below what
    /// [`max_rset`](Self::max_rset) gives.
    pub const fn rset(self, led_current: Current) -> Result<Resistance, InputError> {
        let nanoamps = led_current.nanoamps();
        let least = other_factor(self.max_rset().milliohms());
        require!(
            least <= nanoamps && nanoamps <= MAX_OUTPUT_CURRENT.nanoamps(),
            InputError::CurrentOutOfRange,
        );
        Ok(Resistance::from_milliohms(other_factor(nanoamps)))
    }

    /// As [`led_current`], within this part's range.
    ///
    /// # Errors
    /// [`InputError::ZeroResistance`], or [`InputError::ResistanceOutOfRange`] outside
    /// [`MIN_RSET`] to [`max_rset`](Self::max_rset).
    pub const fn led_current(self, rset: Resistance) -> Result<Current, InputError> {
        const_try!(rset.check());
        let milliohms = rset.milliohms();
        require!(
            MIN_RSET.milliohms() <= milliohms && milliohms <= self.max_rset().milliohms(),
            InputError::ResistanceOutOfRange,
        );
        Ok(Current::from_nanoamps(other_factor(milliohms)))
    }
}

/// Nanoamps from milliohms, or milliohms from nanoamps.
const fn other_factor(factor: u32) -> u32 {
    div_nearest(SET_PRODUCT, factor as u128)
}
