//! Drawing with embedded-graphics.

use display_chips::max6978::sign::{GreySign, Layout, Orientation, Sign};
use embedded_graphics::mock_display::MockDisplay;
use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_5X7};
use embedded_graphics::pixelcolor::{BinaryColor, Gray8};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_graphics::text::{Baseline, Text};

#[test]
fn text_that_runs_off_both_ends_is_as_on_any_display() {
    let style = MonoTextStyle::new(&FONT_5X7, BinaryColor::On);
    let text = Text::with_baseline("Fog!", Point::new(-2, 0), style, Baseline::Top);
    let mut sign = Sign::<12>::new(Layout::columns(12, 7).with_outputs_per_line(8)).unwrap();
    let mut display = MockDisplay::new();
    display.set_allow_out_of_bounds_drawing(true);
    text.draw(&mut sign).unwrap();
    text.draw(&mut display).unwrap();

    let is_on = |x, y| display.get_pixel(Point::new(x, y)).is_some();
    let column = |x| (0..7).filter(|&y| is_on(x, y)).map(|y| 1 << y).sum::<u8>();
    assert_eq!(sign.frame()[..], Vec::from_iter((0..12).map(column)));
    assert_ne!(sign.frame(), &[0; 12]);

    sign.clear(BinaryColor::On).unwrap();
    assert_eq!(sign.frame(), &[0x7F; 12]);
    sign.clear(BinaryColor::Off).unwrap();
    assert_eq!(sign.frame(), &[0; 12]);
}

#[test]
fn a_turned_sign_has_the_turned_size() {
    let layout = Layout::rows(8, 2).with_orientation(Orientation::Rotate90);
    assert_eq!(Sign::<2>::new(layout).unwrap().size(), Size::new(2, 8));
    assert_eq!(GreySign::<2>::new(layout).unwrap().size(), Size::new(2, 8));
}

#[test]
fn grey_is_drawn_through_the_curve_if_there_is_one() {
    let plain = GreySign::<1>::new(Layout::rows(3, 2)).unwrap();
    let curved = plain.clone().with_perceptual_curve();
    for (mut sign, dim, half) in [(plain, 10, 128), (curved, 1, 47)] {
        sign.clear(Gray8::new(10)).unwrap();
        let corner = Rectangle::new(Point::new(2, 1), Size::new(9, 9));
        sign.fill_solid(&corner, Gray8::new(128)).unwrap();
        let levels = Vec::from_iter((0..8).map(|output| sign.levels().get(output).unwrap()));
        assert_eq!(levels, [dim, dim, dim, dim, dim, half, 0, 0]);
        assert_eq!(sign.pixel(2, 1), Some(half));
    }
}
