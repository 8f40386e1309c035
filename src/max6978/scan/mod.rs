//! The sequences that read the chain, as steps with no I/O, so that both drivers run one copy.

pub(super) mod buffers;
pub(super) mod open_leds;
pub(super) mod plan;
pub(super) mod status;

use buffers::Buffers;
use plan::{Action, Pattern, Plan};
use status::{STATUS_BITS, Status};

use super::{DriverState, Error, MARKER};
use crate::{LinkError, input::require};

const OUT5: u8 = 1 << 5;

/// One thing for a driver to do.
pub(super) enum Step<'a> {
    /// Shift these bytes, leaving in their place what came back; latch; let the outputs settle.
    Exchange(&'a mut [u8]),
    /// Set OE to this brightness, and wait for it to take effect.
    Light(u8),
}

/// A [`Plan`] under way. It borrows its memory, so that nothing as long as the chain is ever moved.
pub(super) struct Scan<'a, const N: usize> {
    plan: Plan,
    /// The outputs to test, if not all.
    outputs: Option<&'a [u8; N]>,
    buffers: &'a mut Buffers<N>,
    position: u8,
    /// The pattern whose status is in the chips, if it is to be checked.
    in_chips: Option<Pattern>,
    /// The pattern whose status the last step brought back, if it is to be checked.
    in_wire: Option<Pattern>,
    le_in_doubt: bool,
    failed: bool,
    bad_data: bool,
}

impl<'a, const N: usize> Scan<'a, N> {
    /// Refuses a plan that could give no answer.
    pub(super) fn start<S, L, O>(
        plan: Plan,
        outputs: Option<&'a [u8; N]>,
        buffers: &'a mut Buffers<N>,
        state: &mut DriverState<N>,
    ) -> Result<Self, Error<S, L, O>> {
        require!(state.part.has_fault_status(), Error::NoFaultStatus);
        require!(
            plan != Plan::Status || state.light() == u8::MAX,
            Error::NotFullyLit
        );
        state.shifted = false;
        Ok(Self {
            plan,
            outputs,
            buffers,
            position: 0,
            in_chips: None,
            in_wire: None,
            le_in_doubt: false,
            failed: false,
            bad_data: false,
        })
    }

    /// Judges what the last step brought back, and gives the next.
    pub(super) fn next(&mut self, state: &DriverState<N>) -> Option<Step<'_>> {
        if let Some(pattern) = self.in_wire.take() {
            if self.judge(pattern, state).is_err() {
                self.bad_data = true;
                self.skip_to_restore();
            }
        }

        let needs_confirming = self.le_in_doubt && !self.failed;
        let action = self.plan.action(self.position, needs_confirming)?;
        self.position += 1;
        let (pattern, is_checked) = match action {
            Action::Blank => return Some(Step::Light(0)),
            Action::FullBrightness => return Some(Step::Light(u8::MAX)),
            Action::UserBrightness => return Some(Step::Light(state.light())),
            Action::Show(pattern) => (pattern, false),
            Action::Check(pattern) => (pattern, true),
        };
        self.in_wire = core::mem::replace(&mut self.in_chips, is_checked.then_some(pattern));
        Some(Step::Exchange(self.fill(pattern, state)))
    }

    /// After a failed step, leaves one try at the steps that restore the display.
    pub(super) fn skip_to_restore(&mut self) {
        (self.in_chips, self.in_wire) = (None, None);
        if !core::mem::replace(&mut self.failed, true) {
            self.position = self.plan.start_of_restore();
        }
    }

    /// Whether something came back that was no status.
    pub(super) fn saw_bad_data(&self) -> bool {
        self.bad_data
    }

    /// Lays `pattern` out for the wire: the marker, and then the farthest chip first.
    fn fill(&mut self, pattern: Pattern, state: &DriverState<N>) -> &mut [u8] {
        let (wire, faults) = self.buffers.split(state.bytes());
        if let [marker, bytes @ ..] = wire {
            *marker = MARKER;
            for (index, (byte, faults)) in bytes.iter_mut().rev().zip(faults).enumerate() {
                *byte = Chip::at(index, state, self.outputs, *faults).byte(pattern, self.plan);
            }
        }
        wire
    }

    /// Reads what came back after `pattern`: the farthest chip first, and then the marker.
    fn judge(&mut self, pattern: Pattern, state: &DriverState<N>) -> Result<(), LinkError> {
        let (wire, faults) = self.buffers.split(state.bytes());
        let mut bytes = wire.iter().rev();
        require!(bytes.next() == Some(&MARKER), LinkError::Corrupted);
        for (index, (&returned, faults)) in bytes.zip(faults).enumerate() {
            let chip = Chip::at(index, state, self.outputs, *faults);
            let latched = chip.byte(pattern, self.plan);
            // A probe is latched only once, so its status proves LE and nothing about the LEDs.
            if Status::decode(latched, returned)? == Status::NoFault || pattern == Pattern::Probe {
                continue;
            }
            require!(latched != 0, LinkError::Corrupted);
            *faults |= match pattern {
                Pattern::Output(_) => latched & chip.tested,
                _ => latched,
            };
            self.le_in_doubt |= latched & STATUS_BITS == STATUS_BITS;
        }
        Ok(())
    }
}

/// What decides one chip's share of a pattern.
struct Chip {
    picture: u8,
    tested: u8,
    faults: u8,
}

impl Chip {
    fn at<const N: usize>(
        index: usize,
        state: &DriverState<N>,
        outputs: Option<&[u8; N]>,
        faults: u8,
    ) -> Self {
        let tested = outputs.and_then(|outputs| outputs.get(index));
        Self {
            picture: state.byte(index),
            tested: tested.copied().unwrap_or(u8::MAX),
            faults,
        }
    }

    fn byte(&self, pattern: Pattern, plan: Plan) -> u8 {
        match pattern {
            Pattern::Dark => 0,
            Pattern::Kept => self.kept(plan),
            Pattern::Output(output) => self.kept(plan) | (self.tested & (1 << output)),
            Pattern::Probe if self.needs_probe(plan) => (self.picture & !STATUS_BITS) | OUT5,
            Pattern::Probe | Pattern::Picture => self.picture,
        }
    }

    /// The outputs that stay lit through a scan: those left out, unless one of them is open.
    fn kept(&self, plan: Plan) -> u8 {
        match plan {
            Plan::ScanBesideLit => self.picture & !self.tested & !self.faults,
            _ => 0,
        }
    }

    /// With OUT5 and OUT6 both lit, a byte that LE never touched reads as an open LED. With both
    /// dark it reads as sound, but only a latch check may light one to find out.
    fn needs_probe(&self, plan: Plan) -> bool {
        match (plan, self.picture & STATUS_BITS) {
            (Plan::LatchCheck, 0 | STATUS_BITS) => true,
            (Plan::Status, STATUS_BITS) => self.faults != 0,
            _ => false,
        }
    }
}
