//! Seven-segment digits.

use core::fmt;

use super::{DigitWiring, Error, line};
use crate::input::{const_try, require};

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
/// both. A `.` lights the point of the digit before it, or takes a digit if that has none free. A
/// `:` lights the [colon](DigitWiring::with_colon) after the digit before it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Digits<const DIGITS: usize, const N: usize = DIGITS> {
    wiring: [DigitWiring; DIGITS],
    /// How many of the digits are there.
    width: usize,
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
        let (mut wiring, mut digit) = ([each; DIGITS], 0);
        while digit < DIGITS {
            wiring[digit] = each.moved_by(8 * digit as u16);
            digit += 1;
        }
        Ok(Self {
            wiring,
            width: DIGITS,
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
            width: DIGITS,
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
            width: self.width,
            frame: [0; N],
        }
    }

    /// Blanks the digits, and from here on uses only the `width` at the end where the chain starts.
    /// Digit 0 is the left one of those.
    ///
    /// Call it when the driver's [length](crate::max6978::Max6978::set_length) is set at run time.
    /// Otherwise a number can run on to chips that are not there, and lose digits with no error.
    /// The width counts digits, so with [`wired`](Self::wired), give the number whose chips are there.
    ///
    /// # Errors
    /// [`Error::LengthOutOfRange`].
    pub const fn set_width(&mut self, width: usize) -> Result<(), Error> {
        require!(width > 0 && width <= DIGITS, Error::LengthOutOfRange);
        (self.width, self.frame) = (width, [0; N]);
        Ok(())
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
        self.draw(|line| line::number::<10>(line, value < 0, value.unsigned_abs(), decimals))
    }

    /// Shows an integer in hex at the right.
    ///
    /// # Errors
    /// [`Error::TooLong`].
    pub fn set_hex(&mut self, value: u32) -> Result<(), Error> {
        self.draw(|line| line::number::<16>(line, false, value, 0))
    }

    /// Shows text at the left. An empty one blanks the digits.
    ///
    /// # Errors
    /// [`Error::TooLong`], [`Error::NoGlyph`] or [`Error::NoPoint`].
    pub fn set_text(&mut self, text: &str) -> Result<(), Error> {
        self.draw(|line| line::text(line, text))
    }

    /// Shows formatted text at the right. `write!(digits, "{value:04X}")` calls this.
    ///
    /// `Digits` is not a [`fmt::Write`], because that takes text in pieces: a number that turned out
    /// too long would leave its first digits showing.
    ///
    /// # Errors
    /// As [`set_text`](Self::set_text), or [`Error::Format`].
    pub fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) -> Result<(), Error> {
        self.draw(|line| line::formatted(line, arguments))
    }

    /// Gives one digit a shape of your own: a to g in bits 0 to 6, and the point in bit 7. A colon
    /// after it goes dark.
    ///
    /// # Errors
    /// [`Error::NoSuchDigit`] or [`Error::NoPoint`].
    pub fn set_segments(&mut self, digit: usize, segments: u8) -> Result<(), Error> {
        let wiring = *self.present().get(digit).ok_or(Error::NoSuchDigit)?;
        wiring.draw(segments.into(), &mut self.frame)
    }

    /// The wiring of the digits that are there, from the left.
    fn present(&self) -> &[DigitWiring] {
        let present = match self.wiring.as_slice() {
            [left, .., right] if left.comes_after(right) => DIGITS - self.width..DIGITS,
            _ => 0..self.width,
        };
        self.wiring.get(present).unwrap_or_default()
    }

    /// Shows what `fill` puts into a blank line, which has the segments of each digit.
    fn draw(&mut self, fill: impl FnOnce(&mut [u16]) -> Result<(), Error>) -> Result<(), Error> {
        let (mut line, mut frame) = ([0; DIGITS], [0; N]);
        fill(line.get_mut(..self.width).unwrap_or_default())?;
        for (wiring, segments) in self.present().iter().zip(line) {
            wiring.draw(segments, &mut frame)?;
        }
        self.frame = frame;
        Ok(())
    }
}
