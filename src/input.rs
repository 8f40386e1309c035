//! Values that a chip cannot take.

use core::fmt;

/// A value that was refused. No pin has moved, and no state has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum InputError {
    /// A gamma code is above 1023 (EL5525) or 2047 (EL5625).
    CodeTooLarge,
    /// A gamma channel's index is above 17.
    NoSuchChannel,
    /// A word has an address or a bit that the datasheet does not define.
    UndefinedWord,
    /// A band-gap trim has a bit above D4.
    TrimTooLarge,
    /// REFL is not below REFH.
    ReferencesSwapped,
    /// REFH is above 16.5 V.
    ReferenceTooHigh,
    /// A voltage is below REFL or above REFH.
    OutsideReferences,
    /// An external oscillator is outside 100 Hz to 70 kHz.
    OscillatorFrequency,
    /// An external oscillator is high or low for under 5 µs.
    OscillatorPulse,
    /// An external oscillator is high for 30 % of its period or less.
    OscillatorDuty,
    /// A gamma exponent is outside 0.1 to 4.
    GammaOutOfRange,
    /// A chip's index is past the end of the chain.
    NoSuchChip,
    /// A chain of 16-output chips has an odd number of bytes.
    HalfAChip,
    /// An output's number, or a count of outputs, is more than the chip has.
    NoSuchOutput,
    /// An EL920x setting is outside 1 to 128.
    SettingOutOfRange,
    /// A CTL pulse is not over 200 µs, a rest is under 10 µs, or either is over 1 s.
    CtlTiming,
    /// A search was asked to take no samples.
    NoSamples,
    /// A colour level is above 63. For 8-bit values, state that depth.
    LevelTooLarge,
    /// A range of colours runs past entry 255.
    PastEndOfPalette,
    /// A range ends before it starts.
    RangeReversed,
    /// A pixel clock is outside 100 kHz to 35 MHz.
    PixelClockOutOfRange,
    /// A budget has no room for the four writes of one palette entry.
    BudgetTooSmall,
    /// A flash bit is above 7.
    NoSuchBit,
    /// A resistance, electrical or thermal, is zero.
    ZeroResistance,
    /// A resistance is outside the datasheet's range, or beyond what its type holds.
    ResistanceOutOfRange,
    /// A current is outside the datasheet's range.
    CurrentOutOfRange,
    /// A supply voltage is outside the datasheet's range.
    SupplyOutOfRange,
    /// An output voltage is outside the range in which the output works.
    OutputOutOfRange,
    /// No setting or level of this circuit gives the voltage.
    VoltageOutOfReach,
    /// A temperature is outside the chip's rated range.
    TemperatureOutOfRange,
    /// A chain's length is zero, or above its driver's capacity.
    ChainLength,
    /// A slice is not as long as the chain.
    FrameLength,
}

impl InputError {
    /// What was wrong, in words. [`Display`](fmt::Display) prints the same.
    #[must_use]
    pub const fn message(self) -> &'static str {
        match self {
            Self::CodeTooLarge => "code is above 1023 (EL5525) or 2047 (EL5625)",
            Self::NoSuchChannel => "channel index is above 17",
            Self::UndefinedWord => "word has an undefined address or bit",
            Self::TrimTooLarge => "trim has a bit above D4",
            Self::ReferencesSwapped => "REFL is not below REFH",
            Self::ReferenceTooHigh => "REFH is above 16.5 V",
            Self::OutsideReferences => "voltage is below REFL or above REFH",
            Self::OscillatorFrequency => "oscillator is outside 100 Hz to 70 kHz",
            Self::OscillatorPulse => "oscillator is high or low for under 5 µs",
            Self::OscillatorDuty => "oscillator duty is not above 30 %",
            Self::GammaOutOfRange => "gamma is outside 0.1 to 4",
            Self::NoSuchChip => "chip is past the end of the chain",
            Self::HalfAChip => "a 16-output chip takes two bytes",
            Self::NoSuchOutput => "the chip has fewer outputs",
            Self::SettingOutOfRange => "setting is outside 1 to 128",
            Self::CtlTiming => "CTL needs pulses over 200 µs and rests from 10 µs, up to 1 s",
            Self::NoSamples => "a search needs at least one sample per setting",
            Self::LevelTooLarge => "6-bit colour level is above 63",
            Self::PastEndOfPalette => "range runs past palette entry 255",
            Self::RangeReversed => "range ends before it starts",
            Self::PixelClockOutOfRange => "pixel clock is outside 100 kHz to 35 MHz",
            Self::BudgetTooSmall => "budget is under the four writes of one entry",
            Self::NoSuchBit => "flash bit is above 7",
            Self::ZeroResistance => "resistance is zero",
            Self::ResistanceOutOfRange => "resistance is outside the allowed range",
            Self::CurrentOutOfRange => "current is outside the datasheet's range",
            Self::SupplyOutOfRange => "supply voltage is outside the datasheet's range",
            Self::OutputOutOfRange => "output voltage is outside the datasheet's range",
            Self::VoltageOutOfReach => "no setting or level gives this voltage",
            Self::TemperatureOutOfRange => "temperature is outside the rated range",
            Self::ChainLength => "chain length is zero or above the capacity",
            Self::FrameLength => "slice is not as long as the chain",
        }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl core::error::Error for InputError {}

/// Unwraps one of this crate's `Result`s at compile time, so that a bad value fails the build.
///
/// `Result::unwrap` is not `const`. This takes its place, and leaves no code behind.
///
/// ```
/// use display_chips::{constant, el5525::Code};
///
/// const MID_SCALE: Code = constant!(Code::new(512));
/// assert_eq!(MID_SCALE.get(), 512);
/// ```
///
/// ```compile_fail,E0080
/// # use display_chips::{constant, el5525::Code};
/// const TOO_LARGE: Code = constant!(Code::new(1024)); // code is above 1023 (EL5525) ...
/// ```
#[macro_export]
macro_rules! constant {
    ($result:expr $(,)?) => {
        const {
            match $result {
                ::core::result::Result::Ok(value) => value,
                ::core::result::Result::Err(error) => ::core::panic!("{}", error.message()),
            }
        }
    };
}

/// `?` for a `const fn`.
macro_rules! const_try {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}

/// Returns `error` unless `condition` holds.
macro_rules! require {
    ($condition:expr, $error:expr $(,)?) => {
        if !$condition {
            return Err($error);
        }
    };
}

pub(crate) use {const_try, require};
