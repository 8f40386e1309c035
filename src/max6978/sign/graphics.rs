//! Both signs as embedded-graphics targets.

use core::convert::Infallible;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{OriginDimensions, Size};
use embedded_graphics_core::pixelcolor::{BinaryColor, Gray8, GrayColor};

use super::{GreySign, Sign};

impl<const N: usize> OriginDimensions for Sign<N> {
    fn size(&self) -> Size {
        self.layout().size().into()
    }
}

impl<const N: usize> DrawTarget for Sign<N> {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        for Pixel(point, color) in pixels {
            self.set_pixel(point.x, point.y, color.is_on());
        }
        Ok(())
    }

    fn clear(&mut self, color: BinaryColor) -> Result<(), Infallible> {
        self.fill(color.is_on());
        Ok(())
    }
}

impl<const N: usize, const ROWS: usize> OriginDimensions for GreySign<N, ROWS> {
    fn size(&self) -> Size {
        self.layout().size().into()
    }
}

impl<const N: usize, const ROWS: usize> DrawTarget for GreySign<N, ROWS> {
    type Color = Gray8;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<Gray8>>,
    {
        for Pixel(point, color) in pixels {
            self.set_pixel(point.x, point.y, color.luma());
        }
        Ok(())
    }

    fn clear(&mut self, color: Gray8) -> Result<(), Infallible> {
        self.fill(color.luma());
        Ok(())
    }
}
