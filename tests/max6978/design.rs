//! Status bytes, RSET, heat and the selector guide.

use display_chips::max6978::{
    self, Load, Package, Part::*, Status, dissipation, led_current, rset,
};
use display_chips::{Current, InputError::*, LinkError, Power, Resistance, Temperature, Voltage};

use crate::common::assert_near;

fn ma(milliamps: u32) -> Current {
    Current::from_milliamps(milliamps)
}

fn mv(millivolts: u32) -> Voltage {
    Voltage::from_millivolts(millivolts)
}

#[test]
fn only_two_returned_bytes_are_a_status() {
    for (latched, returned) in (0..=u16::MAX).map(|pair| pair.to_le_bytes().into()) {
        let expected = match returned {
            _ if returned == latched & 0b1001_1111 => Ok(Status::NoFault),
            _ if returned == latched | 0b0110_0000 => Ok(Status::OpenLed),
            _ => Err(LinkError::Corrupted),
        };
        assert_eq!(Status::decode(latched, returned), expected);
    }
}

#[test]
fn rset_and_current_multiply_to_18_000() {
    for milliamps in 12..=55 {
        let resistance = rset(ma(milliamps)).unwrap();
        assert_near(
            resistance.milliohms().into(),
            18e6 / f64::from(milliamps),
            0.5,
        );
        assert_near(
            led_current(resistance).unwrap().nanoamps().into(),
            18e12 / f64::from(resistance.milliohms()),
            0.5,
        );
    }
    assert_eq!(
        [max6978::MIN_RSET, max6978::MAX_RSET].map(Resistance::milliohms),
        [327_273, 1_500_000]
    );

    for nanoamps in [0, 11_999_999, 55_000_001, u32::MAX] {
        assert_eq!(
            rset(Current::from_nanoamps(nanoamps)),
            Err(CurrentOutOfRange)
        );
    }
    for milliohms in [307_600, 327_272, 1_500_001, u32::MAX] {
        assert_eq!(
            led_current(Resistance::from_milliohms(milliohms)),
            Err(ResistanceOutOfRange)
        );
    }
    assert_eq!(led_current(Resistance::from_ohms(0)), Err(ZeroResistance));
}

#[test]
fn the_datasheets_dissipation_example() {
    let power = dissipation(mv(5_250), ma(25), Load::new(mv(2_000), ma(47))).unwrap();
    assert_eq!(power, Power::from_microwatts(883_250));
    for (package, watts_per_degree) in [
        (Package::Tssop, 0.0213),
        (Package::Pdip, 0.0105),
        (Package::Ssop, 0.0071),
    ] {
        let ambient = f64::from(package.max_ambient(power).unwrap().millicelsius()) / 1e3;
        assert_near(ambient, 150.0 - 0.88325 / watts_per_degree, 0.0005);
        assert_eq!(
            package.max_ambient(Power::default()),
            Ok(Temperature::from_celsius(125))
        );
        assert_eq!(
            package.max_ambient(Power::from_microwatts(u32::MAX)),
            Err(TemperatureOutOfRange)
        );
    }
    // 3 V × 10 mA + 1 V × 50 mA × 3 outputs × a fifth of the time
    assert_eq!(
        dissipation(
            mv(3_000),
            ma(10),
            Load::new(mv(1_000), ma(50))
                .with_lit_outputs(3)
                .with_brightness(51)
        ),
        Ok(Power::from_milliwatts(60))
    );
}

#[test]
fn operation_outside_the_ratings_is_refused() {
    let cases = [
        (2_999, 0, 0, 0, Some(SupplyOutOfRange)),
        (5_501, 0, 0, 0, Some(SupplyOutOfRange)),
        (5_500, 5_500, 55, 8, None),
        (5_500, 5_501, 55, 8, Some(OutputOutOfRange)),
        (5_500, 5_500, 56, 8, Some(CurrentOutOfRange)),
        (5_500, 5_500, 55, 9, Some(NoSuchOutput)),
        (u32::MAX, u32::MAX, u32::MAX, 255, Some(SupplyOutOfRange)),
    ];
    for (supply, output, current, lit, error) in cases {
        assert_eq!(
            dissipation(
                mv(supply),
                ma(u32::MAX),
                Load::new(mv(output), ma(current)).with_lit_outputs(lit)
            )
            .err(),
            error
        );
    }
}

#[test]
fn a_load_has_the_outputs_and_the_rating_of_its_part() {
    // The example in the MAX6969's datasheet: 5.25 V × 50 mA + 2 V × 47 mA × 16.
    let load = Load::of_part(Max6969, mv(2_000), ma(47));
    assert_eq!(
        dissipation(mv(5_250), ma(50), load),
        Ok(Power::from_microwatts(1_766_500))
    );
    let ambient = Package::Tssop24.max_ambient(Power::from_milliwatts(1_220));
    assert_eq!(ambient, Ok(Temperature::from_celsius(50)));

    for (part, output, lit, error) in [
        (Max6971, 36_000, 16, None),
        (Max6971, 36_001, 16, Some(OutputOutOfRange)),
        (Max6971, 36_000, 17, Some(NoSuchOutput)),
        (Max6970, 36_000, 9, Some(NoSuchOutput)),
        (Max6969, 5_501, 16, Some(OutputOutOfRange)),
    ] {
        let load = Load::of_part(part, mv(output), ma(55)).with_lit_outputs(lit);
        assert_eq!(dissipation(mv(5_000), ma(25), load).err(), error);
    }
}

#[test]
fn two_parts_allow_an_rset_of_5_kilohms() {
    let (rset, current) = (
        Resistance::from_ohms(5_000),
        Current::from_nanoamps(3_600_000),
    );
    for part in [Max6971, Max6983] {
        assert_eq!(
            (part.rset(current), part.led_current(rset)),
            (Ok(rset), Ok(current))
        );
        assert_eq!(
            part.rset(Current::from_nanoamps(3_599_999)),
            Err(CurrentOutOfRange)
        );
        assert_eq!(
            part.led_current(Resistance::from_ohms(5_001)),
            Err(ResistanceOutOfRange)
        );
    }
    assert_eq!(Max6969.rset(current), Err(CurrentOutOfRange));
    assert_eq!(Max6969.led_current(rset), Err(ResistanceOutOfRange));
}

#[test]
fn the_selector_guide() {
    let rows = [
        (8, 5_500, [Max6968, Max6977, Max6978]),
        (8, 36_000, [Max6970, Max6981, Max6980]),
        (16, 5_500, [Max6969, Max6984, Max6979]),
        (16, 36_000, [Max6971, Max6982, Max6983]),
    ];
    for (outputs, millivolts, parts) in rows {
        assert_eq!(
            parts.map(|part| (part.outputs(), part.max_output())),
            [(outputs, mv(millivolts)); 3]
        );
        assert_eq!(parts.map(|part| part.has_watchdog()), [false, false, true]);
        assert_eq!(
            parts.map(|part| part.has_fault_status()),
            [false, outputs == 8, outputs == 8]
        );
    }
}
