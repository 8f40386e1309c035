//! What differs between the two parts, and the word format that follows from it.

use core::{fmt::Debug, hash::Hash};

use super::{Channel, Code};

/// A gamma reference chip: [`el5525::Chip`](crate::el5525::Chip) or
/// [`el5625::Chip`](crate::el5625::Chip). Sealed.
pub trait Part: Layout + Copy + Debug + Ord + Hash {}

/// Out of users' reach, which seals [`Part`].
#[expect(unnameable_types, reason = "sealed")]
pub trait Layout {
    /// The address bits of a word.
    #[doc(hidden)]
    const ADDRESS_MASK: u16;
    /// The data bits of a word, which start at bit 0.
    #[doc(hidden)]
    const CODE_MASK: u16;
    /// What a driver remembers of each chip's control register.
    #[doc(hidden)]
    type Control: Copy + Debug;
    /// That memory before any call has set it.
    #[doc(hidden)]
    const DEFAULT_CONTROL: Self::Control;
}

/// The bytes that write `data` to register `address`.
#[inline]
pub(crate) const fn encode<P: Part>(address: u8, data: u16) -> [u8; 2] {
    ((address as u16) << P::ADDRESS_MASK.trailing_zeros() | data).to_be_bytes()
}

/// The bytes that set a gamma channel.
#[inline]
pub(crate) const fn encode_channel<P: Part>(channel: Channel, code: Code<P>) -> [u8; 2] {
    encode::<P>(channel as u8, code.get())
}

/// The words that set channels A to R. Counting saves the 18 bytes of [`Channel::ALL`].
#[inline]
pub(super) fn encode_table<P: Part>(table: &[Code<P>; 18]) -> impl Iterator<Item = [u8; 2]> {
    let entries = table.iter().enumerate();
    entries.map(|(address, code)| encode::<P>(address as u8, code.get()))
}
