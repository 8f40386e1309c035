//! Sending only what changed, a blanking period at a time.

use embedded_hal::delay::DelayNs;

use super::{Mx82c171, Rest};
use crate::mx82c171::{Bus, Error, Palette, Register, Shadow};
use crate::{Duration, InputError, input::require};

const WRITES_PER_COLOR: u16 = 3;

/// How many bus writes one call of [`Mx82c171::update`] may make, so that it ends before the
/// vertical blank does.
///
/// A changed entry takes three writes. Each run of neighbouring changed entries takes one more, for
/// its address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Budget {
    writes: u16,
}

impl Budget {
    /// Enough for any update.
    pub const UNLIMITED: Self = Self { writes: u16::MAX };

    /// At most this many writes. A whole palette takes 769.
    ///
    /// # Errors
    /// [`InputError::BudgetTooSmall`] under 4, with which no update would ever finish.
    pub const fn from_writes(writes: u16) -> Result<Self, InputError> {
        require!(writes > WRITES_PER_COLOR, InputError::BudgetTooSmall);
        Ok(Self { writes })
    }

    /// As many writes as fit in `available`.
    ///
    /// `available` is the length of the vertical blank, less:
    /// - your *latency*: the longest time from the start of the blank until the update runs;
    /// - any interrupts during the update;
    /// - the time of an update that finds nothing changed, since it compares all 256 entries.
    ///
    /// To measure `per_write`, time an [`UNLIMITED`](Self::UNLIMITED) update with a new [`Shadow`],
    /// and divide by 769.
    ///
    /// # Errors
    /// [`InputError::BudgetTooSmall`] if that is under 4.
    pub const fn from_time(available: Duration, per_write: Duration) -> Result<Self, InputError> {
        match available.nanos().checked_div(per_write.nanos()) {
            Some(writes @ ..=0xFFFF) => Self::from_writes(writes as u16),
            _ => Ok(Self::UNLIMITED),
        }
    }
}

/// How far an update got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub enum Progress {
    /// The chip holds the whole palette.
    Done,
    /// The budget ran out. Call again in the next blanking period.
    Pending,
}

/// Updates that send only what changed.
impl<BUS: Bus> Mx82c171<BUS> {
    /// Writes the entries in which `palette` differs from `shadow`, until `budget` is used up.
    ///
    /// The next call goes on where this one stopped, even with another palette. See the
    /// [recipe](crate::mx82c171#recipe-send-only-what-changed).
    pub fn update(
        &mut self,
        shadow: &mut Shadow,
        palette: &Palette,
        budget: Budget,
        delay: &mut impl DelayNs,
    ) -> Result<Progress, Error<BUS::Error>> {
        self.send_changes(shadow, palette, budget, delay)
    }

    /// Awaits the start of a vertical blank and runs [`update`](Self::update), until the chip holds
    /// `palette`. If it already does, this returns at once.
    ///
    /// `vblank` is an input that is at the level `active` during blanking. The delay is a blocking
    /// one, because its waits are nanoseconds: use a [`CycleDelay`](crate::CycleDelay).
    ///
    /// A blank that is under way at the call is skipped, and so is one that is over when the task
    /// wakes. The driver cannot tell how much of a blank is left, so take your task's latency off
    /// the budget, as [`Budget::from_time`] describes.
    ///
    /// To see whether the blank is over, it relies on `wait_for_high` and `wait_for_low` returning at
    /// once when the pin is at that level, as [`Wait`](embedded_hal_async::digital::Wait) asks. If
    /// your HAL's always yield first, it awaits the active level and starts when that wait ends,
    /// however late.
    ///
    /// # Errors
    /// [`Error::BlanksMissed`] if the task wakes too late 60 times in a row.
    #[cfg(feature = "async")]
    pub async fn update_in_vblank<W: embedded_hal_async::digital::Wait>(
        &mut self,
        shadow: &mut Shadow,
        palette: &Palette,
        budget: Budget,
        vblank: &mut W,
        active: embedded_hal::digital::PinState,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<BUS::Error, W::Error>> {
        while !shadow.matches(palette) {
            super::vblank::next_blank(vblank, active).await?;
            let _ = self.send_changes(shadow, palette, budget, delay)?;
        }
        Ok(())
    }

    fn send_changes<P>(
        &mut self,
        shadow: &mut Shadow,
        palette: &Palette,
        Budget { mut writes }: Budget,
        delay: &mut impl DelayNs,
    ) -> Result<Progress, Error<BUS::Error, P>> {
        self.transact(Rest::EnoughToWrite, delay, |accesses| {
            let start = shadow.resume_at;
            // Where the chip's address points. The datasheet does not say that it wraps.
            let mut address = None;
            for index in (0..=u8::MAX).map(|offset| start.wrapping_add(offset)) {
                let color = palette[index];
                if shadow.holds(index, color) {
                    continue;
                }
                shadow.resume_at = index;
                let starts_run = address != Some(index);
                let Some(left) = writes.checked_sub(WRITES_PER_COLOR + u16::from(starts_run))
                else {
                    return Ok(Progress::Pending);
                };
                writes = left;

                if starts_run {
                    accesses.write(Register::WriteAddress, index)?;
                }
                shadow.set(index, None);
                accesses.write_color(&color)?;
                shadow.set(index, Some(color));
                address = index.checked_add(1);
            }
            shadow.resume_at = 0;
            Ok(Progress::Done)
        })
    }
}
