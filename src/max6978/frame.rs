//! The bytes of one latch.

use core::fmt;

use super::Part;
use crate::{InputError, input::require};

/// The byte that goes ahead of every frame, and falls out of the chain's far end.
///
/// It moves DIN for the watchdog. It also proves the link when it comes back: its bits 6 and 5
/// differ, and those of a byte that has been latched never do.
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
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame<const N: usize>([[u8; N]; 2]);

impl<const N: usize> Frame<N> {
    /// The same `pattern` on every chip.
    pub(super) const fn filled(pattern: u8) -> Self {
        const { assert!(N > 0, "a chain needs at least one chip") };
        Self([[MARKER; N], [pattern; N]])
    }

    /// Takes one byte per chip, nearest first.
    #[inline]
    pub(super) fn set(&mut self, bytes: &[u8; N]) {
        let mut pairs = self.0[1].iter_mut().rev().zip(bytes);
        let mut copy_next = || pairs.next().map(|(slot, &byte)| *slot = byte);
        if N <= 4 {
            // Written out, a short chain takes half the cycles in about the same bytes.
            _ = [copy_next(), copy_next(), copy_next(), copy_next()];
        } else {
            while copy_next().is_some() {}
        }
    }

    /// One byte per chip, nearest first.
    pub(super) fn get(&self) -> [u8; N] {
        core::array::from_fn(|chip| self.0[1][N - 1 - chip])
    }

    pub(super) fn set_led(&mut self, part: Part, led: Led, lit: bool) -> Result<(), InputError> {
        require!(led.output < part.outputs(), InputError::NoSuchOutput);
        let first_byte = led.chip.saturating_mul(part.bytes());
        let index = first_byte.saturating_add(usize::from(led.output / 8));
        let byte = self.0[1]
            .iter_mut()
            .nth_back(index)
            .ok_or(InputError::NoSuchChip)?;
        let mask = 1 << (led.output % 8);
        *byte = if lit { *byte | mask } else { *byte & !mask };
        Ok(())
    }

    #[inline]
    pub(super) fn wire(&self) -> &[u8] {
        &self.0.as_flattened()[N - 1..]
    }

    pub(super) fn wire_mut(&mut self) -> &mut [u8] {
        &mut self.0.as_flattened_mut()[N - 1..]
    }
}
