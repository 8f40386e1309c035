//! Numbers and text as the segments of each digit, before any wiring.

use core::fmt;

use super::Error;
use super::glyphs::{MINUS, POINT, glyph, numeral};

/// A number in base 10 or 16, at the right, with a digit ahead of any decimal point.
#[inline]
pub(super) fn number<const DIGITS: usize, const BASE: u32>(
    negative: bool,
    mut magnitude: u32,
    decimals: u8,
) -> Result<[u8; DIGITS], Error> {
    let mut line = [0; DIGITS];
    let mut places = line.iter_mut().rev().enumerate();
    loop {
        let (place, segments) = places.next().ok_or(Error::TooLong)?;
        *segments = numeral(magnitude % BASE);
        magnitude /= BASE;
        if decimals > 0 && place == decimals.into() {
            *segments |= POINT;
        }
        if magnitude == 0 && place >= decimals.into() {
            break;
        }
    }
    if negative {
        *places.next().ok_or(Error::TooLong)?.1 = MINUS;
    }
    Ok(line)
}

/// Text, at the left.
pub(super) fn text<const DIGITS: usize>(text: &str) -> Result<[u8; DIGITS], Error> {
    let mut line = Line::new();
    text.chars()
        .try_for_each(|character| line.push(character))?;
    Ok(line.segments)
}

/// Formatted text, at the right.
pub(super) fn formatted<const DIGITS: usize>(
    arguments: fmt::Arguments<'_>,
) -> Result<[u8; DIGITS], Error> {
    let mut line = Line::<DIGITS>::new();
    let written = fmt::write(&mut line, arguments);
    line.refusal.map_or(Ok(()), Err)?;
    written.map_err(|_| Error::Format)?;

    let mut aligned = [0; DIGITS];
    let used = line.segments.iter().take(line.used);
    for (slot, &segments) in aligned.iter_mut().rev().zip(used.rev()) {
        *slot = segments;
    }
    Ok(aligned)
}

struct Line<const DIGITS: usize> {
    segments: [u8; DIGITS],
    used: usize,
    /// Kept here because `fmt::Error` has no cause, and a `Display` may even ignore it.
    refusal: Option<Error>,
}

impl<const DIGITS: usize> Line<DIGITS> {
    const fn new() -> Self {
        Self {
            segments: [0; DIGITS],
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
            ('.', _) => POINT,
            _ => glyph(character).ok_or(Error::NoGlyph(character))?,
        };
        *self.segments.get_mut(self.used).ok_or(Error::TooLong)? = segments;
        self.used += 1;
        Ok(())
    }
}

impl<const DIGITS: usize> fmt::Write for Line<DIGITS> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars()
            .try_for_each(|character| self.push(character))
            .map_err(|refusal| {
                self.refusal.get_or_insert(refusal);
                fmt::Error
            })
    }
}
