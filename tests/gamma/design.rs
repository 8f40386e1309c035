//! Settling, the oscillator and heat.

use display_chips::gamma::{Load, RefreshClock, max_ambient, max_dissipation};
use display_chips::{
    Current, Duration, Frequency, InputError::*, Power, Temperature, ThermalResistance, Voltage,
    el5525, el5625,
};

use crate::common::assert_near;

fn mv(millivolts: u32) -> Voltage {
    Voltage::from_millivolts(millivolts)
}

fn ma(milliamps: u32) -> Current {
    Current::from_milliamps(milliamps)
}

fn external(hz: u32, high_ns: u32) -> Result<RefreshClock, display_chips::InputError> {
    RefreshClock::external(Frequency::from_hz(hz), Duration::from_nanos(high_ns))
}

#[test]
fn settling_takes_19_cycles_for_each_2_volts() {
    let clocks = [
        (RefreshClock::INTERNAL, 21e3),
        (external(50_000, 10_000).unwrap(), 50e3),
        (external(100, 5_000_000).unwrap(), 100.0),
    ];
    for (clock, hz) in clocks {
        for (microvolts, rounds) in [
            (0, 0),
            (1, 1),
            (2_000_000, 1),
            (2_000_001, 2),
            (16_000_000, 8),
            (u32::MAX, 9),
        ] {
            let nanos = f64::from(
                clock
                    .settling_time(Voltage::from_microvolts(microvolts))
                    .nanos(),
            );
            let exact = f64::from(rounds * 19) * 1e9 / hz;
            assert!(
                exact <= nanos && nanos < exact + 200.0,
                "{nanos} for {exact}"
            );
        }
    }
}

#[test]
fn settling_covers_the_datasheets_worst_cases() {
    assert!(RefreshClock::INTERNAL.settling_time(mv(100)) >= Duration::from_micros(860));
    assert!(RefreshClock::INTERNAL.settling_time(mv(16_000)) >= Duration::from_micros(7_200));
}

#[test]
fn outputs_droop_2_millivolts_a_millisecond() {
    assert_eq!(external(50_000, 10_000).unwrap().droop().microvolts(), 760);
    assert_near(
        RefreshClock::INTERNAL.droop().microvolts().into(),
        19.0 / 21e3 * 2e6,
        1.0,
    );
}

#[test]
fn an_external_oscillator_has_limits() {
    let cases = [
        (70_000, 7_000, None),
        (70_001, 7_000, Some(OscillatorFrequency)),
        (99, 5_000_000, Some(OscillatorFrequency)),
        (0, 0, Some(OscillatorFrequency)),
        (u32::MAX, u32::MAX, Some(OscillatorFrequency)),
        (70_000, 5_000, None),
        (70_000, 4_999, Some(OscillatorPulse)),
        (50_000, 15_000, None),
        (50_000, 15_001, Some(OscillatorPulse)),
        (50_000, u32::MAX, Some(OscillatorPulse)),
        (50_000, 6_001, None),
        (50_000, 6_000, Some(OscillatorDuty)),
    ];
    for (hz, high_ns, error) in cases {
        assert_eq!(external(hz, high_ns).err(), error, "{hz} Hz, {high_ns} ns");
    }
}

#[test]
fn dissipation_follows_equations_3_and_4() {
    // 15 V × 18 mA + (15 − 12) V × 30 mA + 4 V × 10 mA
    let loads = [
        Load::Sourcing(mv(12_000), ma(30)),
        Load::Sinking(mv(4_000), ma(10)),
    ];
    assert_eq!(
        el5525::dissipation(mv(15_000), ma(18), &loads),
        Ok(Power::from_milliwatts(400))
    );

    // 16.5 V × (15 mA + 18 × 15 mA) + (16.5 − 6.5) V × 100 mA
    let loads = [Load::Sinking(mv(16_500), ma(15)); 18];
    let power = el5625::dissipation(
        mv(16_500),
        ma(15),
        &loads,
        Load::Sourcing(mv(6_500), ma(100)),
    );
    assert_eq!(power, Ok(Power::from_microwatts(5_702_500)));
}

#[test]
fn impossible_loads_are_refused() {
    let light = Load::Sinking(mv(1_000), ma(1));
    let el5525 = |supply, loads: &[Load]| el5525::dissipation(mv(supply), ma(18), loads).err();
    assert_eq!(
        [4_499, 4_500, 16_501, u32::MAX].map(|supply| el5525(supply, &[])),
        [
            Some(SupplyOutOfRange),
            None,
            Some(SupplyOutOfRange),
            Some(SupplyOutOfRange)
        ]
    );
    assert_eq!(el5525(15_000, &[light; 19]), Some(NoSuchOutput));
    assert_eq!(
        el5525(15_000, &[Load::Sourcing(mv(15_001), ma(1))]),
        Some(OutputOutOfRange)
    );
    assert_eq!(
        el5525(15_000, &[Load::Sourcing(mv(1), ma(31))]),
        Some(CurrentOutOfRange)
    );
    assert_eq!(
        el5525::dissipation(mv(15_000), ma(u32::MAX), &[]),
        Err(CurrentOutOfRange)
    );

    let el5625 = |gamma, vcom| {
        el5625::dissipation(
            mv(15_000),
            ma(15),
            &[Load::Sinking(mv(1), ma(gamma))],
            Load::Sinking(mv(1), ma(vcom)),
        )
    };
    assert_eq!(
        [el5625(16, 100), el5625(15, 101)],
        [Err(CurrentOutOfRange); 2]
    );
}

#[test]
fn the_junction_stays_at_125_degrees() {
    let theta = ThermalResistance::from_celsius_per_watt;
    let (celsius, milliwatts) = (Temperature::from_celsius, Power::from_milliwatts);
    assert_eq!(max_ambient(milliwatts(2_000), theta(30)), Ok(celsius(65)));
    assert_eq!(max_ambient(milliwatts(5_500), theta(30)), Ok(celsius(-40)));
    assert_eq!(max_ambient(milliwatts(0), theta(30)), Ok(celsius(85)));
    assert_eq!(
        max_ambient(milliwatts(5_501), theta(30)),
        Err(TemperatureOutOfRange)
    );
    assert_eq!(
        max_ambient(milliwatts(u32::MAX), theta(u32::MAX)),
        Err(TemperatureOutOfRange)
    );
    assert_eq!(max_ambient(milliwatts(1), theta(0)), Err(ZeroResistance));

    assert_eq!(
        max_dissipation(celsius(85), theta(32)),
        Ok(milliwatts(1_250))
    );
    assert_eq!(
        max_dissipation(celsius(-40), theta(30)),
        Ok(milliwatts(5_500))
    );
    assert_eq!(max_dissipation(celsius(25), theta(0)), Err(ZeroResistance));
    assert_eq!(
        max_dissipation(
            celsius(25),
            ThermalResistance::from_millicelsius_per_watt(1)
        ),
        Ok(milliwatts(u32::MAX))
    );
    for ambient in [i32::MIN, -41, 86, i32::MAX] {
        assert_eq!(
            max_dissipation(celsius(ambient), theta(30)),
            Err(TemperatureOutOfRange)
        );
    }
}
