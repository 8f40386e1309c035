//! Settings and times.

use display_chips::el920x::{self, Setting, Timing};
use display_chips::{Duration, InputError};

#[test]
fn settings_run_from_1_to_128() {
    for number in 0..=u8::MAX {
        let expected = if (1..=128).contains(&number) {
            Ok(number)
        } else {
            Err(InputError::SettingOutOfRange)
        };
        assert_eq!(Setting::try_from(number).map(u8::from), expected);
    }
    assert_eq!(format!("{} {}", Setting::MIN, Setting::MAX), "1 128");
}

#[test]
fn times_must_beat_the_datasheets() {
    let cases = [
        (200_001, 10_000, true),
        (200_000, 10_000, false),
        (200_001, 9_999, false),
        (1_000_000_000, 1_000_000_000, true),
        (1_000_000_001, 10_000, false),
        (200_001, u32::MAX, false),
    ];
    for (pulse, rest, valid) in cases {
        let timing = Timing::new(Duration::from_nanos(pulse), Duration::from_nanos(rest));
        let expected = if valid {
            Ok((pulse, rest))
        } else {
            Err(InputError::CtlTiming)
        };
        assert_eq!(
            timing.map(|timing| (timing.pulse().nanos(), timing.rest().nanos())),
            expected
        );
    }
    assert_eq!(
        Timing::behind_filter(Duration::from_nanos(u32::MAX)),
        Err(InputError::CtlTiming)
    );
}

#[test]
fn a_default_pulse_costs_at_most_15_percent_more_than_the_minimum() {
    let timing = Timing::default();
    assert!(timing.pulse().nanos() + timing.rest().nanos() <= 210_000 * 115 / 100);
}

#[test]
fn the_limits_are_the_datasheets() {
    assert_eq!(
        [el920x::ENABLE_TIME, el920x::STORE_TIME].map(Duration::nanos),
        [1_000_000, 100_000_000]
    );
    assert_eq!(
        [el920x::MIN_PROGRAM_VOLTAGE, el920x::MAX_PROGRAM_VOLTAGE].map(|v| v.microvolts()),
        [4_900_000, 15_750_000]
    );
    assert_eq!(el920x::EEPROM_WRITES, 1_000);
}

#[test]
fn a_programming_switch_can_be_a_trait_object() {
    use display_chips::{NoPin, el920x::ProgramSwitch};

    let switch: &mut dyn ProgramSwitch<Error = core::convert::Infallible> = &mut NoPin;
    assert_eq!(switch.set_closed(false), Ok(()));
}
