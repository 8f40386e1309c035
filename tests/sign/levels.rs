//! The store of levels, and the perceptual curve.

use display_chips::max6978::sign::{Error, Levels, perceptual};

fn all<const N: usize, const ROWS: usize>(levels: &Levels<N, ROWS>) -> Vec<u8> {
    (0..).map_while(|output| levels.get(output)).collect()
}

#[test]
fn each_led_keeps_its_own_level() {
    let mut levels = Levels::<8, 4>::new();
    levels.fill(0xA5);
    assert_eq!(all(&levels), [0xA5; 256]);
    for level in 0..=255 {
        levels.set(level.into(), level).unwrap();
    }
    for output in [256, usize::MAX] {
        assert_eq!(levels.set(output, 1), Err(Error::NoSuchOutput));
    }
    assert_eq!(all(&levels), Vec::from_iter(0..=255));
}

#[test]
fn a_frame_replaces_one_row() {
    let mut levels = Levels::<1, 2>::default();
    levels.fill(7);
    levels.set_frame(1, &[0b1000_0010], 200).unwrap();
    assert_eq!(levels.set_frame(2, &[0xFF], 1), Err(Error::NoSuchRow));
    assert_eq!(
        all(&levels),
        [[7; 8], [0, 200, 0, 0, 0, 0, 0, 200]].concat()
    );
}

#[test]
fn the_curve_is_cie_lightness_to_the_nearest_lit_level() {
    assert_eq!(perceptual(0), 0);
    for grey in 1..=255 {
        let lightness = f64::from(grey) / 2.55;
        let light = match lightness {
            ..=8.0 => lightness * 27.0 / 24_389.0,
            _ => ((lightness + 16.0) / 116.0).powi(3),
        };
        let expected = (255.0 * light).round().max(1.0);
        assert_eq!(f64::from(perceptual(grey)), expected, "{grey}");
    }
}
