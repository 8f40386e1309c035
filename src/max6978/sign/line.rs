//! Numbers and text as the segments of each digit, before any wiring.

use core::fmt;

use super::Error;
use super::glyphs::{COLON, MINUS, POINT, glyph, numeral};

/// A number in base 10 or 16, at the right of a blank line, with a digit ahead of any decimal point.
#[inline]
pub(super) fn number<const BASE: u32>(
    line: &mut [u16],
    negative: bool,
    mut magnitude: u32,
    decimals: u8,
) -> Result<(), Error> {
    let mut places = line.iter_mut().rev().enumerate();
    loop {
        let (place, segments) = places.next().ok_or(Error::TooLong)?;
        *segments = numeral(magnitude % BASE).into();
        magnitude /= BASE;
        if decimals > 0 && place == decimals.into() {
            *segments |= POINT;
        }
        if magnitude == 0 && place >= decimals.into() {
            break;
        }
    }
    if negative {
        *places.next().ok_or(Error::TooLong)?.1 = MINUS.into();
    }
    Ok(())
}

/// Text, at the left of a blank line.
pub(super) fn text(line: &mut [u16], text: &str) -> Result<(), Error> {
    let mut line = Line::new(line);
    text.chars().try_for_each(|character| line.push(character))
}

/// Formatted text, at the right of a blank line.
pub(super) fn formatted(line: &mut [u16], arguments: fmt::Arguments<'_>) -> Result<(), Error> {
    let mut line = Line::new(line);
    let written = fmt::write(&mut line, arguments);
    line.refusal.map_or(Ok(()), Err)?;
    written.map_err(|_| Error::Format)?;

    for _ in line.used..line.segments.len() {
        // Moves the text one digit to the right.
        let digits = line.segments.iter_mut();
        digits.fold(0, |left, digit| core::mem::replace(digit, left));
    }
    Ok(())
}

struct Line<'a> {
    segments: &'a mut [u16],
    used: usize,
    /// Kept here because `fmt::Error` has no cause, and a `Display` may even ignore it.
    refusal: Option<Error>,
}

impl<'a> Line<'a> {
    const fn new(segments: &'a mut [u16]) -> Self {
        Self {
            segments,
            used: 0,
            refusal: None,
        }
    }

    fn push(&mut self, character: char) -> Result<(), Error> {
        let last = self.segments.get_mut(self.used.wrapping_sub(1));
        let segments = match (character, last) {
            ('.', Some(last)) if *last & POINT == 0 => {
                *last |= POINT;
                return Ok(());
            }
            (':', Some(last)) if *last & COLON == 0 => {
                *last |= COLON;
                return Ok(());
            }
            ('.', _) => POINT,
            _ => glyph(character).ok_or(Error::NoGlyph(character))?.into(),
        };
        *self.segments.get_mut(self.used).ok_or(Error::TooLong)? = segments;
        self.used += 1;
        Ok(())
    }
}

impl fmt::Write for Line<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars()
            .try_for_each(|character| self.push(character))
            .map_err(|refusal| {
                self.refusal.get_or_insert(refusal);
                fmt::Error
            })
    }
}
