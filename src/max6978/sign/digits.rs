//! Seven-segment digits.

use core::fmt;

use super::{Bit, Error, line};
use crate::input::{const_try, require};

/// The [outputs](super#how-outputs-are-numbered) that one digit's segments are wired to.
///
/// ```text
///  aaa
/// f   b
///  ggg
/// e   c
///  ddd  point
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct DigitWiring {
    /// a to g, and then the point.
    outputs: [u16; 8],
    has_point: bool,
}

impl DigitWiring {
    /// a to g on OUT0 to OUT6, and the point on OUT7.
    pub const IN_ORDER: Self = Self::new([0, 1, 2, 3, 4, 5, 6]).with_point(7);

    /// The outputs of segments a to g, for a digit with no decimal point.
    pub const fn new([a, b, c, d, e, f, g]: [u16; 7]) -> Self {
        Self {
            outputs: [a, b, c, d, e, f, g, 0],
            has_point: false,
        }
    }

    /// Adds the output of the decimal point.
    pub const fn with_point(mut self, output: u16) -> Self {
        (self.outputs[7], self.has_point) = (output, true);
        self
    }

    /// Marks this digit's outputs in a frame.
    const fn claim(&self, used: &mut [u8]) -> Result<(), Error> {
        let mut segment = 0;
        while segment < 7 + self.has_point as usize {
            let bit = const_try!(Bit::within(self.outputs[segment] as usize, used.len()));
            require!(used[bit.byte] & bit.mask == 0, Error::OutputUsedTwice);
            used[bit.byte] |= bit.mask;
            segment += 1;
        }
        Ok(())
    }

    fn draw(&self, segments: u8, frame: &mut [u8]) -> Result<(), Error> {
        require!(self.has_point || segments >> 7 == 0, Error::NoPoint);
        let wired = self.outputs.iter().take(7 + usize::from(self.has_point));
        for (segment, &output) in wired.enumerate() {
            Bit::of_output(output.into()).set(frame, segments >> segment & 1 == 1);
        }
        Ok(())
    }
}

/// A row of `DIGITS` seven-segment digits on a chain of `N` chips. Digit 0 is at the left.
///
/// Each call but [`set_segments`](Self::set_segments) replaces all the digits, and a call that
/// fails changes none. Send [`frame`](Self::frame) with the driver's `write`.
///
/// ```
/// use display_chips::max6978::sign::{DigitWiring, Digits, Error};
///
/// let mut digits = Digits::<4>::new(DigitWiring::IN_ORDER)?;
/// digits.set_fixed(-15, 1)?; // " -1.5"
/// assert_eq!(digits.frame(), &[0x00, 0x40, 0x86, 0x6D]);
///
/// write!(digits, "{}°C", 21)?;
/// assert_eq!(digits.set_integer(10_000), Err(Error::TooLong));
/// assert_eq!(digits.set_text("MAX"), Err(Error::NoGlyph('M')));
/// # Ok::<(), Error>(())
/// ```
///
/// # Characters
///
/// There are glyphs for 0 to 9, the letters other than K, M, V, W, X and Z, the space, and
/// `- _ = ° ' " ? [ ]`. C, H, I, O and U have two cases, and each other letter has one shape for
/// both. A `.` lights the point of the digit before it, or takes a digit if that has none free.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Digits<const DIGITS: usize, const N: usize = DIGITS> {
    wiring: [DigitWiring; DIGITS],
    frame: [u8; N],
}

impl<const DIGITS: usize> Digits<DIGITS> {
    /// Blank digits with a chip each, all wired alike. Chip 0 has the left digit.
    ///
    /// # Errors
    /// [`Error::NoSuchOutput`] for an output above 7, or [`Error::OutputUsedTwice`].
    pub const fn new(each: DigitWiring) -> Result<Self, Error> {
        const { assert!(DIGITS <= 8_192, "outputs are numbered in 16 bits") };
        const_try!(each.claim(&mut [0]));
        let mut wiring = [each; DIGITS];
        let mut index = 0;
        while index < 8 * DIGITS {
            wiring[index / 8].outputs[index % 8] += (index / 8 * 8) as u16;
            index += 1;
        }
        Ok(Self {
            wiring,
            frame: [0; DIGITS],
        })
    }
}

impl<const DIGITS: usize, const N: usize> Digits<DIGITS, N> {
    /// Blank digits with any segment on any output of the chain. The left digit comes first.
    ///
    /// # Errors
    /// [`Error::NoSuchOutput`] or [`Error::OutputUsedTwice`].
    pub const fn wired(wiring: [DigitWiring; DIGITS]) -> Result<Self, Error> {
        let (mut used, mut digit) = ([0; N], 0);
        while digit < DIGITS {
            const_try!(wiring[digit].claim(&mut used));
            digit += 1;
        }
        Ok(Self {
            wiring,
            frame: [0; N],
        })
    }

    /// Blank digits in the opposite order, for a chain that starts at the right.
    #[must_use]
    pub const fn reversed(&self) -> Self {
        let (mut wiring, mut digit) = (self.wiring, 0);
        while digit < DIGITS {
            wiring[digit] = self.wiring[DIGITS - 1 - digit];
            digit += 1;
        }
        Self {
            wiring,
            frame: [0; N],
        }
    }

    /// The digits, for the driver's `write`.
    #[must_use]
    pub const fn frame(&self) -> &[u8; N] {
        &self.frame
    }

    /// Shows an integer at the right. A minus sign takes a digit.
    ///
    /// # Errors
    /// [`Error::TooLong`].
    pub fn set_integer(&mut self, value: i32) -> Result<(), Error> {
        self.set_fixed(value, 0)
    }

    /// Shows `value` / 10^`decimals` at the right: 5 with 2 decimals is `0.05`.
    ///
    /// # Errors
    /// [`Error::TooLong`] or [`Error::NoPoint`].
    pub fn set_fixed(&mut self, value: i32, decimals: u8) -> Result<(), Error> {
        self.draw(line::number::<DIGITS, 10>(
            value < 0,
            value.unsigned_abs(),
            decimals,
        )?)
    }

    /// Shows an integer in hex at the right.
    ///
    /// # Errors
    /// [`Error::TooLong`].
    pub fn set_hex(&mut self, value: u32) -> Result<(), Error> {
        self.draw(line::number::<DIGITS, 16>(false, value, 0)?)
    }

    /// Shows text at the left. An empty one blanks the digits.
    ///
    /// # Errors
    /// [`Error::TooLong`], [`Error::NoGlyph`] or [`Error::NoPoint`].
    pub fn set_text(&mut self, text: &str) -> Result<(), Error> {
        self.draw(line::text(text)?)
    }

    /// Shows formatted text at the right. `write!(digits, "{value:04X}")` calls this.
    ///
    /// `Digits` is not a [`fmt::Write`], because that takes text in pieces: a number that turned out
    /// too long would leave its first digits showing.
    ///
    /// # Errors
    /// As [`set_text`](Self::set_text), or [`Error::Format`].
    pub fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) -> Result<(), Error> {
        self.draw(line::formatted(arguments)?)
    }

    /// Gives one digit a shape of your own: a to g in bits 0 to 6, and the point in bit 7.
    ///
    /// # Errors
    /// [`Error::NoSuchDigit`] or [`Error::NoPoint`].
    pub fn set_segments(&mut self, digit: usize, segments: u8) -> Result<(), Error> {
        let wiring = self.wiring.get(digit).ok_or(Error::NoSuchDigit)?;
        wiring.draw(segments, &mut self.frame)
    }

    fn draw(&mut self, line: [u8; DIGITS]) -> Result<(), Error> {
        let mut frame = [0; N];
        for (wiring, segments) in self.wiring.iter().zip(line) {
            wiring.draw(segments, &mut frame)?;
        }
        self.frame = frame;
        Ok(())
    }
}
