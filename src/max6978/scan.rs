//! The sequences that read the chain, as steps with no I/O, so that both drivers run one copy.

use super::phase::{Phase, Plan};
use super::scan_memory::Memory;
use super::status::STATUS_BITS;
use super::{Error, MARKER, OpenLeds, State, Status};
use crate::{LinkError, input::require};

const OUT5: u8 = 1 << 5;

/// One thing for a driver to do.
pub(super) enum Step<'a> {
    /// Shift these bytes, leaving in their place what came back; latch; let the outputs settle.
    Exchange(&'a mut [u8]),
    /// Set OE to this brightness, and wait for it to take effect.
    Light(u8),
}

#[derive(Clone, Copy, PartialEq)]
enum Pattern {
    Dark,
    Kept,
    Output(u8),
    Picture,
    Probe,
}

/// A [`Plan`] under way.
pub(super) struct Scan<'a, const N: usize> {
    plan: Plan,
    /// The outputs that a scan may light, if not all.
    outputs: Option<&'a [u8; N]>,
    phase: Phase,
    /// The pattern whose status is in the chips, if it counts.
    in_chips: Option<Pattern>,
    /// The pattern whose status the last step brought back, if it counts.
    in_buffer: Option<Pattern>,
    in_doubt: bool,
    failed: bool,
    bad_data: bool,
    memory: Memory<N>,
}

impl<'a, const N: usize> Scan<'a, N> {
    #[inline]
    pub(super) fn new(plan: Plan, outputs: Option<&'a [u8; N]>) -> Self {
        Self {
            plan,
            outputs,
            phase: Phase::Start,
            in_chips: None,
            in_buffer: None,
            in_doubt: false,
            failed: false,
            bad_data: false,
            memory: Memory::new(),
        }
    }

    /// Refuses a plan that could give no answer.
    pub(super) fn admit<S, L, O>(&self, state: &mut State<N>) -> Result<(), Error<S, L, O>> {
        require!(state.part.has_fault_status(), Error::NoFaultStatus);
        require!(
            self.plan != Plan::Status || state.light() == u8::MAX,
            Error::NotFullyLit
        );
        state.shifted = false;
        Ok(())
    }

    /// Judges what the last step brought back, and gives the next.
    pub(super) fn next(&mut self, state: &State<N>) -> Option<Step<'_>> {
        if let Some(pattern) = self.in_buffer.take() {
            if self.judge(pattern, state).is_err() {
                self.bad_data = true;
                self.wind_down();
            }
        }

        self.phase = self.plan.after(self.phase, self.in_doubt && !self.failed);
        let pattern = match self.phase {
            Phase::Start | Phase::Failed | Phase::Done => return None,
            Phase::Blank => return Some(Step::Light(0)),
            Phase::FullBrightness => return Some(Step::Light(u8::MAX)),
            Phase::UserBrightness => return Some(Step::Light(state.light())),
            Phase::DarkBefore | Phase::DarkAfter => Pattern::Dark,
            Phase::KeptFirstLatch | Phase::KeptSecondLatch | Phase::KeptReadBack => Pattern::Kept,
            Phase::FirstLatch(output) | Phase::SecondLatch(output) if self.plan != Plan::Status => {
                Pattern::Output(output)
            }
            Phase::FirstLatch(_) | Phase::SecondLatch(_) => Pattern::Picture,
            Phase::Picture | Phase::PictureAfterProbe => Pattern::Picture,
            Phase::Probe => Pattern::Probe,
        };
        let counts = matches!(
            self.phase,
            Phase::SecondLatch(_) | Phase::KeptSecondLatch | Phase::Probe
        );
        self.in_buffer = core::mem::replace(&mut self.in_chips, counts.then_some(pattern));
        Some(Step::Exchange(self.fill(pattern, state)))
    }

    /// After a failed step, leaves one try at the steps that restore the display.
    pub(super) fn wind_down(&mut self) {
        (self.in_chips, self.in_buffer) = (None, None);
        if !core::mem::replace(&mut self.failed, true) {
            self.phase = Phase::Failed;
        }
    }

    /// Whether something came back that was no status.
    pub(super) fn saw_bad_data(&self) -> bool {
        self.bad_data
    }

    #[inline]
    pub(super) fn open_leds(&mut self) -> OpenLeds<N> {
        let mut open = OpenLeds([0; N]);
        for (chip, outputs) in open.0.iter_mut().enumerate() {
            *outputs = *self.memory.faults(chip) & self.tested(chip);
        }
        open
    }

    #[inline]
    pub(super) fn statuses(&mut self) -> [Status; N] {
        let mut statuses = [Status::NoFault; N];
        for (chip, status) in statuses.iter_mut().enumerate() {
            if *self.memory.faults(chip) != 0 {
                *status = Status::OpenLed;
            }
        }
        statuses
    }

    /// One chip's share of `pattern`.
    fn byte(&mut self, pattern: Pattern, chip: usize, state: &State<N>) -> u8 {
        let picture = state.byte(chip);
        match pattern {
            Pattern::Dark => 0,
            Pattern::Kept => self.kept(chip, picture),
            Pattern::Output(output) => self.kept(chip, picture) | self.tested(chip) & 1 << output,
            Pattern::Probe if self.needs_probe(chip, picture) => picture & !STATUS_BITS | OUT5,
            Pattern::Probe | Pattern::Picture => picture,
        }
    }

    fn tested(&self, chip: usize) -> u8 {
        let outputs = self.outputs.and_then(|outputs| outputs.get(chip));
        outputs.copied().unwrap_or(u8::MAX)
    }

    /// The outputs that stay lit through a scan: those left out, unless one of them is open.
    fn kept(&mut self, chip: usize, picture: u8) -> u8 {
        match self.plan {
            Plan::ScanBesideLit => picture & !self.tested(chip) & !*self.memory.faults(chip),
            _ => 0,
        }
    }

    /// With OUT5 and OUT6 both lit, a byte that LE never touched reads as an open LED. With both
    /// dark it reads as sound, but only a latch check may light one to find out.
    fn needs_probe(&mut self, chip: usize, picture: u8) -> bool {
        match (self.plan, picture & STATUS_BITS) {
            (Plan::LatchCheck, 0 | STATUS_BITS) => true,
            (Plan::Status, STATUS_BITS) => *self.memory.faults(chip) != 0,
            _ => false,
        }
    }

    /// Lays `pattern` out for the wire: the marker, and then the farthest chip first.
    fn fill(&mut self, pattern: Pattern, state: &State<N>) -> &mut [u8] {
        let chips = state.bytes().min(N);
        self.memory.set_wire(0, MARKER);
        for chip in 0..chips {
            let byte = self.byte(pattern, chip, state);
            self.memory.set_wire(chips - chip, byte);
        }
        self.memory.wire(chips)
    }

    /// Reads what came back after `pattern`: the farthest chip first, and then the marker.
    fn judge(&mut self, pattern: Pattern, state: &State<N>) -> Result<(), LinkError> {
        let chips = state.bytes().min(N);
        require!(self.memory.returned(chips) == MARKER, LinkError::Corrupted);
        for chip in 0..chips {
            let latched = self.byte(pattern, chip, state);
            let status = Status::decode(latched, self.memory.returned(chips - 1 - chip))?;
            // A probe is latched only once, so its status proves LE and nothing about the LEDs.
            if status == Status::OpenLed && pattern != Pattern::Probe {
                require!(latched != 0, LinkError::Corrupted);
                *self.memory.faults(chip) |= match pattern {
                    Pattern::Output(_) => latched & self.tested(chip),
                    _ => latched,
                };
                self.in_doubt |= self.needs_probe(chip, latched);
            }
        }
        Ok(())
    }
}
