//! The colours read so far.

use super::{Color, Palette, ParseError, ParseErrorKind};
use crate::input::require;

/// A palette that fills up from entry 0.
pub(super) struct Entries {
    colors: [Color; 256],
    pub(super) count: usize,
}

impl Entries {
    pub(super) const EMPTY: Self = Self {
        colors: [Color::BLACK; 256],
        count: 0,
    };

    pub(super) const fn push(&mut self, [red, green, blue]: [u8; 3]) -> Result<(), ParseErrorKind> {
        require!(self.count < 256, ParseErrorKind::TooManyColors);
        self.colors[self.count] = Color::from_rgb8(red, green, blue);
        self.count += 1;
        Ok(())
    }

    pub(super) const fn finish(&self) -> Result<Palette, ParseError> {
        require!(self.count > 0, ParseErrorKind::NoColors.in_file());
        Ok(Palette::new(self.colors))
    }
}
