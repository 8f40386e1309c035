//! Tables for any number of taps, centres for each tap, and the grey scale that results.

use display_chips::gamma::{Channel, CurveError, CurveError::*, Gamma, Panel, Table};
use display_chips::{Voltage, el5525};

use crate::common::assert_near;

const fn mv(millivolts: u32) -> Voltage {
    Voltage::from_millivolts(millivolts)
}

/// At gamma 1 and with white at 200, each grey level is 20 mV.
const NORMALLY_BLACK: [(Voltage, u32); 2] = [(mv(1_000), 0), (mv(5_000), 800)];
const NORMALLY_WHITE: [(Voltage, u32); 2] = [(mv(1_000), 800), (mv(5_000), 0)];

/// Each code is 10 mV.
fn references() -> el5525::References {
    el5525::References::new(mv(0), mv(10_240)).unwrap()
}

fn table<'a>(
    points: &'a [(Voltage, u32)],
    greys: &[u16],
    gamma: &str,
    centres_mv: &[u32],
) -> Result<Table<'a, el5525::Chip>, CurveError> {
    let centres: Vec<Voltage> = centres_mv.iter().copied().map(mv).collect();
    Panel::new(points, 200)?.table(greys, gamma.parse().unwrap(), &centres, &references())
}

#[test]
fn any_number_of_taps_falls_from_a() {
    for taps in 2..=9 {
        let greys: Vec<u16> = (0..taps).map(|tap| tap * 25).collect();
        for (points, normally_white) in [(&NORMALLY_BLACK, false), (&NORMALLY_WHITE, true)] {
            let drive = |grey: u16| match normally_white {
                true => 500 - 2 * grey,
                false => 100 + 2 * grey,
            };
            let pair = |&grey: &u16| [(510 + drive(grey), grey), (510 - drive(grey), grey)];
            let mut expected: Vec<(u16, u16)> = greys.iter().flat_map(pair).collect();
            expected.sort_by(|a, b| b.cmp(a));

            let table = table(points, &greys, "1", &[5_100]).unwrap();
            assert_eq!(table.outputs().len(), expected.len());
            for (index, output) in table.outputs().iter().enumerate() {
                assert_eq!((output.code.get(), output.grey), expected[index]);
                assert_eq!(output.channel, Channel::ALL[index]);
                assert_eq!(output.voltage, mv(10 * u32::from(expected[index].0)));
            }
            expected.resize(18, expected[expected.len() - 1]);
            let padded = expected.iter().map(|output| output.0);
            assert!(padded.eq(table.codes().map(u16::from)));
        }
    }
}

#[test]
fn each_tap_can_have_its_own_centre() {
    let (greys, centres) = ([0, 100, 200], [5_160, 5_130, 5_100]);
    let table = table(&NORMALLY_BLACK, &greys, "1", &centres).unwrap();
    let codes = table.codes().map(u16::from);
    assert_eq!(codes[..6], [1010, 813, 616, 416, 213, 10]);

    let panel = Panel::new(&NORMALLY_BLACK, 200).unwrap();
    let curve = panel.curve(&greys, "1".parse().unwrap(), mv(0)).unwrap();
    assert_eq!(curve.drives(), [1_000, 3_000, 5_000].map(mv));
    assert_eq!(curve.voltages(), Err(OutOfReach { tap: 0 }));
    let curve = curve.with_centres(&centres.map(mv)).unwrap();
    let pairs = [(6_160, 4_160), (8_130, 2_130), (10_100, 100)];
    assert_eq!(curve.voltages(), Ok(pairs.map(|(a, b)| (mv(a), mv(b)))));
    let negative = curve.negative(&references()).unwrap();
    assert_eq!(negative.map(u16::from), [416, 213, 10]);

    let crossed = curve.with_centres(&[5_000, 7_000, 4_999].map(mv));
    assert_eq!(crossed, Err(Crossed { tap: 2 }));
}

#[test]
fn bad_taps_and_centres_are_refused() {
    let cases: [(&[u16], &[u32], CurveError); 8] = [
        (&[0], &[5_100], TapCount),
        (&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9], &[5_100], TapCount),
        (&[0, 200], &[], CentreCount),
        (&[0, 100, 200], &[5_100, 5_100], CentreCount),
        (&[0, 201], &[5_100], GreyOutOfOrder { tap: 1 }),
        (&[0, 1], &[5_100, 5_121], Crossed { tap: 1 }),
        (&[0, 100, 200], &[5_250], OutOfReach { tap: 2 }),
        (&[0, 100, 200], &[2_999], OutOfReach { tap: 1 }),
    ];
    for (greys, centres, error) in cases {
        assert_eq!(table(&NORMALLY_BLACK, greys, "1", centres), Err(error));
    }
}

#[test]
fn the_grey_scale_follows_straight_lines_between_the_taps() {
    for points in [&NORMALLY_BLACK, &NORMALLY_WHITE] {
        // The square of the grey, against its chords: 0 to 1/4, and on to 9/16.
        let table = table(points, &[0, 100, 150], "2", &[5_100]).unwrap();
        assert!(table.grey_scale().map(|shade| shade.grey).eq(0..=150));
        for shade in table.grey_scale() {
            let x = f64::from(shade.grey) / 200.0;
            let chord = (x / 2.0).max(1.25 * x - 0.375);
            assert_near(shade.brightness_ppm.into(), chord * 1e6, 0.6);
            assert_near(shade.target_ppm.into(), x * x * 1e6, 0.6);
        }
        let worst = table.worst_shade();
        assert_eq!((worst.grey, worst.error_ppm()), (50, 62_500));
    }
}

#[test]
fn the_grey_scale_shows_the_rounding_of_the_codes() {
    // The drive for black is 1.004 V, and the codes give 1 V. That for white, 1.996 V, gets 2 V.
    let points = [(mv(1_004), 0), (mv(1_996), 992)];
    let table = table(&points, &[0, 200], "1", &[5_000]).unwrap();
    let shade = table.grey_scale().nth(50).unwrap();
    assert_near(shade.brightness_ppm.into(), 246.0 / 992.0 * 1e6, 0.5);
}

#[test]
fn the_transmission_is_interpolated_and_held_at_the_ends() {
    let points = [(mv(1_000), 900), (mv(2_000), 500), (mv(4_000), 100)];
    let panel = Panel::new(&points, 255).unwrap();
    let drives = [0, 1_000, 1_250, 2_000, 3_003, 4_000, 9_000];
    let found = drives.map(|drive| panel.transmission(mv(drive)));
    assert_eq!(found, [900, 900, 800, 500, 299, 100, 100]);

    let widest = [(mv(0), 0), (mv(u32::MAX), u32::MAX)];
    let panel = Panel::new(&widest, 255).unwrap();
    let drive = Voltage::from_microvolts(u32::MAX - 1);
    assert_eq!(panel.transmission(drive), u32::MAX - 1);
}

#[test]
fn a_flat_start_crushes_no_grey() {
    let points = [
        (mv(0), 0),
        (mv(2_000), 0),
        (mv(5_000), 1_000),
        (mv(6_000), 1_000),
    ];
    let gamma = Gamma::from_thousandths(2_200).unwrap();
    let curve = Panel::new(&points, 255)
        .unwrap()
        .curve(&[0, 255], gamma, mv(0));
    assert_eq!(curve.unwrap().drives(), [mv(2_000), mv(5_000)]);
}
