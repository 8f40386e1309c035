//! The sequences that read the chain, as steps with no I/O, so that both drivers run one copy.

use super::frame::Frame;
use super::state::State;
use super::status::decode_chain;
use super::{Error, Led, Status, TURN_ON_TIME};
use crate::input::require;

/// The turn-on delay, and then the output's own fall time.
pub(super) const SETTLE_NANOS: u32 = TURN_ON_TIME.nanos() + 200;

/// The LEDs that a scan found open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct OpenLeds<const N: usize>([u8; N]);

impl<const N: usize> OpenLeds<N> {
    /// Whether every LED conducts.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&outputs| outputs == 0)
    }

    /// Each open LED, from OUT0 of the nearest chip on.
    pub fn iter(&self) -> impl Iterator<Item = Led> {
        self.0.iter().enumerate().flat_map(|(chip, &outputs)| {
            let open = (0..8).filter(move |output| outputs >> output & 1 == 1);
            open.map(move |output| Led::new(chip, output))
        })
    }

    /// The open LEDs as the set bits of a frame. Outputs with no LED fitted are among them.
    #[must_use]
    pub const fn as_frame(&self) -> &[u8; N] {
        &self.0
    }
}

/// One thing for a driver to do.
pub(super) enum Step<'a> {
    /// Shift these bytes, leaving in their place what came back; latch; let the outputs settle.
    Exchange(&'a mut [u8]),
    /// Set OE to this brightness, and wait for it to take effect.
    Light(u8),
    /// What came back was wrong: check the link to find out why, and fail.
    ExplainBadData,
}

/// Latches each of some patterns twice, and reads its status while the next frame goes in.
///
/// Outputs take time to turn on, so only the second latch sees them. For `P` patterns the steps are:
/// a frame, full brightness, `2P − 1` frames, the user's brightness, and the user's frame. OE changes
/// while a test pattern is latched, so a blanked picture never shows.
pub(super) struct Scan<const N: usize> {
    /// One-hot patterns, or else the user's own frame as the only pattern.
    one_hot: bool,
    steps_taken: u8,
    failed: bool,
    buffer: Frame<N>,
    /// The pattern whose status the last step brought back.
    returning: Option<u8>,
    /// For each chip, a bit for each pattern that showed a fault.
    faults: [u8; N],
}

impl<const N: usize> Scan<N> {
    pub(super) fn of_each_output<S, L, O>(state: &State<N>) -> Result<Self, Error<S, L, O>> {
        require!(state.part.has_fault_status(), Error::NoFaultStatus);
        Ok(Self {
            one_hot: true,
            steps_taken: 0,
            failed: false,
            buffer: state.frame,
            returning: None,
            faults: [0; N],
        })
    }

    pub(super) fn of_picture<S, L, O>(state: &State<N>) -> Result<Self, Error<S, L, O>> {
        let scan = Self::of_each_output(state)?;
        require!(state.light() == u8::MAX, Error::NotFullyLit);
        Ok(Self {
            one_hot: false,
            ..scan
        })
    }

    /// Judges what the last step brought back, and gives the next.
    pub(super) fn next(&mut self, state: &State<N>) -> Option<Step<'_>> {
        if let Some(pattern) = self.returning.take() {
            let Ok(statuses) = decode_chain(&self.pattern(pattern, state), &self.buffer) else {
                return Some(Step::ExplainBadData);
            };
            for (faults, status) in self.faults.iter_mut().zip(statuses) {
                *faults |= u8::from(status == Status::OpenLed) << pattern;
            }
        }

        let (step, test_frames) = (self.steps_taken, self.test_frames());
        self.steps_taken += 1;
        let frame = match step {
            0 => 0,
            1 => return Some(Step::Light(u8::MAX)),
            _ if step <= test_frames => step - 1,
            _ if step == test_frames + 1 => return Some(Step::Light(state.light())),
            _ if step == test_frames + 2 => test_frames,
            _ => return None,
        };
        self.buffer = self.pattern(frame / 2, state);
        if frame % 2 == 0 && !self.failed {
            self.returning = (frame / 2).checked_sub(1);
        }
        Some(Step::Exchange(self.buffer.wire_mut()))
    }

    /// After a failed step, leaves one try at the two steps that restore the display.
    pub(super) fn wind_down(&mut self) {
        self.returning = None;
        if !core::mem::replace(&mut self.failed, true) {
            self.steps_taken = self.test_frames() + 1;
        }
    }

    fn test_frames(&self) -> u8 {
        if self.one_hot { 16 } else { 2 }
    }

    /// Past the last test pattern comes the user's frame.
    fn pattern(&self, index: u8, state: &State<N>) -> Frame<N> {
        match 1_u8.checked_shl(index.into()) {
            Some(one_hot) if self.one_hot => Frame::filled(one_hot),
            _ => state.frame,
        }
    }

    pub(super) fn open_leds(self) -> OpenLeds<N> {
        OpenLeds(self.faults)
    }

    pub(super) fn statuses(self) -> [Status; N] {
        self.faults.map(|faults| match faults {
            0 => Status::NoFault,
            _ => Status::OpenLed,
        })
    }
}
