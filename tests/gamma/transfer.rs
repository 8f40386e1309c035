//! Volts to codes and back, against floating point.

use display_chips::gamma::{Code, Part, References};
use display_chips::{InputError, Voltage, constant, el5525, el5625};
use proptest::prelude::*;

use crate::common::seeded;

const fn uv(microvolts: u32) -> Voltage {
    Voltage::from_microvolts(microvolts)
}

const REFS: el5525::References = constant!(References::new(uv(2_000_000), uv(13_000_000)));

#[test]
fn the_datasheet_references() {
    const CODES: [el5525::Code; 3] =
        constant!(REFS.codes(&[uv(2_000_000), uv(7_500_000), uv(13_000_000)]));
    assert_eq!(CODES.map(Code::get), [0, 512, 1023]);
    assert_eq!(
        CODES.map(|code| REFS.voltage(code).microvolts()),
        [2_000_000, 7_500_000, 12_989_258]
    );
    assert_eq!((REFS.low(), REFS.high()), (uv(2_000_000), uv(13_000_000)));
}

#[test]
fn bad_references_are_refused() {
    let new = |low, high| el5625::References::new(uv(low), uv(high)).err();
    assert_eq!(
        new(13_000_000, 2_000_000),
        Some(InputError::ReferencesSwapped)
    );
    assert_eq!(new(5, 5), Some(InputError::ReferencesSwapped));
    assert_eq!(new(0, 16_500_001), Some(InputError::ReferenceTooHigh));
    assert_eq!(new(0, u32::MAX), Some(InputError::ReferenceTooHigh));
    assert_eq!(new(0, 16_500_000), None);
}

#[test]
fn a_voltage_outside_is_refused() {
    for microvolts in [0, 1_999_999, 13_000_001, u32::MAX] {
        assert_eq!(
            REFS.code(uv(microvolts)),
            Err(InputError::OutsideReferences)
        );
        assert_eq!(
            REFS.codes(&[uv(3_000_000), uv(microvolts)]),
            Err(InputError::OutsideReferences)
        );
    }
}

/// Checks every code, and the microvolts on both sides of every boundary between two.
fn check_against_floats<P: Part>(low: u32, high: u32, steps: u16) {
    let refs = References::<P>::new(uv(low), uv(high)).unwrap();
    let (span, scale) = (f64::from(high - low), f64::from(steps));
    for code in 0..steps {
        let exact = f64::from(low) + f64::from(code) * span / scale;
        assert_eq!(
            refs.voltage(Code::new(code).unwrap()),
            uv(exact.round() as u32)
        );

        let boundary = (exact + span / scale / 2.0) as u32;
        for microvolts in
            [boundary.saturating_sub(1), boundary, boundary + 1, high].map(|v| v.clamp(low, high))
        {
            let nearest = (f64::from(microvolts - low) * scale / span)
                .round()
                .min(scale - 1.0);
            assert_eq!(refs.code(uv(microvolts)).unwrap().get(), nearest as u16);
        }
    }
}

#[test]
fn the_widest_and_narrowest_spans_are_exact() {
    for (low, high) in [
        (0, 16_500_000),
        (0, 1),
        (16_499_999, 16_500_000),
        (0, 4_096),
    ] {
        check_against_floats::<el5525::Chip>(low, high, 1024);
        check_against_floats::<el5625::Chip>(low, high, 2048);
    }
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn any_span_is_exact(a in 0..16_500_000_u32, b in 0..16_500_000_u32) {
        check_against_floats::<el5525::Chip>(a.min(b), a.max(b) + 1, 1024);
        check_against_floats::<el5625::Chip>(a.min(b), a.max(b) + 1, 2048);
    }
}
