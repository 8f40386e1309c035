//! The bytes of one ENA window.

use super::part::encode_channel;
use super::{Channel, Code, Error, Part};
use crate::{InputError, input::require, link::Echo};

/// One word for each of `N` chips, in wire order: the farthest chip's word first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame<const N: usize>([[u8; 2]; N]);

/// No valid word looks like this on either part, so it can mark a word that is not known.
const UNKNOWN: [u8; 2] = [0xFF; 2];

/// Windows in a link check. More of them tell more chain lengths apart.
const LINK_WINDOWS: usize = 8;

impl<const N: usize> Frame<N> {
    pub(crate) const UNKNOWN: Self = {
        assert!(N > 0, "a chain needs at least one chip");
        Self([UNKNOWN; N])
    };

    /// From one item per chip, nearest first.
    #[inline]
    pub(crate) fn new<T>(items: &[T; N], encode: impl Fn(&T) -> [u8; 2]) -> Self {
        let mut frame = Self::UNKNOWN;
        for (word, item) in frame.0.iter_mut().rev().zip(items) {
            *word = encode(item);
        }
        frame
    }

    pub(super) fn of_channels<P: Part>(words: &[(Channel, Code<P>); N]) -> Self {
        Self::new(words, |&(channel, code)| encode_channel(channel, code))
    }

    /// The 18 frames that load a table into each chip.
    pub(super) fn of_tables<P: Part>(tables: &[[Code<P>; 18]; N]) -> impl Iterator<Item = Self> {
        Channel::ALL.iter().map(move |&channel| {
            Self::new(tables, |table| {
                encode_channel(channel, table[channel.index()])
            })
        })
    }

    /// This frame with another word for one chip, provided that every other word is known.
    pub(crate) fn with_word<E>(mut self, chip: usize, word: [u8; 2]) -> Result<Self, Error<E>> {
        require!(chip < N, InputError::NoSuchChip.into());
        self.0[N - 1 - chip] = word;
        match self.0.iter().rev().position(|&word| word == UNKNOWN) {
            Some(chip) => Err(Error::NoWordToRepeat { chip }),
            None => Ok(self),
        }
    }

    /// Forgets each word that `next` replaces. The others are right whether or not it arrives.
    pub(super) fn forget_changes(&mut self, next: &Self) {
        for (word, next) in self.0.iter_mut().zip(&next.0) {
            if word != next {
                *word = UNKNOWN;
            }
        }
    }

    pub(super) fn bytes(&self) -> &[u8] {
        self.0.as_flattened()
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
            let byte = self.0[position / 2 % N][position % 2];
            let (window, offset) = (position / (4 * N), position % (4 * N));
            if offset == 1 {
                byte ^ (window as u8 + 1)
            } else {
                byte
            }
        };
        Echo::new(stream, LINK_WINDOWS * 4 * N, 2 * N, 2)
    }
}
