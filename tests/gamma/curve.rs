//! Gamma curves for synthetic panels, against floating point.

use display_chips::gamma::{Code, CurveError, CurveError::*, Gamma, Panel, Part, References};
use display_chips::{InputError, Voltage, el5525, el5625};
use proptest::prelude::*;

use crate::common::seeded;

fn table(points: &[(u32, u32)]) -> Vec<(Voltage, u32)> {
    points
        .iter()
        .map(|&(millivolts, light)| (Voltage::from_millivolts(millivolts), light))
        .collect()
}

fn references<P: Part>(low_mv: u32, high_mv: u32) -> References<P> {
    References::new(
        Voltage::from_millivolts(low_mv),
        Voltage::from_millivolts(high_mv),
    )
    .unwrap()
}

fn gamma(thousandths: u16) -> Gamma {
    Gamma::from_thousandths(thousandths).unwrap()
}

/// The millivolts across the cell for a share of the contrast.
fn drive_mv(points: &[(u32, u32)], share: f64) -> f64 {
    let mut points: Vec<_> = points
        .iter()
        .map(|&(mv, light)| (f64::from(mv), f64::from(light)))
        .collect();
    points.sort_by(|a, b| a.1.total_cmp(&b.1));
    let (black, white) = (points[0].1, points[points.len() - 1].1);
    let wanted = black + share * (white - black);
    let pair = points.windows(2).find(|pair| wanted <= pair[1].1).unwrap();
    pair[0].0 + (wanted - pair[0].1) / (pair[1].1 - pair[0].1) * (pair[1].0 - pair[0].0)
}

/// Up to 7 V, with slopes that differ by up to eight orders of magnitude.
fn panels() -> impl Strategy<Value = Vec<(u32, u32)>> {
    let rise = (0..27_u32, any::<u32>()).prop_map(|(bits, random)| 1 + random % (1 << bits));
    (
        prop::collection::vec((1..230_u32, rise), 2..30),
        any::<bool>(),
    )
        .prop_map(|(steps, normally_white)| {
            let mut point = (0, 0);
            let points = steps.into_iter().map(|(width, rise)| {
                point = (point.0 + width, point.1 + rise);
                (
                    point.0,
                    if normally_white {
                        u32::MAX - point.1
                    } else {
                        point.1
                    },
                )
            });
            points.collect()
        })
}

fn check_codes<P: Part>(
    points: &[(u32, u32)],
    greys: &[u16; 18],
    white: u16,
    thousandths: u16,
    steps: f64,
) {
    let measured = table(points);
    let panel = Panel::new(&measured, white).unwrap();
    let curve = panel
        .curve(greys, gamma(thousandths), Voltage::from_millivolts(7_600))
        .unwrap();
    let refs = references::<P>(200, 15_000);
    for (codes, sign) in [(curve.positive(&refs), 1.0), (curve.negative(&refs), -1.0)] {
        for (code, grey) in codes.unwrap().into_iter().zip(greys) {
            let share = (f64::from(*grey) / f64::from(white)).powf(f64::from(thousandths) / 1e3);
            let exact = (7_600.0 + sign * drive_mv(points, share) - 200.0) / 14_800.0 * steps;
            assert!(
                (f64::from(code.get()) - exact).abs() < 0.51,
                "grey {grey}: {code} for {exact}"
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn codes_are_the_nearest_to_floating_point(
        points in panels(),
        (white, inner) in prop::sample::select(vec![63_u16, 255, 1023, u16::MAX])
            .prop_flat_map(|white| (Just(white), prop::collection::btree_set(1..white, 16))),
        thousandths in 100..=4_000_u16,
    ) {
        let greys: Vec<u16> = [0].into_iter().chain(inner).chain([white]).collect();
        let greys = greys.try_into().unwrap();
        check_codes::<el5525::Chip>(&points, &greys, white, thousandths, 1024.0);
        check_codes::<el5625::Chip>(&points, &greys, white, thousandths, 2048.0);
    }
}

#[test]
fn a_table_falls_from_a_to_r_on_either_kind_of_panel() {
    let refs = references::<el5525::Chip>(0, 10_240);
    for points in
        [[(1_000, 0), (5_000, 80)], [(1_000, 80), (5_000, 0)]].map(|points| table(&points))
    {
        let panel = Panel::new(&points, 8).unwrap();
        let curve = panel.curve(
            &[0, 1, 2, 3, 4, 5, 6, 7, 8],
            gamma(1_000),
            Voltage::from_millivolts(5_100),
        );
        let expected = [
            1010, 960, 910, 860, 810, 760, 710, 660, 610, 410, 360, 310, 260, 210, 160, 110, 60, 10,
        ];
        assert_eq!(
            curve.unwrap().table(&refs).unwrap().map(Code::get),
            expected
        );
    }
}

#[test]
fn a_flat_end_gives_its_inner_voltage() {
    let points = table(&[(500, 0), (1_000, 0), (3_000, 100), (4_000, 100)]);
    let curve = Panel::new(&points, 2)
        .unwrap()
        .curve(&[0, 1, 2], gamma(1_000), Voltage::default());
    let codes = curve
        .unwrap()
        .positive(&references::<el5525::Chip>(0, 10_240));
    assert_eq!(codes.unwrap().map(Code::get), [100, 200, 300]);
}

#[test]
fn a_bad_table_names_its_point() {
    let cases: [(&[(u32, u32)], CurveError); 7] = [
        (&[], NoContrast),
        (&[(1, 1)], NoContrast),
        (&[(1, 5), (2, 5)], NoContrast),
        (&[(1, 0), (2, 5), (2, 9)], VoltageNotRising { point: 2 }),
        (&[(3, 0), (2, 5), (4, 9)], VoltageNotRising { point: 1 }),
        (
            &[(1, 0), (2, 5), (3, 6), (4, 5), (5, 9)],
            NotMonotonic { point: 3 },
        ),
        (&[(1, 9), (2, 10), (3, 0)], NotMonotonic { point: 1 }),
    ];
    for (points, error) in cases {
        assert_eq!(Panel::new(&table(points), 255), Err(error));
    }
    assert_eq!(Panel::new(&table(&[(1, 0), (2, 1)]), 0), Err(NoContrast));
    assert_eq!(
        NotMonotonic { point: 3 }.to_string(),
        "measured data needs `Panel::fit`: the table's transmission is not monotonic at point 3"
    );
}

#[test]
fn a_bad_tap_is_named() {
    let points = table(&[(1_000, 0), (5_000, 100)]);
    let panel = Panel::new(&points, 100).unwrap();
    let curve =
        |greys, centre| panel.curve::<3>(&greys, gamma(1_000), Voltage::from_millivolts(centre));
    assert_eq!(curve([0, 7, 7], 0), Err(GreyOutOfOrder { tap: 2 }));
    assert_eq!(curve([0, 101, 102], 0), Err(GreyOutOfOrder { tap: 1 }));

    let refs = references::<el5625::Chip>(2_000, 9_000);
    assert_eq!(
        curve([0, 50, 100], 4_500).unwrap().positive(&refs),
        Err(OutOfReach { tap: 2 })
    );
    assert_eq!(
        curve([0, 50, 100], 4_500).unwrap().negative(&refs),
        Err(OutOfReach { tap: 1 })
    );
    assert_eq!(
        curve([0, 50, 100], 0).unwrap().negative(&refs),
        Err(OutOfReach { tap: 0 })
    );
    assert_eq!(
        curve([0, 50, 100], u32::MAX).unwrap().positive(&refs),
        Err(OutOfReach { tap: 0 })
    );
    assert_eq!(
        OutOfReach { tap: 2 }.to_string(),
        "the voltage is outside the references at tap 2"
    );
}

#[test]
fn the_extremes_neither_overflow_nor_pass() {
    for thousandths in [0, 99, 4_001, u16::MAX] {
        assert_eq!(
            Gamma::from_thousandths(thousandths),
            Err(InputError::GammaOutOfRange)
        );
    }
    let points = table(&[(0, 0), (u32::MAX, u32::MAX)]);
    let panel = Panel::new(&points, u16::MAX).unwrap();
    for (thousandths, first_beyond) in [(100, 1), (4_000, 2)] {
        assert_eq!(gamma(thousandths).thousandths(), thousandths);
        let curve = panel.curve(
            &[0, 1, u16::MAX - 1, u16::MAX],
            gamma(thousandths),
            Voltage::default(),
        );
        let codes = curve
            .unwrap()
            .positive(&references::<el5625::Chip>(0, 16_500));
        assert_eq!(codes, Err(OutOfReach { tap: first_beyond }));
    }
}
