//! The look-up table and the three registers in front of it.

use super::NAME;
use crate::sim::engine::World;
use crate::sim::{Reading, Rule};

/// What RS1 and RS0 select.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Register {
    WriteAddress,
    Color,
    Mask,
    ReadAddress,
}

impl Register {
    pub(super) fn selected_by([rs0, rs1]: [bool; 2]) -> Self {
        match (rs1, rs0) {
            (false, false) => Self::WriteAddress,
            (false, true) => Self::Color,
            (true, false) => Self::Mask,
            (true, true) => Self::ReadAddress,
        }
    }

    /// How many of the data lines carry its value.
    pub(super) fn bits(self) -> usize {
        if self == Self::Color { 6 } else { 8 }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Read,
    Write,
}

pub(super) struct Registers {
    pub(super) palette: [Option<[u8; 3]>; 256],
    pub(super) mask: Option<u8>,
    pub(super) mode: Option<Direction>,
    /// The entry that the colour register stands for.
    pub(super) entry: Option<u8>,
    color: [Option<u8>; 3],
    pub(super) gun: usize,
}

impl Registers {
    pub(super) const UNDEFINED: Self = Self {
        palette: [None; 256],
        mask: None,
        mode: None,
        entry: None,
        color: [None; 3],
        gun: 0,
    };

    pub(super) fn address(&self, world: &World) -> Option<u8> {
        let ahead = self.mode == Some(Direction::Read) && world.plays(Reading::AddressReadsAhead);
        self.entry.map(|entry| entry.wrapping_add(ahead.into()))
    }

    /// What a read puts on the bus.
    pub(super) fn value(&self, world: &World, register: Register) -> Option<u8> {
        match register {
            Register::WriteAddress | Register::ReadAddress => self.address(world),
            Register::Mask => self.mask,
            Register::Color => self.color[self.gun].filter(|_| self.mode == Some(Direction::Read)),
        }
    }

    /// Ends a read, and returns whether it used the table.
    pub(super) fn read(&mut self, world: &mut World, register: Register) -> bool {
        let finished = register == Register::Color
            && self.is_in_mode(world, Direction::Read)
            && self.next_gun();
        if finished {
            self.next_entry();
            self.fetch();
        }
        finished
    }

    /// Ends a write, and returns whether it used the table.
    pub(super) fn write(
        &mut self,
        world: &mut World,
        register: Register,
        value: Option<u8>,
    ) -> bool {
        match register {
            Register::Mask => self.mask = value,
            Register::WriteAddress => {
                (self.mode, self.entry, self.gun) = (Some(Direction::Write), value, 0)
            }
            Register::ReadAddress => {
                (self.mode, self.entry, self.gun) = (Some(Direction::Read), value, 0);
                self.fetch();
            }
            Register::Color => {
                return self.is_in_mode(world, Direction::Write) && self.write_gun(value);
            }
        }
        register == Register::ReadAddress
    }

    fn write_gun(&mut self, level: Option<u8>) -> bool {
        self.color[self.gun] = level;
        let finished = self.next_gun();
        if finished {
            let [red, green, blue] = self.color;
            self.store(
                red.zip(green)
                    .zip(blue)
                    .map(|((red, green), blue)| [red, green, blue]),
            );
            self.next_entry();
        }
        finished
    }

    fn is_in_mode(&mut self, world: &mut World, mode: Direction) -> bool {
        if self.mode != Some(mode) {
            let detail = match mode {
                Direction::Read => "a colour is read, required a read address first",
                Direction::Write => "a colour is written, required a write address first",
            };
            world.report(NAME, Rule::UndefinedAccess, detail);
            self.store(None);
        }
        self.mode == Some(mode)
    }

    /// Returns whether that was the last gun.
    fn next_gun(&mut self) -> bool {
        self.gun = (self.gun + 1) % 3;
        self.gun == 0
    }

    fn next_entry(&mut self) {
        self.entry = self.entry.map(|entry| entry.wrapping_add(1));
    }

    fn fetch(&mut self) {
        let color = self
            .entry
            .and_then(|entry| self.palette[usize::from(entry)]);
        self.color = color.map_or([None; 3], |color| color.map(Some));
    }

    fn store(&mut self, color: Option<[u8; 3]>) {
        match self.entry {
            Some(entry) => self.palette[usize::from(entry)] = color,
            // Any entry may have been hit.
            None => self.palette.fill(None),
        }
    }
}
