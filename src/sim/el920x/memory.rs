//! The counter and the EEPROM behind it.

use std::format;

use super::NAME;
use crate::sim::Rule;
use crate::sim::engine::World;

pub(super) const SETTINGS: [u8; 2] = [1, 128];
const WRITE_TIME: u64 = 100_000_000;
const ENDURANCE: u64 = 1_000;

pub(super) struct Memory {
    /// The least and the most that the counter can be. An end stop brings them together.
    counter: [u8; 2],
    stored: Option<u8>,
    writing_until: u64,
    pub(super) store_count: u64,
}

impl Memory {
    pub(super) fn new(stored: u8) -> Self {
        Self {
            counter: [stored; 2],
            stored: Some(stored),
            writing_until: 0,
            store_count: 0,
        }
    }

    pub(super) fn setting(&self) -> Option<u8> {
        let [least, most] = self.counter;
        (least == most).then_some(least)
    }

    pub(super) fn stored(&self, world: &World) -> Option<u8> {
        self.stored.filter(|_| world.now >= self.writing_until)
    }

    pub(super) fn count(&mut self, step: i8) {
        let [first, last] = SETTINGS;
        self.counter = self
            .counter
            .map(|value| value.saturating_add_signed(step).clamp(first, last));
    }

    pub(super) fn reload(&mut self, world: &World) {
        self.counter = self.stored(world).map_or(SETTINGS, |stored| [stored; 2]);
    }

    /// CTL has reached the programming voltage: the old contents are gone.
    pub(super) fn erase(&mut self, world: &mut World) {
        self.require_idle(world, "a programming pulse");
        self.stored = None;
        self.store_count += 1;
        if self.store_count > ENDURANCE {
            let detail = format!("write {}, required at most {ENDURANCE}", self.store_count);
            world.report(NAME, Rule::EepromWear, detail);
        }
    }

    pub(super) fn start_write(&mut self, world: &World) {
        (self.stored, self.writing_until) = (self.setting(), world.now + WRITE_TIME);
    }

    /// Reports `event` if it falls inside a write, and returns whether it was clear of one.
    pub(super) fn require_idle(&self, world: &mut World, event: &str) -> bool {
        let left = self.writing_until.saturating_sub(world.now);
        if left > 0 {
            let detail = format!(
                "{event} after {} ns, required at least {WRITE_TIME} ns",
                WRITE_TIME - left
            );
            world.report(NAME, Rule::ProgrammingInterrupted, detail);
        }
        left == 0
    }

    pub(super) fn power_cycle(&mut self, world: &mut World) {
        if !self.require_idle(world, "power lost") {
            (self.stored, self.writing_until) = (None, 0);
        }
        self.reload(world);
    }
}
