//! The bytes of one latch.

use core::fmt;

/// The byte that goes ahead of every frame, and falls out of the chain's far end.
///
/// The watchdog may need activity on DIN, which an all-on frame keeps high, so this byte toggles it.
/// When it comes back on DOUT, it shows that the chain is whole. It cannot be mistaken for a chip's
/// status, because its bits 6 and 5 differ and those of a status are alike.
pub const MARKER: u8 = 0b1010_0101;

/// One output of a chain. The driver checks it against the chain's length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Led {
    chip: usize,
    output: u8,
}

impl Led {
    /// OUT`output` of a chip. Chip 0 is nearest the microcontroller.
    #[must_use]
    pub const fn new(chip: usize, output: u8) -> Self {
        Self { chip, output }
    }

    /// The chip's place in the chain.
    #[must_use]
    pub const fn chip(self) -> usize {
        self.chip
    }

    /// The output's number on its chip.
    #[must_use]
    pub const fn output(self) -> u8 {
        self.output
    }
}

impl fmt::Display for Led {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "chip {} OUT{}", self.chip, self.output)
    }
}

/// The marker and `N` bytes, in wire order, ready to go out in one transfer.
///
/// Stable Rust cannot write `[u8; N + 1]`, so this is two rows of `N`: the marker is the last byte
/// of the first, and the frame is the second.
#[derive(Debug)]
pub(super) struct Frame<const N: usize>([[u8; N]; 2]);

impl<const N: usize> Frame<N> {
    pub(super) const fn dark() -> Self {
        const { assert!(N > 0, "a chain needs at least one chip") };
        Self([[MARKER; N], [0; N]])
    }

    /// Takes one byte per chip, nearest first.
    #[inline]
    pub(super) fn set(&mut self, bytes: &[u8; N]) {
        let row = &mut self.0[1];
        let mut copy = |chip: usize| {
            if chip < N {
                row[N - 1 - chip] = bytes[chip];
            }
        };
        if N <= 4 {
            // Written out, a short chain takes half the cycles in about the same bytes.
            _ = [copy(0), copy(1), copy(2), copy(3)];
        } else {
            (0..N).for_each(copy);
        }
    }

    /// Counts from the nearest chip.
    pub(super) fn byte(&self, index: usize) -> u8 {
        self.0[1].iter().nth_back(index).map_or(0, |&byte| byte)
    }

    pub(super) fn set_byte(&mut self, index: usize, byte: u8) {
        if let Some(slot) = self.0[1].iter_mut().nth_back(index) {
            *slot = byte;
        }
    }

    pub(super) const fn darken_from(&mut self, mut index: usize) {
        while index < N {
            self.0[1][N - 1 - index] = 0;
            index += 1;
        }
    }

    #[inline]
    pub(super) fn wire(&self) -> &[u8] {
        &self.0.as_flattened()[N - 1..]
    }

    /// For a chain of only `bytes`. The marker takes the place of the first byte that has no chip.
    pub(super) fn wire_for(&mut self, bytes: usize) -> &[u8] {
        self.set_byte(bytes, MARKER);
        let start = N - 1 + N.saturating_sub(bytes);
        self.0.as_flattened().get(start..).unwrap_or_default()
    }
}
