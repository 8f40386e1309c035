//! The bytes of one ENA window.

use super::Error;
use crate::link::{Echo, EchoBytes};
use crate::{InputError, input::require};

/// How many of a frame's places are in use.
pub(crate) trait Length: Copy {
    /// From 1 to `capacity`.
    #[inline]
    fn within(self, capacity: usize) -> usize {
        capacity
    }
}

/// All of them, which costs neither RAM nor code.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Full;

impl Length for Full {}

impl Length for usize {
    /// The limits always hold. Stating them lets the compiler drop every bounds check.
    #[inline(always)]
    fn within(self, capacity: usize) -> usize {
        self.min(capacity).max(1)
    }
}

/// Stands for a word that a chip may or may not hold. Neither part has this address.
const UNKNOWN: [u8; 2] = [0xFF; 2];

/// Windows in a link check. More of them tell more chain lengths apart.
const LINK_WINDOWS: usize = 8;

/// The last word of each of up to `N` chips.
///
/// Words are replaced in place. A second frame would cost stack, and copying it would link `memcpy`.
#[derive(Debug)]
#[repr(C, align(2))] // so that a word is one load or store
pub(crate) struct Frame<const N: usize, L> {
    /// In wire order: the farthest chip's word first.
    words: [[u8; 2]; N],
    /// The words that become unknown if the frame fails, in the same order.
    changed: [bool; N],
    length: L,
}

impl<const N: usize> Frame<N, usize> {
    /// The words move to other places, so none stays known.
    pub(super) fn set_length(&mut self, chips: usize) -> Result<(), InputError> {
        require!((1..=N).contains(&chips), InputError::ChainLength);
        self.length = chips;
        self.forget();
        Ok(())
    }
}

impl<const N: usize, L: Length> Frame<N, L> {
    pub(super) const fn unknown(length: L) -> Self {
        const { assert!(N > 0, "a chain needs at least one chip") };
        Self {
            words: [UNKNOWN; N],
            changed: [true; N],
            length,
        }
    }

    #[inline(always)]
    pub(super) fn chips(&self) -> usize {
        self.length.within(N)
    }

    /// Takes one item per chip, nearest first.
    #[inline]
    pub(crate) fn set_each<T>(
        &mut self,
        items: &[T],
        encode: impl Fn(&T) -> [u8; 2],
    ) -> Result<(), InputError> {
        require!(items.len() == self.chips(), InputError::FrameLength);
        self.replace(|chip, last| items.get(chip).map_or(last, &encode));
        Ok(())
    }

    /// Takes another word for one chip, provided that every other word is known.
    pub(crate) fn set_one<E>(&mut self, chip: usize, word: [u8; 2]) -> Result<(), Error<E>> {
        require!(chip < self.chips(), InputError::NoSuchChip.into());
        for (other, &last) in self.words[..self.chips()].iter().rev().enumerate() {
            require!(
                last != UNKNOWN || other == chip,
                Error::NoWordToRepeat { chip: other }
            );
        }
        self.replace(|other, last| if other == chip { word } else { last });
        Ok(())
    }

    /// Takes the same word for every chip.
    pub(super) fn fill(&mut self, word: [u8; 2]) {
        self.replace(|_, _| word);
    }

    /// Asks for each chip's next word, given its last. A word that the chip already holds is right
    /// whether or not the frame arrives.
    #[inline]
    fn replace(&mut self, next: impl Fn(usize, [u8; 2]) -> [u8; 2]) {
        // Indices, because zipping three arrays doubles both the code and the cycles.
        let chips = self.chips();
        for place in 0..chips {
            let word = next(chips - 1 - place, self.words[place]);
            self.changed[place] = word != self.words[place];
            self.words[place] = word;
        }
    }

    /// From now on no chip's word is known, until a frame arrives.
    pub(crate) fn forget(&mut self) {
        self.words = [UNKNOWN; N];
    }

    pub(super) fn start_write(&mut self) -> Sending<'_, N, L> {
        Sending(self)
    }

    /// After a failed link check, the words may be in any chip, so none stays known.
    pub(super) fn start_link_check(&mut self) -> Sending<'_, N, L> {
        self.changed = [true; N];
        Sending(self)
    }

    pub(super) fn bytes(&self) -> &[u8] {
        self.words[..self.chips()].as_flattened()
    }

    /// The part of `buffer` that holds one window of a link check: two words for each chip.
    pub(super) fn link_window<'a>(&self, buffer: &'a mut [[u8; 4]; N]) -> &'a mut [u8] {
        buffer[..self.chips()].as_flattened_mut()
    }

    /// A link check that leaves this frame in the chips.
    ///
    /// Each window is the frame twice. Were the copies alike, equal words would hide a wrong length
    /// and zero words a stuck line, so the first word gets another code in each window. That word
    /// has left the chain by the time ENA rises.
    pub(super) fn link_check(&self) -> Echo<impl Fn(usize) -> u8> {
        let stream = move |position: usize| {
            let (word, chips) = (position / 2, self.chips());
            let (copy, place) = (word / chips, word % chips);
            let byte = self.words.get(place).map_or(0, |word| word[position % 2]);
            if copy % 2 == 0 && place == 0 && position % 2 == 1 {
                byte ^ ((copy / 2) as u8 + 1)
            } else {
                byte
            }
        };
        let bytes = EchoBytes {
            stream: LINK_WINDOWS * 4 * self.chips(),
            chain: 2 * self.chips(),
            chip: 2,
        };
        Echo::new(stream, bytes).in_windows()
    }
}

/// A frame on its way. If an error or a cancellation drops this, the changed words become unknown.
pub(super) struct Sending<'a, const N: usize, L>(pub(super) &'a mut Frame<N, L>);

impl<const N: usize, L> Sending<'_, N, L> {
    pub(super) fn arrived(self) {
        core::mem::forget(self);
    }
}

impl<const N: usize, L> Drop for Sending<'_, N, L> {
    fn drop(&mut self) {
        for place in 0..N {
            if self.0.changed[place] {
                self.0.words[place] = UNKNOWN;
            }
        }
    }
}
