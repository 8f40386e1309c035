//! The bytes of one ENA window.

use super::part::encode_channel;
use super::{Channel, Code, Error, Part};
use crate::link::{Echo, EchoBytes};
use crate::{InputError, input::require};

/// One word for each of `N` chips, and which of them the chips are known to hold.
///
/// Words are replaced in place. A second frame would cost stack, and copying it would link `memcpy`.
#[derive(Debug)]
#[repr(C, align(2))] // so that a word is one load or store
pub(crate) struct Frame<const N: usize> {
    /// In wire order: the farthest chip's word first.
    words: [[u8; 2]; N],
    /// The words that the chips lack unless the frame has arrived, in the same order.
    pending: [bool; N],
    arrived: bool,
}

/// Windows in a link check. More of them tell more chain lengths apart.
const LINK_WINDOWS: usize = 8;

impl<const N: usize> Frame<N> {
    pub(crate) const fn unknown() -> Self {
        const { assert!(N > 0, "a chain needs at least one chip") };
        Self {
            words: [[0; 2]; N],
            pending: [true; N],
            arrived: false,
        }
    }

    /// Takes one item per chip, nearest first.
    #[inline]
    pub(crate) fn set_each<T>(&mut self, items: &[T; N], encode: impl Fn(&T) -> [u8; 2]) {
        self.replace(|chip, _| encode(&items[chip]));
    }

    pub(super) fn set_channels<P: Part>(&mut self, words: &[(Channel, Code<P>); N]) {
        self.set_each(words, |&(channel, code)| encode_channel(channel, code));
    }

    /// Takes one channel from each chip's table.
    pub(super) fn set_from_tables<P: Part>(
        &mut self,
        tables: &[[Code<P>; 18]; N],
        channel: Channel,
    ) {
        self.set_each(tables, |table| {
            encode_channel(channel, table[channel.index()])
        });
    }

    /// Takes another word for one chip, provided that every other word is known.
    pub(crate) fn set_one<E>(&mut self, chip: usize, word: [u8; 2]) -> Result<(), Error<E>> {
        require!(chip < N, InputError::NoSuchChip.into());
        for (other, &pending) in self.pending.iter().rev().enumerate() {
            let known = self.arrived || !pending;
            require!(
                known || other == chip,
                Error::NoWordToRepeat { chip: other }
            );
        }
        self.replace(|other, last| if other == chip { word } else { last });
        Ok(())
    }

    /// Asks for each chip's next word, given its last. A word that the chip already holds is right
    /// whether or not the frame arrives.
    #[inline]
    fn replace(&mut self, next: impl Fn(usize, [u8; 2]) -> [u8; 2]) {
        let unsent = !core::mem::take(&mut self.arrived);
        // Indices, because zipping three arrays doubles both the code and the cycles.
        for place in 0..N {
            let word = next(N - 1 - place, self.words[place]);
            self.pending[place] = (self.pending[place] & unsent) | (word != self.words[place]);
            self.words[place] = word;
        }
    }

    /// From now on no chip's word is known, until a frame arrives.
    pub(crate) fn forget(&mut self) {
        (self.pending, self.arrived) = ([true; N], false);
    }

    pub(super) fn mark_arrived(&mut self) {
        self.arrived = true;
    }

    pub(super) fn bytes(&self) -> &[u8] {
        self.words.as_flattened()
    }

    /// Room for one window of a link check: the frame, twice.
    pub(super) const LINK_WINDOW: [[[u8; 2]; N]; 2] = [[[0; 2]; N]; 2];

    /// A link check that leaves this frame in the chips.
    ///
    /// Each window is the frame twice. Were the copies alike, equal words would hide a wrong length
    /// and zero words a stuck line, so the first word gets another code in each window. That word
    /// has left the chain by the time ENA rises.
    pub(super) fn link_check(&self) -> Echo<impl Fn(usize) -> u8> {
        let stream = move |position: usize| {
            let byte = self.words[position / 2 % N][position % 2];
            let (window, offset) = (position / (4 * N), position % (4 * N));
            if offset == 1 {
                byte ^ (window as u8 + 1)
            } else {
                byte
            }
        };
        let bytes = EchoBytes {
            stream: LINK_WINDOWS * 4 * N,
            chain: 2 * N,
            chip: 2,
        };
        Echo::new(stream, bytes).in_windows()
    }
}
