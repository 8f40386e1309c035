//! The integer units.

use display_chips::{
    Current, Duration, Frequency, Power, Resistance, Temperature, ThermalResistance, Voltage,
};

#[test]
fn each_unit_prints_exactly() {
    let printed = [
        (Voltage::default().to_string(), "0 V"),
        (Voltage::from_volts(13).to_string(), "13 V"),
        (
            Voltage::from_microvolts(1_000_203).to_string(),
            "1.000203 V",
        ),
        (
            Voltage::from_microvolts(u32::MAX).to_string(),
            "4294.967295 V",
        ),
        (Current::from_microamps(4_440).to_string(), "4.44 mA"),
        (Current::from_milliamps(55).to_string(), "55 mA"),
        (Resistance::from_kilohms(200).to_string(), "200000 Ω"),
        (Resistance::from_milliohms(37_500).to_string(), "37.5 Ω"),
        (Power::from_milliwatts(883).to_string(), "0.883 W"),
        (Temperature::from_millicelsius(-500).to_string(), "-0.5 °C"),
        (
            Temperature::from_millicelsius(i32::MIN).to_string(),
            "-2147483.648 °C",
        ),
        (
            ThermalResistance::from_celsius_per_watt(47).to_string(),
            "47 °C/W",
        ),
        (Frequency::from_khz(21).to_string(), "21 kHz"),
        (Frequency::from_mhz(5).to_string(), "5000 kHz"),
        (Duration::from_nanos(15).to_string(), "0.015 µs"),
        (Duration::from_millis(100).to_string(), "100000 µs"),
    ];
    for (found, expected) in printed {
        assert_eq!(found, expected);
    }
}

#[test]
fn larger_units_saturate_and_never_wrap() {
    let microvolts =
        [4_294_967, 4_294_968, u32::MAX].map(|mv| Voltage::from_millivolts(mv).microvolts());
    assert_eq!(microvolts, [4_294_967_000, u32::MAX, u32::MAX]);
    let table = Voltage::from_millivolts_each([1, 2, u32::MAX]);
    assert_eq!(table.map(Voltage::microvolts), [1_000, 2_000, u32::MAX]);
    let millicelsius =
        [i32::MIN, -2_147_483, i32::MAX].map(|c| Temperature::from_celsius(c).millicelsius());
    assert_eq!(millicelsius, [i32::MIN, -2_147_483_000, i32::MAX]);
}
