//! The outputs of one digit.

use super::glyphs::{COLON, POINT};
use super::{Bit, Error};
use crate::input::{const_try, require};

/// The [outputs](super#how-outputs-are-numbered) that one digit's segments are wired to.
///
/// ```text
///  aaa
/// f   b   o
///  ggg      colon
/// e   c   o
///  ddd  point
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct DigitWiring {
    /// a to g, the point and the colon.
    outputs: [u16; 9],
    /// A bit for each of those that is wired.
    wired: u16,
}

impl DigitWiring {
    /// a to g on OUT0 to OUT6, and the point on OUT7.
    pub const IN_ORDER: Self = Self::new([0, 1, 2, 3, 4, 5, 6]).with_point(7);

    /// The outputs of segments a to g, for a digit with no decimal point.
    pub const fn new([a, b, c, d, e, f, g]: [u16; 7]) -> Self {
        Self {
            outputs: [a, b, c, d, e, f, g, 0, 0],
            wired: 0x7F,
        }
    }

    /// Adds the output of the decimal point.
    pub const fn with_point(mut self, output: u16) -> Self {
        (self.outputs[7], self.wired) = (output, self.wired | POINT);
        self
    }

    /// Adds the output of a colon after the digit, which a `:` in a text lights. Most clock displays
    /// wire theirs in the place of the second digit's point.
    pub const fn with_colon(mut self, output: u16) -> Self {
        (self.outputs[8], self.wired) = (output, self.wired | COLON);
        self
    }

    /// The same wiring, so many outputs further along the chain.
    pub(super) const fn moved_by(mut self, outputs: u16) -> Self {
        let mut segment = 0;
        while segment < 9 {
            if self.is_wired(segment) {
                self.outputs[segment] += outputs;
            }
            segment += 1;
        }
        self
    }

    /// Whether this digit is further along the chain than `other`.
    pub(super) const fn comes_after(&self, other: &Self) -> bool {
        self.outputs[0] > other.outputs[0]
    }

    /// Marks this digit's outputs in a frame.
    pub(super) const fn claim(&self, used: &mut [u8]) -> Result<(), Error> {
        let mut segment = 0;
        while segment < 9 {
            if self.is_wired(segment) {
                const_try!(Bit::claim(self.outputs[segment] as usize, used));
            }
            segment += 1;
        }
        Ok(())
    }

    pub(super) fn draw(&self, segments: u16, frame: &mut [u8]) -> Result<(), Error> {
        let missing = segments & !self.wired;
        require!(missing & POINT == 0, Error::NoPoint);
        require!(missing & COLON == 0, Error::NoGlyph(':'));
        for (segment, &output) in self.outputs.iter().enumerate() {
            if self.is_wired(segment) {
                Bit::of_output(output.into()).set(frame, segments >> segment & 1 == 1);
            }
        }
        Ok(())
    }

    const fn is_wired(&self, segment: usize) -> bool {
        self.wired >> segment & 1 == 1
    }
}
