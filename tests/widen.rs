//! Widening an error changes its type, and nothing else.

use core::convert::Infallible;

use display_chips::mx82c171::Color;
use display_chips::{InputError, LinkError, max6978, mx82c171};

#[test]
fn a_widened_led_error_is_the_same_error() {
    use max6978::Error::{self, *};
    let errors: [Error<Infallible, u8, u8>; 7] = [
        Le(1),
        Oe(2),
        Input(InputError::NoSuchChip),
        Link(LinkError::StuckLow),
        NotFullyLit,
        NoFaultStatus,
        ZeroMaxDuty,
    ];
    for error in errors {
        assert_eq!(error.widen::<u8>().to_string(), error.to_string());
    }
}

#[test]
fn a_widened_palette_error_is_the_same_error() {
    use mx82c171::Error::*;
    let errors = [
        Bus(1),
        Input(InputError::PastEndOfPalette),
        BadRead { index: 2 },
        Mismatch {
            index: 3,
            expected: Color::WHITE,
            found: Color::BLACK,
        },
        TooManyColors,
        BlanksMissed,
        NoAnswer,
        StuckLine {
            line: 4,
            high: true,
        },
        BrokenLine { line: 5 },
        SelectLine,
    ];
    for error in errors {
        assert_eq!(error.widen::<u8>().to_string(), error.to_string());
    }
}
