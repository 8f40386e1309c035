//! What a driver remembers between calls.

use core::num::NonZeroUsize;

use super::frame::Frame;
use super::silence::Silence;
use super::{Led, Part};
use crate::{InputError, Instant, input::require};

/// What a driver remembers: the frame, brightness, part and length that you last asked for.
///
/// You need this name only for code that takes both a driver and the result of
/// [`Max6978::on`](super::Max6978::on). Bound their last type parameter by
/// `BorrowMut<DriverState<N>>`.
#[derive(Debug)]
pub struct DriverState<const N: usize> {
    pub(super) frame: Frame<N>,
    pub(super) part: Part,
    /// The chain's length, if it was set at run time.
    chips: Option<NonZeroUsize>,
    pub(super) brightness: u8,
    pub(super) blanking: Blanking,
    /// Whether the shift registers hold `frame`, and LE has not risen since.
    pub(super) shifted: bool,
    pub(super) silence: Silence,
}

/// Whether OE keeps the LEDs dark, and why.
#[derive(Clone, Copy, Debug)]
pub(super) enum Blanking {
    Off,
    Requested,
    /// OE starts high, and no call has asked for light yet.
    SinceStart,
}

impl<const N: usize> DriverState<N> {
    pub(super) const fn new() -> Self {
        Self {
            frame: Frame::dark(),
            part: Part::Max6978,
            chips: None,
            brightness: u8::MAX,
            blanking: Blanking::Off,
            shifted: false,
            silence: Silence::new(),
        }
    }

    pub(super) const fn set_part(&mut self, part: Part) -> Result<(), InputError> {
        self.set_chain(part, self.chips)
    }

    pub(super) const fn set_length(&mut self, chips: usize) -> Result<(), InputError> {
        require!(chips > 0, InputError::ChainLength);
        self.set_chain(self.part, NonZeroUsize::new(chips))
    }

    const fn set_chain(
        &mut self,
        part: Part,
        chips: Option<NonZeroUsize>,
    ) -> Result<(), InputError> {
        match chips {
            None => require!(part.outputs() == 8 || N % 2 == 0, InputError::HalfAChip),
            Some(chips) => require!(
                chips.get().saturating_mul(part.bytes()) <= N,
                InputError::ChainLength
            ),
        }
        self.frame.darken_from(self.bytes());
        (self.part, self.chips, self.shifted) = (part, chips, false);
        Ok(())
    }

    /// How many bytes the chain holds: from 1 to `N`.
    pub(super) const fn bytes(&self) -> usize {
        match self.chips {
            None => N,
            Some(chips) => chips.get().saturating_mul(self.part.bytes()),
        }
    }

    pub(super) const fn length(&self) -> usize {
        match self.part.outputs() {
            8 => self.bytes(),
            _ => self.bytes() / 2,
        }
    }

    /// The frame as it goes to this chain.
    pub(super) fn wire(&mut self) -> &[u8] {
        self.frame.wire_for(self.bytes())
    }

    /// One byte of the picture. Those past the end of the chain are dark.
    pub(super) fn byte(&self, index: usize) -> u8 {
        if index < self.bytes() {
            self.frame.byte(index)
        } else {
            0
        }
    }

    pub(super) fn set_slice(&mut self, frame: &[u8]) -> Result<(), InputError> {
        require!(frame.len() == self.bytes(), InputError::FrameLength);
        for (index, &byte) in frame.iter().enumerate() {
            self.frame.set_byte(index, byte);
        }
        Ok(())
    }

    pub(super) fn is_lit(&self, led: Led) -> Result<bool, InputError> {
        let (index, bit) = self.locate(led)?;
        Ok(self.byte(index) & bit != 0)
    }

    pub(super) fn set_led(&mut self, led: Led, lit: bool) -> Result<(), InputError> {
        let (index, bit) = self.locate(led)?;
        let others = self.byte(index) & !bit;
        self.frame
            .set_byte(index, if lit { others | bit } else { others });
        Ok(())
    }

    /// The index of an LED's byte, and its bit there.
    fn locate(&self, led: Led) -> Result<(usize, u8), InputError> {
        require!(led.output() < self.part.outputs(), InputError::NoSuchOutput);
        require!(led.chip() < self.length(), InputError::NoSuchChip);
        let index = led.chip() * self.part.bytes() + usize::from(led.output() / 8);
        Ok((index, 1 << (led.output() % 8)))
    }

    /// The brightness that OE should give, and that a check must leave behind.
    pub(super) const fn light(&self) -> u8 {
        match self.blanking {
            Blanking::Off => self.brightness,
            Blanking::Requested | Blanking::SinceStart => 0,
        }
    }

    /// The most brightness at which a new frame may show. Before `init` there is no limit, because a
    /// frame must not touch OE then.
    pub(super) const fn light_limit(&self) -> u8 {
        match self.blanking {
            Blanking::SinceStart => u8::MAX,
            _ => self.light(),
        }
    }

    pub(super) const fn end_start_up_blanking(&mut self) {
        if matches!(self.blanking, Blanking::SinceStart) {
            self.blanking = Blanking::Off;
        }
    }

    /// Whether a keep-alive is due. If so it stays due until one is recorded.
    pub(super) fn keep_alive_is_due(&mut self, now: Instant) -> bool {
        self.silence.poll(now, self.shifted)
    }
}
