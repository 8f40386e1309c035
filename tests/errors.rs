//! Errors can be printed and boxed, with no more than `Debug` from the HAL.

use display_chips::mx82c171::Color;
use display_chips::{InputError, LinkError, el920x, gamma, max6978, mx82c171};

#[derive(Debug)]
struct OnlyDebug;

#[cfg(feature = "defmt")]
fn says(error: impl std::error::Error + defmt::Format, expected: &str) {
    assert_eq!(error.to_string(), expected);
}

#[cfg(not(feature = "defmt"))]
fn says(error: impl std::error::Error, expected: &str) {
    assert_eq!(error.to_string(), expected);
}

#[test]
fn each_error_says_what_was_wrong() {
    type Gamma = gamma::Error<OnlyDebug>;
    says(Gamma::Spi(OnlyDebug), "SPI failed: OnlyDebug");
    says(
        Gamma::from(InputError::ReferencesSwapped),
        "REFL is not below REFH",
    );
    says(
        Gamma::Link(LinkError::StuckLow),
        "the chain's output is stuck low",
    );
    says(
        Gamma::NoWordToRepeat { chip: 2 },
        "no word is known for chip 2: write the whole chain first",
    );

    type Vcom = el920x::Error<OnlyDebug, OnlyDebug, OnlyDebug>;
    says(Vcom::Ce(OnlyDebug), "CE failed: OnlyDebug");
    says(
        Vcom::from(InputError::SettingOutOfRange),
        "setting is outside 1 to 128",
    );
    says(
        el920x::CalibrationError::<OnlyDebug, _>::from(Vcom::NotEnabled),
        "the chip is not enabled",
    );

    type Dac = mx82c171::Error<OnlyDebug>;
    says(
        Dac::from(InputError::PastEndOfPalette),
        "range runs past palette entry 255",
    );
    says(
        Dac::Mismatch {
            index: 7,
            expected: Color::WHITE,
            found: Color::BLACK,
        },
        "entry 7 is [0, 0, 0], not [63, 63, 63]",
    );

    type Leds = max6978::Error<OnlyDebug, OnlyDebug, OnlyDebug>;
    says(Leds::Oe(OnlyDebug), "OE failed: OnlyDebug");
    says(
        Leds::from(InputError::NoSuchChip),
        "chip is past the end of the chain",
    );
    says(
        Leds::Link(LinkError::WrongLength { found: 5 }),
        "the chain's real length is 5",
    );
    says(
        max6978::SharedBusError::<OnlyDebug>::Busy,
        "the shared bus is already borrowed",
    );
}
