//! Colours and palettes as values.

use std::ops::RangeInclusive;

use display_chips::mx82c171::{Budget, Color, Depth, Flash, Palette};
use display_chips::{Duration, InputError, constant};

use crate::color;

#[test]
fn a_level_above_63_is_never_masked() {
    for (red, green, blue) in [
        (64, 0, 0),
        (0, 64, 0),
        (0, 0, 64),
        (64, 64, 0),
        (0, 64, 64),
        (255, 255, 255),
    ] {
        assert_eq!(Color::new(red, green, blue), Err(InputError::LevelTooLarge));
    }
    let mut bytes = [63; 768];
    assert_eq!(
        Palette::from_bytes(&bytes, Depth::Six),
        Ok(Palette::from([Color::WHITE; 256]))
    );
    bytes[767] = 64;
    assert_eq!(
        Palette::from_bytes(&bytes, Depth::Six),
        Err(InputError::LevelTooLarge)
    );
}

#[test]
fn depths_convert_by_shifts() {
    let bytes: [u8; 768] = std::array::from_fn(|index| (index * 7) as u8);
    let palette = Palette::from_bytes(&bytes, Depth::Eight).unwrap();
    let six = bytes.map(|byte| byte / 4);
    assert_eq!(palette.to_bytes(Depth::Six), six);
    assert_eq!(
        palette.to_bytes(Depth::Eight),
        six.map(|level| level * 4 + level / 16)
    );
    assert_eq!(Palette::from_bytes(&six, Depth::Six), Ok(palette));

    const IN_FLASH: Palette = constant!(Palette::from_bytes(&[0x80; 768], Depth::Eight));
    assert_eq!(IN_FLASH.as_ref(), [color(32, 32, 32); 256]);
}

#[test]
fn the_vga_palette_has_the_bios_tables_crc() {
    assert_eq!(
        crc32fast::hash(&Palette::VGA.to_bytes(Depth::Six)),
        0xFF44_CF88
    );
}

#[test]
fn greyscale_and_rgb332_span_the_levels_evenly() {
    for index in 0..=255 {
        assert_eq!(Palette::GREYSCALE[index].levels(), [index / 4; 3]);
        let fields = [(index / 32, 7), (index / 4 % 8, 7), (index % 4, 3)];
        assert_eq!(
            Palette::RGB332[index].levels(),
            fields.map(|(value, max)| 63 / max * value)
        );
    }
    assert_eq!(Palette::default().colors(), &[color(0, 0, 0); 256]);
}

#[test]
fn fades_and_blends_round_to_nearest() {
    let (from, to) = (Palette::VGA, Palette::RGB332);
    let mix = |a: u8, b: u8, amount: u8| {
        (f64::from(a) + (f64::from(b) - f64::from(a)) * f64::from(amount) / 255.0).round() as u8
    };
    let (from_bytes, to_bytes) = (from.to_bytes(Depth::Six), to.to_bytes(Depth::Six));
    for amount in 0..=255 {
        assert_eq!(
            from.fade(amount).to_bytes(Depth::Six),
            from_bytes.map(|level| mix(0, level, amount))
        );
        assert_eq!(
            from.blend(&to, amount).to_bytes(Depth::Six),
            std::array::from_fn(|i| mix(from_bytes[i], to_bytes[i], amount))
        );
    }
}

#[test]
fn rotation_stays_inside_its_range() {
    for (first, last) in [(0, 255), (32, 55), (7, 7), (254, 255)] {
        for by in [0, 1, -1, 5, 24, -257, i16::MAX, i16::MIN] {
            let mut expected = *Palette::RGB332.colors();
            let range = &mut expected[usize::from(first)..=usize::from(last)];
            range.rotate_right(i32::from(by).rem_euclid(range.len() as i32) as usize);

            let mut palette = Palette::RGB332;
            palette.rotate(first..=last, by).unwrap();
            assert_eq!(palette.colors(), &expected);
        }
    }
    let mut palette = Palette::VGA;
    assert_eq!(
        palette.rotate(RangeInclusive::new(9, 8), 1),
        Err(InputError::RangeReversed)
    );
    assert_eq!(palette, Palette::VGA);
}

#[test]
fn a_flash_takes_one_bit() {
    for bit in 0..8 {
        let (flash, mut palette, value) = (
            Flash::on_bit(bit).unwrap(),
            Palette::BLACK,
            2_u8.pow(bit.into()),
        );
        assert_eq!([flash.mask(true), flash.mask(false)], [255, 255 - value]);
        assert_eq!(
            [0, value].map(|steady| flash.define(&mut palette, steady, Color::WHITE)),
            [value; 2]
        );
        assert_eq!((palette[value], palette[0]), (Color::WHITE, Color::BLACK));
    }
    assert_eq!(
        [Flash::on_bit(8), Flash::on_bit(255)],
        [Err(InputError::NoSuchBit); 2]
    );
}

#[test]
fn a_budget_has_room_for_one_entry() {
    let from_time = |available, per_write| {
        Budget::from_time(
            Duration::from_nanos(available),
            Duration::from_nanos(per_write),
        )
    };
    assert_eq!(
        [
            Budget::from_writes(3),
            from_time(399, 100),
            from_time(0, u32::MAX)
        ],
        [Err(InputError::BudgetTooSmall); 3]
    );
    assert_eq!(from_time(499, 100), Ok(Budget::from_writes(4).unwrap()));
    assert_eq!(
        [
            from_time(65_536, 1),
            from_time(u32::MAX, 1),
            from_time(1, 0)
        ],
        [Ok(Budget::UNLIMITED); 3]
    );
}

#[cfg(feature = "embedded-graphics")]
#[test]
fn embedded_graphics_colours_convert_both_ways() {
    use embedded_graphics_core::pixelcolor::{Rgb565, Rgb666, Rgb888};

    let orange = color(63, 32, 2);
    assert_eq!(
        [
            Color::from(Rgb888::new(255, 131, 8)),
            Rgb666::new(63, 32, 2).into(),
            Rgb565::new(31, 32, 1).into()
        ],
        [orange; 3]
    );
    assert_eq!(Rgb888::from(orange), Rgb888::new(255, 130, 8));
    assert_eq!(Rgb666::from(orange), Rgb666::new(63, 32, 2));
    assert_eq!(Rgb565::from(orange), Rgb565::new(31, 32, 1));
}
