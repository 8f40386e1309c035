//! For how long each LED has been lit.

use std::{vec, vec::Vec};

use crate::sim::engine::Signal;

pub(super) struct Light {
    /// For each output, in the order of the latches' bits.
    pub(super) ns: Vec<u64>,
    /// What OE has carried since `counted_until`.
    pub(super) oe: Signal,
    counted_until: u64,
}

impl Light {
    pub(super) fn new(bytes: usize, oe: Signal) -> Self {
        Self {
            ns: vec![0; bytes * 8],
            oe,
            counted_until: 0,
        }
    }

    /// Adds the light up to `time`. Call it before the pattern, OE or an LED changes.
    pub(super) fn count_until(&mut self, time: u64, pattern: &[u8], open: &[u8]) {
        if time <= self.counted_until {
            return;
        }
        let enabled = self.oe.low_between(self.counted_until, time);
        self.counted_until = time;
        for ((ns, pattern), open) in self.ns.chunks_mut(8).zip(pattern).zip(open) {
            let mut lit = pattern & !open;
            while lit != 0 {
                ns[lit.trailing_zeros() as usize] += enabled;
                lit &= lit - 1;
            }
        }
    }
}
