//! What the user has asked for. None of it is a claim about the chips.

use super::frame::Frame;
use super::{KEEP_ALIVE_INTERVAL, Part};
use crate::{InputError, Instant, input::require};

#[derive(Debug)]
pub(super) struct State<const N: usize> {
    pub(super) frame: Frame<N>,
    pub(super) part: Part,
    pub(super) brightness: u8,
    pub(super) blanked: bool,
    pub(super) kept_alive: Option<Instant>,
}

impl<const N: usize> State<N> {
    pub(super) const fn new() -> Self {
        Self {
            frame: Frame::filled(0),
            part: Part::Max6978,
            brightness: u8::MAX,
            blanked: false,
            kept_alive: None,
        }
    }

    pub(super) const fn set_part(&mut self, part: Part) -> Result<(), InputError> {
        require!(part.outputs() == 8 || N % 2 == 0, InputError::HalfAChip);
        self.part = part;
        Ok(())
    }

    /// The brightness that OE should give.
    pub(super) const fn light(&self) -> u8 {
        if self.blanked { 0 } else { self.brightness }
    }

    /// Whether a keep-alive is due. If so it stays due until one is recorded.
    pub(super) fn keep_alive_is_due(&mut self, now: Instant) -> bool {
        let interval = KEEP_ALIVE_INTERVAL.nanos() / 1_000;
        self.kept_alive = self
            .kept_alive
            .filter(|&last| now.micros_since(last) < interval);
        self.kept_alive.is_none()
    }
}
