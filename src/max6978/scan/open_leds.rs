//! The result of a scan.

use crate::max6978::Led;

/// The LEDs that a scan found open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct OpenLeds<const N: usize>(pub(super) [u8; N]);

impl<const N: usize> OpenLeds<N> {
    /// Whether every LED conducts.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&outputs| outputs == 0)
    }

    /// Each open LED, from OUT0 of the nearest chip on.
    pub fn iter(&self) -> impl Iterator<Item = Led> {
        self.0.iter().enumerate().flat_map(|(chip, &outputs)| {
            let open = (0..8).filter(move |output| outputs >> output & 1 == 1);
            open.map(move |output| Led::new(chip, output))
        })
    }

    /// The open LEDs as the set bits of a frame. An output with no LED counts as open, unless the
    /// scan left it out.
    #[must_use]
    pub const fn as_frame(&self) -> &[u8; N] {
        &self.0
    }
}
