//! For how long each LED has been lit.

use std::{vec, vec::Vec};

use super::rows::{Row, Rows};
use crate::sim::engine::Signal;

pub(super) struct Light {
    /// For each output, in the order of the latches' bits.
    pub(super) ns: Vec<u64>,
    pub(super) rows: Rows,
    /// What OE has carried since `counted_until`.
    pub(super) oe: Signal,
    counted_until: u64,
}

impl Light {
    pub(super) fn new(bytes: usize, oe: Signal) -> Self {
        Self {
            ns: vec![0; bytes * 8],
            rows: Rows::default(),
            oe,
            counted_until: 0,
        }
    }

    pub(super) fn add_rows(&mut self, count: usize) -> Rows {
        let earlier = self.rows.replace(vec![Row::new(self.ns.len()); count]);
        assert!(earlier.is_empty(), "the chain already has rows");
        self.rows.clone()
    }

    pub(super) fn clear(&mut self) {
        self.ns.fill(0);
        for row in self.rows.borrow_mut().iter_mut() {
            row.light_ns.fill(0);
        }
    }

    /// Adds the light up to `time`. Call it before the pattern, OE or an LED changes.
    pub(super) fn count_until(&mut self, time: u64, pattern: &[u8], open: &[u8]) {
        if time <= self.counted_until {
            return;
        }
        let start = core::mem::replace(&mut self.counted_until, time);
        let enabled = |from, to| self.oe.low_between(from, to);
        add(&mut self.ns, enabled(start, time), pattern, open);
        for row in self.rows.borrow_mut().iter_mut() {
            let ns = row.take_power(start, time, enabled);
            add(&mut row.light_ns, ns, pattern, open);
        }
    }
}

fn add(totals: &mut [u64], ns: u64, pattern: &[u8], open: &[u8]) {
    for ((totals, pattern), open) in totals.chunks_mut(8).zip(pattern).zip(open) {
        let mut lit = pattern & !open;
        while lit != 0 {
            totals[lit.trailing_zeros() as usize] += ns;
            lit &= lit - 1;
        }
    }
}
