//! Values from text, as people type them.

use core::fmt;
use core::str::FromStr;

use super::Voltage;

/// Why text could not be read as a [`Voltage`], a [`Channel`](crate::gamma::Channel) or a
/// [`Gamma`](crate::gamma::Gamma).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ParseError {
    /// The number is missing or malformed. A comma is refused, since `7,500` has two meanings.
    NotANumber,
    /// The number is followed by something other than V, mV or µV.
    UnknownUnit,
    /// The voltage is negative, or above 4.29 kV.
    VoltageOutOfRange,
    /// The gamma is outside 0.1 to 4.
    GammaOutOfRange,
    /// The text is not a letter from A to R.
    NoSuchChannel,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotANumber => "expected a number such as 7.5, with no comma",
            Self::UnknownUnit => "the unit is not V, mV or µV",
            Self::VoltageOutOfRange => {
                "voltage is negative, or above 4.29 kV (for millivolts, add mV)"
            }
            Self::GammaOutOfRange => crate::InputError::GammaOutOfRange.message(),
            Self::NoSuchChannel => "channels run from A to R",
        })
    }
}

impl core::error::Error for ParseError {}

/// Each unit's names, and its size in microvolts as a power of ten.
const VOLTAGE_UNITS: [(&[&str], i32); 3] = [
    (&["", "V", "volt", "volts"], 6),
    (&["mV"], 3),
    (&["µV", "\u{3BC}V", "uV"], 0), // the micro sign, and the Greek letter that looks the same
];

/// Reads volts, or a number with V, mV or µV in either letter case.
///
/// The arithmetic is decimal, so every whole number of microvolts is exact. Finer digits are
/// rounded to the nearest.
///
/// ```
/// use display_chips::Voltage;
///
/// for text in ["7.5", "7.5V", "7500 mV", "75e-1 v"] {
///     assert_eq!(text.parse(), Ok(Voltage::from_millivolts(7_500)));
/// }
/// assert!("7,5".parse::<Voltage>().is_err());
/// ```
impl FromStr for Voltage {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let (number, unit) = Decimal::split(text)?;
        let is_unit = |name: &&str| name.as_bytes().eq_ignore_ascii_case(unit);
        let mut units = VOLTAGE_UNITS.iter();
        let found = units.find(|(names, _)| names.iter().any(is_unit));
        let &(_, power) = found.ok_or(ParseError::UnknownUnit)?;
        let microvolts = number.scaled(power).ok_or(ParseError::VoltageOutOfRange)?;
        Ok(Self::from_microvolts(microvolts))
    }
}

/// A number as it was written.
pub(crate) struct Decimal<'a> {
    negative: bool,
    whole: &'a [u8],
    fraction: &'a [u8],
    exponent: i32,
}

impl<'a> Decimal<'a> {
    /// The number at the start of `text`, and the word after it.
    pub(crate) fn split(text: &'a str) -> Result<(Self, &'a [u8]), ParseError> {
        let (negative, rest) = sign(text.trim().as_bytes());
        let (whole, rest) = digits(rest);
        let (fraction, rest) = match rest {
            [b'.', rest @ ..] => digits(rest),
            _ => (&[][..], rest),
        };
        let (exponent, rest) = exponent(rest).unwrap_or((0, rest));
        let word = match rest {
            [0xC2, 0xA0, word @ ..] | [0xE2, 0x80, 0xAF, word @ ..] => word, // no-break spaces
            _ => rest.trim_ascii_start(),
        };

        let more_number = matches!(word, [b'0'..=b'9' | b'.' | b',', ..]);
        if more_number || (whole.is_empty() && fraction.is_empty()) {
            return Err(ParseError::NotANumber);
        }
        let number = Self {
            negative,
            whole,
            fraction,
            exponent,
        };
        Ok((number, word))
    }

    /// The number times 10^`power`, rounded to nearest, if that fits.
    pub(crate) fn scaled(&self, power: i32) -> Option<u32> {
        let whole_digits = i32::try_from(self.whole.len()).ok()?;
        let mut before_point = whole_digits
            .saturating_add(self.exponent)
            .saturating_add(power);

        let mut value = 0_u32;
        for &digit in self.whole.iter().chain(self.fraction) {
            let digit = u32::from(digit - b'0');
            value = match before_point {
                1.. => value.checked_mul(10)?.checked_add(digit)?,
                0 => value.checked_add(u32::from(digit >= 5))?,
                _ => break,
            };
            before_point -= 1;
        }
        while before_point > 0 && value > 0 {
            value = value.checked_mul(10)?;
            before_point -= 1;
        }
        (!self.negative || value == 0).then_some(value)
    }
}

/// Whether a minus leads, and what follows any sign.
fn sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        _ => (false, text),
    }
}

/// The leading digits, and what follows.
fn digits(text: &[u8]) -> (&[u8], &[u8]) {
    let count = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    text.split_at_checked(count).unwrap_or_default()
}

/// A leading exponent such as `e-3`, and what follows.
fn exponent(text: &[u8]) -> Option<(i32, &[u8])> {
    let [b'e' | b'E', rest @ ..] = text else {
        return None;
    };
    let (negative, rest) = sign(rest);
    let (digits, rest) = digits(rest);
    let size = digits.iter().fold(0_i32, |size, digit| {
        size.saturating_mul(10)
            .saturating_add(i32::from(digit - b'0'))
    });
    (!digits.is_empty()).then_some((if negative { -size } else { size }, rest))
}
