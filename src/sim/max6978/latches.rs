//! The output latches of a chain, and all that they have held.

use std::{vec, vec::Vec};

pub(super) struct Latches {
    /// Each pattern and the time at which it came. Never empty.
    history: Vec<(u64, Vec<u8>)>,
}

impl Latches {
    pub(super) fn new(bytes: usize) -> Self {
        Self {
            history: vec![(0, vec![0; bytes])],
        }
    }

    pub(super) fn pattern(&self) -> &[u8] {
        &self.history[self.history.len() - 1].1
    }

    pub(super) fn load(&mut self, time: u64, pattern: Vec<u8>) {
        if pattern != self.pattern() {
            self.history.push((time, pattern));
        }
    }

    pub(super) fn clear(&mut self, time: u64) {
        self.load(time, vec![0; self.pattern().len()]);
    }

    /// The bits that have been set without a break since `time`.
    pub(super) fn set_since(&self, time: u64) -> Vec<u8> {
        let mut bits = self.pattern().to_vec();
        for (start, pattern) in self.history.iter().rev() {
            bits.iter_mut()
                .zip(pattern)
                .for_each(|(bits, byte)| *bits &= byte);
            if *start <= time {
                break;
            }
        }
        bits
    }

    /// Drops all but the last patterns. Before those, the latches then seem to have been dark.
    pub(super) fn shorten_history(&mut self) {
        const KEPT: usize = 8;
        if self.history.len() > 2 * KEPT {
            self.history.drain(1..self.history.len() - KEPT);
        }
    }

    pub(super) fn history(&self) -> Vec<Vec<u8>> {
        self.history
            .iter()
            .map(|(_, pattern)| pattern.clone())
            .collect()
    }
}
