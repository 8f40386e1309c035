//! One output's place in a frame.

use super::Error;
use crate::input::{const_try, require};

#[derive(Clone, Copy, Debug)]
pub(super) struct Bit {
    pub(super) byte: usize,
    pub(super) mask: u8,
}

impl Bit {
    /// For an output that is known to be on the chain.
    pub(super) const fn of_output(output: u32) -> Self {
        Self {
            byte: (output / 8) as usize,
            mask: 1 << (output % 8),
        }
    }

    /// Refuses an output past a chain of `bytes`.
    pub(super) const fn within(output: usize, bytes: usize) -> Result<Self, Error> {
        require!(output / 8 < bytes, Error::NoSuchOutput);
        Ok(Self {
            byte: output / 8,
            mask: 1 << (output % 8),
        })
    }

    /// Marks an output in `used`, unless it is past the end or already marked.
    pub(super) const fn claim(output: usize, used: &mut [u8]) -> Result<(), Error> {
        let bit = const_try!(Self::within(output, used.len()));
        require!(used[bit.byte] & bit.mask == 0, Error::OutputUsedTwice);
        used[bit.byte] |= bit.mask;
        Ok(())
    }

    pub(super) fn set(self, frame: &mut [u8], lit: bool) {
        if let Some(byte) = frame.get_mut(self.byte) {
            *byte = if lit {
                *byte | self.mask
            } else {
                *byte & !self.mask
            };
        }
    }

    pub(super) fn is_set(self, frame: &[u8]) -> bool {
        frame
            .get(self.byte)
            .is_some_and(|byte| byte & self.mask != 0)
    }
}
