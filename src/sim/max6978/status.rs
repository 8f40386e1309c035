//! Judging a real chain's DOUT, when nobody knows which of its LEDs are open.

use std::{collections::VecDeque, format, string::String, vec, vec::Vec};

use crate::sim::replay::Log;

/// Where a bit in the shift registers came from.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    BeforeCapture,
    Din,
    /// D6 of a status.
    Status(Checked),
    /// D5 of a status, which repeats D6.
    StatusAgain(Checked),
}

/// The outputs of one chip that a status describes.
#[derive(Clone, Copy)]
pub(super) struct Checked {
    pub(super) chip: usize,
    pub(super) perhaps: u8,
    pub(super) surely: u8,
}

/// Follows each bit through the shift registers. A status fits if some set of open LEDs explains
/// it, given that an LED can fail at any time and does not heal.
pub(super) struct Ledger {
    /// The front is the bit that came in last.
    origins: VecDeque<Origin>,
    /// D6, if that was the last bit out.
    last_status: Option<bool>,
    /// For each chip, sets of outputs that each have an open LED. None contains another.
    suspects: Vec<Vec<u8>>,
}

impl Ledger {
    pub(super) fn new(chips: usize, bits: usize) -> Self {
        Self {
            origins: vec![Origin::BeforeCapture; bits].into(),
            last_status: None,
            suspects: vec![Vec::new(); chips],
        }
    }

    /// Whether the capture settles the bit at `position`.
    pub(super) fn is_known(&self, position: usize) -> bool {
        match self.origins[position] {
            Origin::BeforeCapture => false,
            Origin::Din => true,
            Origin::Status(checked) | Origin::StatusAgain(checked) => checked.perhaps == 0,
        }
    }

    pub(super) fn load_status(&mut self, checked: Checked) {
        self.origins[checked.chip * 8 + 6] = Origin::Status(checked);
        self.origins[checked.chip * 8 + 5] = Origin::StatusAgain(checked);
    }

    /// Compares DOUT before a clock. `simulated` is its level in a chain with no open LED.
    pub(super) fn compare(
        &mut self,
        time: u64,
        captured: Option<bool>,
        simulated: Option<bool>,
        log: &mut Log,
    ) {
        let last_status = self.last_status.take();
        let expected = match (self.origins.back(), captured) {
            (Some(Origin::Din), _) => simulated,
            (Some(Origin::StatusAgain(_)), _) => last_status,
            (Some(&Origin::Status(checked)), Some(fault)) => {
                self.last_status = captured;
                let conflict = self.learn(checked, fault);
                return log.compare(time, conflict.is_none(), || {
                    format!("chip {} {}", checked.chip, conflict.unwrap_or_default())
                });
            }
            _ => None,
        };
        if let Some(expected) = expected {
            log.compare_bit(time, captured, expected);
        }
    }

    /// DOUT goes by without being compared.
    pub(super) fn skip(&mut self) {
        self.last_status = None;
    }

    pub(super) fn shift(&mut self) {
        self.origins.pop_back();
        self.origins.push_front(Origin::Din);
    }

    /// The sets of a chip's outputs that each have an open LED.
    pub(super) fn suspects(&self, chip: usize) -> &[u8] {
        &self.suspects[chip]
    }

    /// Takes in a status, and says what is wrong with it, if anything.
    fn learn(&mut self, checked: Checked, fault: bool) -> Option<&'static str> {
        let sets = &mut self.suspects[checked.chip];
        if fault && checked.perhaps == 0 {
            return Some("reports an open LED while all of its LEDs are off");
        }
        let mut conflict = None;
        if fault {
            insert(sets, checked.perhaps);
        } else {
            for set in core::mem::take(sets) {
                match set & !checked.surely {
                    0 => {
                        conflict =
                            Some("reports no fault for LEDs among which it found an open one")
                    }
                    rest => insert(sets, rest),
                }
            }
        }
        conflict
    }
}

/// A set that contains another says nothing new.
fn insert(sets: &mut Vec<u8>, new: u8) {
    if sets.iter().all(|set| set & !new != 0) {
        sets.retain(|set| new & !set != 0);
        sets.push(new);
    }
}

/// The names of the outputs in `bits`, such as "OUT0 OUT7".
pub(super) fn outputs(bits: u16, separator: &str) -> String {
    let set = (0..16).filter(|bit| (bits >> bit) & 1 == 1);
    set.map(|bit| format!("OUT{bit}"))
        .collect::<Vec<_>>()
        .join(separator)
}
