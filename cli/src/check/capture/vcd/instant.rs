//! The order of the changes that a Value Change Dump has at one time.

use crate::check::capture::stream::{Levels, SLOTS};

/// How often a channel can change at one time, before its changes must be handed on.
const MOST_LAYERS: usize = 64;

/// The changes at one time. A simulator can change a wire twice in no time, and lists its changes
/// wire by wire. So the first change of each slot goes into layer 0, its second into layer 1, and
/// so on, and each layer is a moment.
#[derive(Default)]
pub struct Instant {
    layers: Vec<Levels>,
    changes: [usize; SLOTS],
    levels: Levels,
}

impl Instant {
    pub fn set(&mut self, slot: usize, level: Option<bool>) {
        if self.levels[slot] == level {
            return;
        }
        let layer = self.changes[slot];
        if layer == self.layers.len() {
            self.layers.push(self.levels);
        }
        self.layers[layer..]
            .iter_mut()
            .for_each(|levels| levels[slot] = level);
        self.levels[slot] = level;
        self.changes[slot] += 1;
    }

    pub fn is_full(&self) -> bool {
        self.layers.len() >= MOST_LAYERS
    }

    pub fn levels(&self) -> Levels {
        self.levels
    }

    pub fn close(&mut self) -> impl Iterator<Item = Levels> {
        self.changes.fill(0);
        self.layers.drain(..)
    }
}
