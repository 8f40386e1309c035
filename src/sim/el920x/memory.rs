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
    pub(super) counter: [u8; 2],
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

    /// The memory of a chip that has been running unseen.
    pub(super) fn unknown(setting: Option<u8>) -> Self {
        Self {
            counter: setting.map_or(SETTINGS, |setting| [setting; 2]),
            stored: None,
            writing_until: 0,
            store_count: 0,
        }
    }

    pub(super) fn is_writing(&self, world: &World) -> bool {
        world.now < self.writing_until
    }

    pub(super) fn setting(&self) -> Option<u8> {
        let [least, most] = self.counter;
        (least == most).then_some(least)
    }

    pub(super) fn stored(&self, world: &World) -> Option<u8> {
        self.stored.filter(|_| !self.is_writing(world))
    }

    pub(super) fn count(&mut self, step: i8) {
        let [first, last] = SETTINGS;
        self.counter = self
            .counter
            .map(|value| value.saturating_add_signed(step).clamp(first, last));
    }

    /// A step that the chip may or may not have taken.
    pub(super) fn count_perhaps(&mut self, step: i8) {
        let [least, most] = self.counter;
        self.count(step);
        self.counter = [self.counter[0].min(least), self.counter[1].max(most)];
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

    pub(super) fn start_write(&mut self, start: u64) {
        (self.stored, self.writing_until) = (self.setting(), start + WRITE_TIME);
    }

    /// Reports `event` if it falls inside a write, and returns whether it was clear of one.
    pub(super) fn require_idle(&self, world: &mut World, event: &str) -> Option<bool> {
        let Some(start) = self.writing_until.checked_sub(WRITE_TIME) else {
            return Some(true);
        };
        let waited = world.now - start;
        world.judge(
            NAME,
            Rule::ProgrammingInterrupted,
            [waited, WRITE_TIME],
            || format!("{event} after {waited} ns, required at least {WRITE_TIME} ns"),
        )
    }

    pub(super) fn power_cycle(&mut self, world: &mut World) {
        if self.require_idle(world, "power lost") == Some(false) {
            (self.stored, self.writing_until) = (None, 0);
        }
        self.reload(world);
    }
}
