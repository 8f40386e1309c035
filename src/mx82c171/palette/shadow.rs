//! What the chip's table is known to hold.

use super::{Color, Palette};

/// Stands for an entry that is not known. No colour has these levels.
const UNKNOWN: [u8; 3] = [0xFF; 3];

/// A copy of the chip's table, with which [`Mx82c171::update`](crate::mx82c171::Mx82c171::update)
/// sends only what changed. It takes 769 bytes, so the driver has none: keep one where you have room.
///
/// It sees only what `update` writes. Start a new one after any other write of colours, after the
/// chip has lost power, and after the microcontroller has restarted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Shadow {
    levels: [[u8; 3]; 256],
    /// Where the next update starts, so that every entry gets its turn while the palette changes.
    pub(crate) resume_at: u8,
}

impl Shadow {
    /// Knows nothing, so the first update writes every entry.
    #[must_use]
    pub const fn new() -> Self {
        Self {
            levels: [UNKNOWN; 256],
            resume_at: 0,
        }
    }

    /// The colour that the chip holds at `index`, if that is known.
    #[must_use]
    pub fn color(&self, index: u8) -> Option<Color> {
        let [red, green, blue] = self.levels[usize::from(index)];
        Color::new(red, green, blue).ok()
    }

    /// Whether the chip is known to hold all of `palette`.
    #[must_use]
    pub fn matches(&self, palette: &Palette) -> bool {
        (0..=u8::MAX).all(|index| self.holds(index, palette[index]))
    }

    pub(crate) fn holds(&self, index: u8, color: Color) -> bool {
        let ([r0, g0, b0], [r1, g1, b1]) = (self.levels[usize::from(index)], color.levels());
        // Level by level, since comparing the arrays would call `memcmp` inside the blanking time.
        r0 == r1 && g0 == g1 && b0 == b1
    }

    pub(crate) fn set(&mut self, index: u8, color: Option<Color>) {
        self.levels[usize::from(index)] = color.map_or(UNKNOWN, Color::levels);
    }
}

impl Default for Shadow {
    fn default() -> Self {
        Self::new()
    }
}

/// For a chip that is known to hold this palette already.
impl From<&Palette> for Shadow {
    fn from(palette: &Palette) -> Self {
        let mut shadow = Self::new();
        (0..=u8::MAX).for_each(|index| shadow.set(index, Some(palette[index])));
        shadow
    }
}
