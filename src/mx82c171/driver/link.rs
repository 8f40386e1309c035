//! Proving that a chip is there, and that its lines work.

use embedded_hal::delay::DelayNs;

use super::{Mx82c171, Rest};
use crate::input::require;
use crate::mx82c171::{Error, ReadBus, Register};

/// These give any two lines all four pairs of levels, which tells joined lines from stuck ones.
const PATTERNS: [u8; 8] = [0x55, 0xAA, 0x33, 0xCC, 0x0F, 0xF0, 0x00, 0xFF];

/// Checking the wiring.
impl<BUS: ReadBus> Mx82c171<BUS> {
    /// Checks that a chip answers, and that D0 to D7, RS0 and RS1 reach it. Call it after
    /// [`init`](Self::init).
    ///
    /// It writes eight patterns to the address register and reads them back. Before each read it
    /// drives the opposite levels, because lines with no chip on them keep their charge and would
    /// return the pattern too. It cannot see that two data lines are swapped.
    ///
    /// On a sound board it changes neither the palette nor the mask, and makes no snow, so it can
    /// run at any time. After a failure, trust neither.
    ///
    /// # Errors
    /// [`Error::NoAnswer`], [`Error::StuckLine`], [`Error::BrokenLine`] or [`Error::SelectLine`]. If
    /// several data lines are faulty, the lowest is named.
    pub fn check_link(&mut self, delay: &mut impl DelayNs) -> Result<(), Error<BUS::Error>> {
        self.transact(Rest::EnoughToRead, delay, |accesses| {
            let (mut addresses, mut masks) = (LevelsSeen::default(), LevelsSeen::default());
            let mut wrong = 0;
            for pattern in PATTERNS {
                accesses.write(Register::WriteAddress, pattern)?;
                // One level changes no entry, and the next address discards it.
                accesses.write(Register::Color, !pattern)?;
                accesses.lengthen_gap_for_read();
                let address = accesses.read(Register::WriteAddress)?;
                wrong |= address ^ pattern;
                addresses.note(address);
                masks.note(accesses.read(Register::Mask)?);
            }
            require!(wrong == 0, diagnose(wrong, &addresses));
            // With RS1 dead, the mask and the address are one register.
            require!(masks.changed() == 0, Error::SelectLine);
            Ok(())
        })
    }
}

/// Which data lines have been seen high, and which low.
#[derive(Default)]
struct LevelsSeen {
    high: u8,
    low: u8,
}

impl LevelsSeen {
    fn note(&mut self, byte: u8) {
        self.high |= byte;
        self.low |= !byte;
    }

    fn changed(&self) -> u8 {
        self.high & self.low
    }
}

/// The likeliest cause of the lines in `wrong` having been misread.
fn diagnose<B>(wrong: u8, seen: &LevelsSeen) -> Error<B> {
    let line = wrong.trailing_zeros() as u8;
    let bit = wrong & wrong.wrapping_neg();
    if wrong == 0xFF {
        Error::NoAnswer
    } else if seen.changed() & bit == 0 {
        let high = seen.high & bit != 0;
        Error::StuckLine { line, high }
    } else {
        Error::BrokenLine { line }
    }
}
