//! The gamma exponent, and raising a fraction to it in fixed point.

use core::str::FromStr;

use crate::units::Decimal;
use crate::{InputError, ParseError, input::require};

/// Fraction bits of a brightness. A flat stretch of a panel's curve magnifies any error, so this
/// is far finer than the DACs.
pub(super) const FRACTION_BITS: u32 = 62;
const ONE: u64 = 1 << FRACTION_BITS;

/// Fraction bits of a logarithm. Four more hold its whole part, and twelve the exponent.
const LOG_BITS: u32 = 48;

const LN_2: u64 = 0x2C5C_85FD_F473_DE6B;

/// Enough terms of the series for e^−x to reach the last bit, for x under ln 2.
const SERIES_TERMS: u64 = 18;

/// A target gamma: brightness is (grey / white) to this power.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Gamma {
    thousandths: u16,
}

impl Gamma {
    /// From thousandths: 2,200 is the usual 2.2.
    ///
    /// # Errors
    /// [`InputError::GammaOutOfRange`] outside 100 to 4,000.
    pub const fn from_thousandths(thousandths: u16) -> Result<Self, InputError> {
        require!(
            matches!(thousandths, 100..=4_000),
            InputError::GammaOutOfRange
        );
        Ok(Self { thousandths })
    }

    /// The exponent in thousandths.
    #[must_use]
    pub const fn thousandths(self) -> u16 {
        self.thousandths
    }

    /// (`grey` / `white`) to this power, for a grey that is at most `white`.
    pub(super) const fn brightness(self, grey: u16, white: u16) -> u64 {
        if grey == 0 {
            return 0;
        }
        exp2_negative((log2(white) - log2(grey)) * self.thousandths as u64 / 1_000)
    }
}

/// Reads a number such as `2.2`, to the nearest thousandth.
impl FromStr for Gamma {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let (number, rest) = Decimal::split(text)?;
        require!(rest.is_empty(), ParseError::NotANumber);
        let thousandths = number.scaled(3).and_then(|value| value.try_into().ok());
        let gamma = thousandths.and_then(|value| Self::from_thousandths(value).ok());
        gamma.ok_or(ParseError::GammaOutOfRange)
    }
}

const fn multiply(a: u64, b: u64) -> u64 {
    ((a as u128 * b as u128) >> FRACTION_BITS) as u64
}

/// For `n` above zero. Squaring a mantissa doubles its logarithm, which brings up the next bit.
const fn log2(n: u16) -> u64 {
    let whole = 15_u32.saturating_sub(n.leading_zeros());
    let mut mantissa = (n as u64) << (FRACTION_BITS - whole);
    let mut log = whole as u64;
    let mut bits_left = LOG_BITS;
    while bits_left > 0 {
        mantissa = multiply(mantissa, mantissa);
        log *= 2;
        if mantissa >= 2 * ONE {
            mantissa /= 2;
            log += 1;
        }
        bits_left -= 1;
    }
    log
}

/// 2^−`log`: the series for e^−x by Horner's rule on the fraction, then a shift for the whole part.
const fn exp2_negative(log: u64) -> u64 {
    let (whole, fraction) = (log >> LOG_BITS, log % (1 << LOG_BITS));
    let x = multiply(fraction << (FRACTION_BITS - LOG_BITS), LN_2);
    let mut sum = ONE;
    let mut term = SERIES_TERMS;
    while let Some(x_over_term) = x.checked_div(term) {
        sum = ONE - multiply(x_over_term, sum);
        term -= 1;
    }
    // The logarithm is under 16 and the exponent at most 4, so the shift is under 64.
    sum >> whole
}
