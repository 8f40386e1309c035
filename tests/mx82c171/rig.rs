//! The driver on its simulator, beside a model of what the user asked for.

use display_chips::mx82c171::{
    Budget, Color, Error, Mx82c171, Palette, Progress, Shadow, set_blanked,
};
use display_chips::sim::{self, Board, Delay};

use crate::common::board::{assert_clean, board};
use crate::common::upset::{Luck, Upset};
use crate::on_chip::{READINGS, ReadWrite, read_write};
use crate::{VGA_HZ, clock, color};

/// The two entries from the first number on, and a seed for their colours.
#[derive(Clone, Copy, Debug)]
pub enum Op {
    Init,
    CheckLink,
    WriteMask(u8),
    ReadMask,
    ReadAddress,
    Blank(bool),
    Write(u8, u8),
    WriteIter(u8, u8),
    Update(u8, u8),
    #[cfg(feature = "async")]
    UpdateInVblank(u8, u8),
    Read(u8),
    Verify(u8),
}

pub struct Rig {
    pub board: Board,
    pub sim: sim::Mx82c171,
    pub dac: Mx82c171<ReadWrite>,
    pub delay: Delay,
    shadow: Shadow,
    /// What the user has asked for, and what an entry may hold instead until that is carried out.
    pub wanted: Palette,
    stale: Vec<(u8, Color)>,
    mask: Option<u8>,
}

impl Rig {
    pub fn new(readings: u8) -> Self {
        let board = board(&READINGS, readings);
        let sim = sim::Mx82c171::new(&board, VGA_HZ);
        let dac = Mx82c171::new(read_write(&sim), clock(VGA_HZ));
        let mut rig = Self {
            delay: board.delay(),
            board,
            sim,
            dac,
            shadow: Shadow::new(),
            wanted: Palette::VGA,
            stale: Vec::new(),
            mask: None,
        };
        rig.power_up();
        rig
    }

    /// The table is loaded behind the driver's back, which keeps each trial short.
    fn power_up(&mut self) {
        self.sim.power_cycle();
        self.dac.init(&mut self.board.delay()).unwrap();
        (0..=255).for_each(|index| self.sim.set_entry(index, self.wanted[index].levels()));
        (self.shadow, self.stale, self.mask) = (Shadow::from(&self.wanted), Vec::new(), Some(0xFF));
        self.board.clear_violations();
    }

    fn pair(&self, first: u8) -> [Color; 2] {
        [self.wanted[first], self.wanted[first + 1]]
    }

    pub fn ask(&mut self, op: Op) {
        let (first, seed) = match op {
            Op::Write(first, seed) | Op::WriteIter(first, seed) | Op::Update(first, seed) => {
                (first, seed)
            }
            #[cfg(feature = "async")]
            Op::UpdateInVblank(first, seed) => (first, seed),
            _ => return,
        };
        for index in [first, first + 1] {
            self.stale.push((index, self.wanted[index]));
            self.wanted[index] = color(seed % 64, index % 64, 63 - seed / 4);
        }
    }

    pub async fn perform(&mut self, op: Op) -> Result<(), Box<dyn std::error::Error>> {
        let (delay, one_entry) = (&mut self.delay.clone(), Budget::from_writes(4).unwrap());
        match op {
            Op::Init | Op::WriteMask(_) => {
                self.mask = None;
                self.mask = match op {
                    Op::WriteMask(mask) => self.dac.write_mask(mask, delay).map(|()| Some(mask))?,
                    _ => self.dac.init(delay).map(|()| Some(0xFF))?,
                };
            }
            Op::CheckLink => self.dac.check_link(delay)?,
            Op::ReadMask => assert_eq!(Some(self.dac.read_mask(delay)?), self.sim.mask()),
            Op::ReadAddress if self.sim.address().is_none() => {
                self.dac.write_color(0, self.wanted[0], delay)?
            }
            Op::ReadAddress => assert_eq!(Some(self.dac.read_address(delay)?), self.sim.address()),
            Op::Blank(blanked) => {
                set_blanked(&mut self.sim.not_blank(), blanked)?;
                assert_eq!(self.sim.not_blank().level(), Some((!blanked).into()));
            }
            Op::Write(first, _) | Op::WriteIter(first, _) => {
                // A plain write is not seen by the shadow.
                self.shadow = Shadow::new();
                match op {
                    Op::Write(..) => self.dac.write_colors(first, &self.pair(first), delay)?,
                    _ => self.dac.write_iter(first, self.pair(first), delay)?,
                }
                self.stale
                    .retain(|&(index, _)| index != first && index != first + 1);
                if self.stale.is_empty() {
                    self.shadow = Shadow::from(&self.wanted);
                }
            }
            Op::Update(..) => {
                while self
                    .dac
                    .update(&mut self.shadow, &self.wanted, one_entry, delay)?
                    == Progress::Pending
                {}
                self.stale.clear();
            }
            #[cfg(feature = "async")]
            Op::UpdateInVblank(..) => {
                let (vblank, high) = (&mut self.sim.start_video(100_000, 10_000), true.into());
                self.dac
                    .update_in_vblank(
                        &mut self.shadow,
                        &self.wanted,
                        one_entry,
                        vblank,
                        high,
                        delay,
                    )
                    .await?;
                self.stale.clear();
            }
            Op::Read(first) => {
                let mut found = [Color::BLACK; 2];
                self.dac.read_colors(first, &mut found, delay)?;
                assert_eq!(
                    found.map(|color| Some(color.levels())),
                    self.sim.palette()[first.into()..][..2]
                );
            }
            Op::Verify(first) => match self.dac.verify_colors(first, &self.pair(first), delay) {
                Err(Error::Mismatch { index, found, .. }) => {
                    assert!(self.stale.contains(&(index, found)))
                }
                other => other?,
            },
        }
        Ok(())
    }

    /// One try at `op`, with everything that must hold however it ends. Returns whether it was upset.
    fn attempt(&mut self, op: Op, upset: Upset) -> bool {
        let result = upset.strike(&self.board.clone(), self.perform(op));
        for (index, held) in (0..=255).zip(self.sim.palette()) {
            let held = held
                .map(|[red, green, blue]| color(red, green, blue))
                .unwrap();
            assert!(
                held == self.wanted[index] || self.stale.contains(&(index, held)),
                "{op:?}, {upset:?}: entry {index}"
            );
            assert!(
                self.shadow
                    .color(index)
                    .is_none_or(|claimed| claimed == held),
                "a false claim on entry {index}"
            );
        }
        assert!(self.mask.is_none() || self.mask == self.sim.mask());
        assert_clean(&self.board);
        result.transpose().unwrap().is_none()
    }

    pub fn run(&mut self, op: Op, luck: Luck) -> bool {
        if luck.power_cycle_first {
            self.power_up();
        }
        self.ask(op);
        let struck = self.attempt(op, luck.upset);
        if struck && luck.repeat {
            assert!(!self.attempt(op, Luck::GOOD.upset));
        }
        struck
    }
}

pub fn ops(first: u8, seed: u8) -> Vec<Op> {
    use Op::*;
    vec![
        Init,
        CheckLink,
        WriteMask(seed),
        ReadMask,
        ReadAddress,
        Blank(seed % 2 == 0),
        Write(first, seed),
        WriteIter(first, seed),
        Update(first, seed),
        #[cfg(feature = "async")]
        UpdateInVblank(first, seed),
        Read(first),
        Verify(first),
    ]
}
