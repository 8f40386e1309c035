//! Conversions with embedded-graphics colours.

use embedded_graphics_core::pixelcolor::{Rgb565, Rgb666, Rgb888, RgbColor};

use super::Color;

impl From<Rgb666> for Color {
    fn from(color: Rgb666) -> Self {
        Self([color.r(), color.g(), color.b()])
    }
}

impl From<Color> for Rgb666 {
    fn from(Color([red, green, blue]): Color) -> Self {
        Self::new(red, green, blue)
    }
}

/// As [`Color::from_rgb8`].
impl From<Rgb888> for Color {
    fn from(color: Rgb888) -> Self {
        Self::from_rgb8(color.r(), color.g(), color.b())
    }
}

/// As [`Color::to_rgb8`].
impl From<Color> for Rgb888 {
    fn from(color: Color) -> Self {
        let [red, green, blue] = color.to_rgb8();
        Self::new(red, green, blue)
    }
}

impl From<Rgb565> for Color {
    fn from(color: Rgb565) -> Self {
        Rgb666::from(color).into()
    }
}

impl From<Color> for Rgb565 {
    fn from(color: Color) -> Self {
        Rgb666::from(color).into()
    }
}
