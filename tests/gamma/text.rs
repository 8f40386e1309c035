//! Voltages, channels and gammas from text.

use display_chips::gamma::{Channel, Gamma};
use display_chips::{ParseError::*, Voltage};
use proptest::prelude::*;

use crate::common::seeded;

#[test]
fn voltages_are_read_as_people_type_them() {
    let cases: [(u32, &[&str]); 8] = [
        (7_500_000, &["7.5", "7.5V", " 7.5 v\r\n", "+07.50 Volts"]),
        (7_500_000, &["7500 mV", "7500MV", "7.5e3mV", "75E-1"]),
        (7_500_000, &["7.5\u{A0}V", "7.5\u{202F}V", "0.0075e+3"]),
        (5, &["5 µV", "5\u{3BC}V", "5uv", ".005 mV", "0.0000045"]),
        (0, &["0", "-0.0", "0.", "0e99999999999", "9e-99999999999"]),
        (1_005_000, &["1.005", "1.0049999999999999", "1.00500049"]),
        (10_000_000, &["1e1", "9.9999995"]),
        (u32::MAX, &["4294.967295", "4294967295 uV"]),
    ];
    for (microvolts, texts) in cases {
        for text in texts {
            let expected = Voltage::from_microvolts(microvolts);
            assert_eq!(text.parse(), Ok(expected), "{text}");
        }
    }
}

#[test]
fn other_text_is_refused_with_its_cause() {
    let cases: [(_, &[&str]); 4] = [
        (NotANumber, &["", " ", ".", "V", "-", "NaN", "inf", "--1"]),
        (NotANumber, &["7,5", "7,500 mV", "7.5.1", "7 500 mV", "٣"]),
        (UnknownUnit, &["7.5 A", "7 kV", "7e", "3V3", "7 m V", "7 €"]),
        (
            VoltageOutOfRange,
            &["-1", "-1 uV", "4294.9672955", "4295", "1e99999999999"],
        ),
    ];
    for (error, texts) in cases {
        for text in texts {
            assert_eq!(text.parse::<Voltage>(), Err(error), "{text}");
        }
    }
}

#[test]
fn channels_are_read_in_either_case() {
    for (channel, letter) in Channel::ALL.into_iter().zip('a'..) {
        for text in [format!("{letter}"), format!(" Out{letter} ")] {
            assert_eq!(text.parse(), Ok(channel));
            assert_eq!(text.to_uppercase().parse(), Ok(channel));
        }
    }
    for text in ["", "s", "@", "AB", "2", "OUT", "OUTS", "é", "VCOM"] {
        assert_eq!(text.parse::<Channel>(), Err(NoSuchChannel), "{text}");
    }
}

#[test]
fn gammas_are_read_to_a_thousandth() {
    let read = |text: &str| text.parse().map(Gamma::thousandths);
    let found = ["2.2", "0.1", "4", "2.22222"].map(read);
    assert_eq!(found, [2_200, 100, 4_000, 2_222].map(Ok));
    let found = ["0.099", "4.001", "-2.2", "67.736"].map(read);
    assert_eq!(found, [Err(GammaOutOfRange); 4]);
    assert_eq!(["2,2", "2.2 V"].map(read), [Err(NotANumber); 2]);
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn every_voltage_reads_back_as_it_prints(microvolts: u32) {
        let voltage = Voltage::from_microvolts(microvolts);
        assert_eq!(voltage.to_string().parse(), Ok(voltage));
        let millivolts = format!("{}.{:03} mV", microvolts / 1_000, microvolts % 1_000);
        assert_eq!(millivolts.parse(), Ok(voltage));
    }
}
