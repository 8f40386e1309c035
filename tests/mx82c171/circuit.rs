//! The pixel clock and the analog outputs.

use display_chips::mx82c171::{Circuit, Color, PixelClock};
use display_chips::{Current, Frequency, InputError, InputError::*, Resistance, Voltage};

use crate::common::assert_near;
use crate::{clock, color};

fn circuit(microamps: u32, milliohms: u32) -> Result<Circuit, InputError> {
    Circuit::new(
        Current::from_microamps(microamps),
        Resistance::from_milliohms(milliohms),
    )
}

#[test]
fn the_gaps_are_3_and_6_clocks_rounded_up() {
    for hz in (100_000..=35_000_000).step_by(69_800) {
        assert_eq!(clock(hz).frequency().hz(), hz);
        let period = 1e9 / f64::from(hz);
        assert_eq!(
            f64::from(clock(hz).write_gap().nanos()),
            (3.0 * period).ceil()
        );
        assert_near(clock(hz).read_gap().nanos().into(), 6.0 * period + 1.0, 1.0);
    }
    for hz in [0, 99_999, 35_000_001, u32::MAX] {
        assert_eq!(
            PixelClock::try_from(Frequency::from_hz(hz)),
            Err(PixelClockOutOfRange)
        );
    }
}

#[test]
fn each_level_is_a_thirtieth_of_iref() {
    for (microamps, milliohms) in [(4_440, 75_000), (8_880, 37_500), (1_500, 100_003)] {
        let circuit = circuit(microamps, milliohms).unwrap();
        let step = f64::from(microamps) * f64::from(milliohms) / 30e3;
        for level in 0..=63 {
            let levels = [level, 63 - level, level / 2];
            for (voltage, level) in circuit
                .voltages(color(levels[0], levels[1], levels[2]))
                .into_iter()
                .zip(levels)
            {
                assert_near(voltage.microvolts().into(), step * f64::from(level), 0.501);
            }
            for off in [-0.49, 0.49] {
                let voltages = levels.map(|level| {
                    Voltage::from_microvolts((step * (f64::from(level) + off)) as u32)
                });
                assert_eq!(circuit.color(voltages).map(Color::levels), Ok(levels));
            }
        }
        for beyond in [(step * 63.51) as u32, u32::MAX] {
            assert_eq!(
                circuit.color([0, 0, beyond].map(Voltage::from_microvolts)),
                Err(VoltageOutOfReach)
            );
        }
    }
    assert_eq!(
        circuit(4_440, 75_000).unwrap().peak_white().microvolts(),
        699_300
    );
}

#[test]
fn iref_follows_from_peak_white() {
    let iref = |millivolts, ohms| {
        Circuit::for_peak_white(
            Voltage::from_millivolts(millivolts),
            Resistance::from_ohms(ohms),
        )
        .map(|circuit| circuit.iref().nanoamps())
    };
    assert_eq!(iref(700, 75), Ok(4_444_444));
    assert_eq!(iref(700, 0), Err(ZeroResistance));
    assert_eq!(
        [iref(0, 75), iref(700, 30), iref(u32::MAX, 1)],
        [Err(CurrentOutOfRange); 3]
    );
}

#[test]
fn a_circuit_outside_the_limits_is_refused() {
    let cases = [
        (1_499, 75_000, Some(CurrentOutOfRange)),
        (10_001, 37_500, Some(CurrentOutOfRange)),
        (10_000, 71_428, None),
        (10_000, 71_429, Some(OutputOutOfRange)),
        (10_000, u32::MAX - 1, Some(OutputOutOfRange)),
        (4_440, 0, Some(ZeroResistance)),
    ];
    for (microamps, milliohms, error) in cases {
        assert_eq!(circuit(microamps, milliohms).err(), error);
    }
}
