//! The control register's two settings.

use super::Oscillator;
use crate::{InputError, input::require};

/// The shift of the band gap for D0 to D4.
const TRIM_MICROVOLTS: [i32; 5] = [13_500, -24_300, 43_740, -78_730, 141_700];

/// A trim of the 1.242 V band-gap reference: five bits with weights of alternating sign.
///
/// The datasheet lists each bit alone. That they add up is **inferred**, and so is that the chip's
/// regulator follows the band gap: a trim may [move your supply](super#traps).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Trim(u8);

impl Trim {
    /// No bit set.
    pub const NONE: Self = Self(0);

    const COUNT: u8 = 1 << TRIM_MICROVOLTS.len();

    /// From D4 to D0, whose weights are +141.7, −78.73, +43.74, −24.3 and +13.5 mV.
    ///
    /// # Errors
    /// [`InputError::TrimTooLarge`] above 31.
    pub const fn from_bits(bits: u8) -> Result<Self, InputError> {
        require!(bits < Self::COUNT, InputError::TrimTooLarge);
        Ok(Self(bits))
    }

    /// The trim whose shift is nearest to `microvolts`. Trims reach from −103.03 to +198.94 mV, and
    /// beyond them the end is nearest.
    #[must_use]
    pub const fn nearest(microvolts: i32) -> Self {
        let mut best = Self::NONE;
        let mut next = Self::NONE;
        while next.0 < Self::COUNT {
            if next.microvolts().abs_diff(microvolts) < best.microvolts().abs_diff(microvolts) {
                best = next;
            }
            next.0 += 1;
        }
        best
    }

    /// D4 to D0.
    #[must_use]
    pub const fn bits(self) -> u8 {
        self.0
    }

    /// How far this trim shifts the band gap.
    #[must_use]
    pub const fn microvolts(self) -> i32 {
        let mut sum = 0;
        let mut bit = 0;
        while bit < TRIM_MICROVOLTS.len() {
            if self.0 >> bit & 1 == 1 {
                sum += TRIM_MICROVOLTS[bit];
            }
            bit += 1;
        }
        sum
    }
}

/// The whole control register.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Control {
    pub(super) oscillator: Oscillator,
    pub(super) trim: Trim,
}

impl Control {
    /// The internal oscillator, and no trim.
    pub const DEFAULT: Self = Self::new(Oscillator::Internal, Trim::NONE);

    /// From its two settings.
    #[must_use]
    pub const fn new(oscillator: Oscillator, trim: Trim) -> Self {
        Self { oscillator, trim }
    }

    /// Where the refresh clock comes from.
    #[must_use]
    pub const fn oscillator(self) -> Oscillator {
        self.oscillator
    }

    /// The band-gap trim.
    #[must_use]
    pub const fn trim(self) -> Trim {
        self.trim
    }
}
