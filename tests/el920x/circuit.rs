//! Equation 1 and the circuit's limits, against floating point.

use display_chips::el920x::Circuit;
use display_chips::{InputError, InputError::*, Resistance, Voltage};
use proptest::prelude::*;

use crate::common::{assert_near, seeded};
use crate::setting;

fn mv(millivolts: u32) -> Voltage {
    Voltage::from_millivolts(millivolts)
}

fn circuit(avdd_mv: u32, [r1, r2, rset]: [u32; 3]) -> Result<Circuit, InputError> {
    let ohms = Resistance::from_ohms;
    Circuit::new(mv(avdd_mv), ohms(r1), ohms(r2), ohms(rset))
}

fn for_range(avdd_mv: u32, lowest_mv: u32, highest_mv: u32) -> Result<Circuit, InputError> {
    let r = Resistance::from_kilohms(200);
    Circuit::for_range(mv(avdd_mv), r, r, mv(lowest_mv), mv(highest_mv))
}

#[test]
fn the_datasheet_circuit() {
    let circuit = crate::circuit();
    let microvolts =
        [1, 64, 128].map(|number| circuit.voltage(setting(number)).unwrap().microvolts());
    assert_eq!(microvolts, [7_476_468, 5_993_976, 4_487_952]);
    assert_eq!(
        circuit.range(),
        Ok((
            Voltage::from_microvolts(4_487_952),
            Voltage::from_microvolts(7_476_468)
        ))
    );
    assert_eq!(circuit.current(setting(128)).nanoamps(), 30_120);

    // A step is 23.5 mV, so each end reaches 11.8 mV further.
    assert_eq!(
        [7_488, 4_477].map(|v| circuit.setting(mv(v))),
        [Ok(setting(1)), Ok(setting(128))]
    );
    for millivolts in [0, 1_452, 4_476, 7_489, 7_501, u32::MAX] {
        assert_eq!(circuit.setting(mv(millivolts)), Err(VoltageOutOfReach));
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn both_directions_round_to_nearest(
        avdd_mv in 4_500..=20_000_u32,
        r1 in 10_000..400_000_u32,
        r2 in 50_000..4_000_000_u32,
        set_microamps in 6..119_u32,
    ) {
        let rset = avdd_mv * 50 / set_microamps;
        let circuit = circuit(avdd_mv, [r1, r2, rset]).unwrap();
        let [avdd, r1, r2, rset] = [avdd_mv * 1_000, r1, r2, rset].map(f64::from);
        let microvolts = |number: f64| r2 / (r1 + r2) * avdd * (1.0 - number / 128.0 * r1 / (20.0 * rset));

        for number in 1..=128 {
            let steps = f64::from(number);
            assert_near(circuit.current(setting(number)).nanoamps().into(), steps / 128.0 * avdd * 1e3 / (20.0 * rset), 0.501);
            if !(avdd / 20.0 + 0.5e6..=13e6).contains(&microvolts(steps).round()) {
                assert_eq!(circuit.voltage(setting(number)), Err(OutputOutOfRange));
                assert!(circuit.setting(Voltage::from_microvolts(microvolts(steps) as u32)) != Ok(setting(number)));
                continue;
            }
            assert_near(circuit.voltage(setting(number)).unwrap().microvolts().into(), microvolts(steps), 0.501);
            for off in [-0.49, 0.49] {
                assert_eq!(circuit.setting(Voltage::from_microvolts(microvolts(steps + off) as u32)), Ok(setting(number)));
            }
        }
    }
}

#[test]
fn a_circuit_outside_the_limits_is_refused() {
    let cases = [
        (15_000, [0, 1, 24_900], Some(ZeroResistance)),
        (15_000, [1, 0, 24_900], Some(ZeroResistance)),
        (15_000, [1, 1, 0], Some(ZeroResistance)),
        (15_000, [10_000_000, 1, 24_900], Some(ResistanceOutOfRange)),
        (4_499, [1, 1, 24_900], Some(SupplyOutOfRange)),
        (20_001, [1, 1, 24_900], Some(SupplyOutOfRange)),
        (u32::MAX, [u32::MAX; 3], Some(SupplyOutOfRange)),
        (15_000, [1, 1, 6_250], None),
        (15_000, [1, 1, 6_249], Some(CurrentOutOfRange)),
        (20_000, [1, 1, 200_000], None),
        (4_500, [1, 1, 45_001], Some(CurrentOutOfRange)),
    ];
    for (avdd_mv, ohms, error) in cases {
        assert_eq!(
            circuit(avdd_mv, ohms).err(),
            error,
            "{avdd_mv} mV, {ohms:?}"
        );
    }
}

#[test]
fn extreme_dividers_do_not_overflow() {
    for (r1, r2) in [(1, 4_294_967), (4_294_967, 1), (4_294_967, 4_294_967)] {
        let circuit = circuit(20_000, [r1, r2, 200_000]).unwrap();
        assert_eq!(circuit.range(), Err(OutputOutOfRange));
        assert!(circuit.setting(mv(0)).is_err() && circuit.setting(mv(u32::MAX)).is_err());
    }
}

#[test]
fn rset_is_the_largest_that_covers_the_range_on_a_chip_8_steps_short() {
    for lowest_mv in (1_300..7_000).step_by(137) {
        let circuit = for_range(15_000, lowest_mv, 7_400).unwrap();
        let exact = 120.0 / 128.0 * 200e6 / 20.0 / (1.0 - f64::from(lowest_mv) / 7_500.0);
        assert_near(circuit.rset().milliohms().into(), exact - 0.5, 0.501);
        assert!(circuit.voltage(setting(120)).unwrap() <= mv(lowest_mv));
    }
    // Any larger, and under 5 µA would flow.
    assert_eq!(
        for_range(15_000, 7_400, 7_400).unwrap().rset(),
        Resistance::from_kilohms(150)
    );
}

#[test]
fn a_range_that_cannot_be_had_is_refused() {
    assert_eq!(for_range(15_000, 6_000, 5_000), Err(RangeReversed));
    assert_eq!(for_range(15_000, 5_000, 7_490), Err(VoltageOutOfReach));
    assert_eq!(for_range(15_000, 7_500, 7_500), Err(VoltageOutOfReach));
    assert_eq!(
        for_range(15_000, u32::MAX, u32::MAX),
        Err(VoltageOutOfReach)
    );
    assert_eq!(for_range(15_000, 1_249, 7_000), Err(OutputOutOfRange));
    assert_eq!(for_range(0, 0, 0), Err(SupplyOutOfRange));
}
