//! A DAC input value.

use core::{fmt, marker::PhantomData};

use super::Part;
use crate::{InputError, input::require};

/// A DAC value that fits part `P`: 10 bits on the EL5525, 11 on the EL5625.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code<P>(u16, PhantomData<P>);

impl<P: Part> Code<P> {
    /// Zero, which gives REFL.
    pub const MIN: Self = Self::clamped(0);

    /// Full scale, which gives one step under REFH.
    pub const MAX: Self = Self::clamped(P::CODE_MASK as u32);

    pub(super) const BITS: u32 = P::CODE_MASK.count_ones();

    /// Checks `code` against the part's resolution.
    ///
    /// # Errors
    /// [`InputError::CodeTooLarge`] above [`MAX`](Self::MAX).
    pub const fn new(code: u16) -> Result<Self, InputError> {
        require!(code <= P::CODE_MASK, InputError::CodeTooLarge);
        Ok(Self(code, PhantomData))
    }

    pub(super) const fn clamped(code: u32) -> Self {
        let fits = code >> Self::BITS == 0;
        Self(if fits { code as u16 } else { P::CODE_MASK }, PhantomData)
    }
}

impl<P> Code<P> {
    /// The number.
    #[must_use]
    pub const fn get(self) -> u16 {
        self.0
    }
}

impl<P: Part> Default for Code<P> {
    fn default() -> Self {
        Self::MIN
    }
}

impl<P: Part> TryFrom<u16> for Code<P> {
    type Error = InputError;

    fn try_from(code: u16) -> Result<Self, InputError> {
        Self::new(code)
    }
}

impl<P> From<Code<P>> for u16 {
    fn from(code: Code<P>) -> Self {
        code.0
    }
}

impl<P> fmt::Debug for Code<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Code").field(&self.0).finish()
    }
}

impl<P> fmt::Display for Code<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

#[cfg(feature = "defmt")]
impl<P> defmt::Format for Code<P> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Code({=u16})", self.0);
    }
}
