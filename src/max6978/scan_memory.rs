//! The working memory of a scan.

/// The `N` + 1 bytes of one transfer, and a byte of faults for each chip.
///
/// Stable Rust cannot write `[u8; N + 1]`. The transfer takes the front of two rows of `N`, and the
/// faults take the rest and one more byte, so that a scan needs no third row.
pub(super) struct Memory<const N: usize> {
    rows: [[u8; N]; 2],
    last_faults: u8,
}

impl<const N: usize> Memory<N> {
    #[inline]
    pub(super) const fn new() -> Self {
        Self {
            rows: [[0; N]; 2],
            last_faults: 0,
        }
    }

    pub(super) fn wire(&mut self, chips: usize) -> &mut [u8] {
        let wire = self.rows.as_flattened_mut().get_mut(..=chips);
        wire.unwrap_or_default()
    }

    pub(super) fn set_wire(&mut self, position: usize, byte: u8) {
        if let Some(slot) = self.wire(N).get_mut(position) {
            *slot = byte;
        }
    }

    pub(super) fn returned(&mut self, position: usize) -> u8 {
        self.wire(N).get(position).copied().unwrap_or_default()
    }

    /// The outputs of this chip that may be open.
    pub(super) fn faults(&mut self, chip: usize) -> &mut u8 {
        let in_rows = self.rows[1].get_mut(chip + 1);
        in_rows.unwrap_or(&mut self.last_faults)
    }
}
