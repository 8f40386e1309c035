//! The next frame of a chain, put together before it is sent. A refusal changes nothing.

use super::frame::{Frame, Length};
use super::part::encode_channel;
use super::{Channel, Code, Error, Part};
use crate::InputError;

#[derive(Debug)]
pub(crate) struct Stage<P: Part, const N: usize, L> {
    pub(crate) frame: Frame<N, L>,
    pub(crate) controls: [P::Control; N],
}

impl<P: Part, const N: usize, L: Length> Stage<P, N, L> {
    pub(super) const fn new(length: L) -> Self {
        Self {
            frame: Frame::unknown(length),
            controls: [P::DEFAULT_CONTROL; N],
        }
    }

    pub(super) fn channel<E>(
        &mut self,
        chip: usize,
        channel: Channel,
        code: Code<P>,
    ) -> Result<(), Error<E>> {
        self.frame.set_one(chip, encode_channel(channel, code))
    }

    #[inline]
    pub(super) fn each(&mut self, words: &[(Channel, Code<P>)]) -> Result<(), InputError> {
        let encode = |&(channel, code): &_| encode_channel(channel, code);
        self.frame.set_each(words, encode)
    }

    /// Takes one channel from each chip's table.
    #[inline]
    pub(super) fn each_of_tables(
        &mut self,
        tables: &[[Code<P>; 18]],
        channel: Channel,
    ) -> Result<(), InputError> {
        let encode = |table: &[_; 18]| encode_channel(channel, table[channel.index()]);
        self.frame.set_each(tables, encode)
    }
}
