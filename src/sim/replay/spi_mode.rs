//! Detects a wrong SPI mode from the clock's level at each change of the data line. This works even in
//! a capture that is too coarse to show the setup and hold times.

use std::format;

use super::follower::Change;
use super::log::Log;

/// The data line must change this often before the SPI mode is judged.
const LEAST_CHANGES: u64 = 4;

/// Counts the changes of a data line, by what the clock does at the time.
#[derive(Default)]
pub(in crate::sim) struct SpiModeDetector {
    /// Changes while the clock is low, as in SPI mode 0.
    before_rise: u64,
    /// Changes in the sample where the clock rises, which leave the bit a guess.
    with_rise: u64,
    /// Changes while the clock is high.
    after_rise: u64,
    /// Whether the latest change came while the clock was low, and the clock has not risen since.
    awaits_rise: bool,
    data_has_changed: bool,
}

impl SpiModeDetector {
    /// Call it for each change that the chip listens to. `clocks` is how many the frame has had.
    pub(in crate::sim) fn follow(
        &mut self,
        change: &Change<'_>,
        [clock, data]: [usize; 2],
        clocks: u64,
    ) {
        if change.pin == data {
            let high = [change.before, change.after].map(|levels| levels[clock] == Some(true));
            (self.data_has_changed, self.awaits_rise) = (true, !high[1]);
            self.with_rise += u64::from(high == [false, true]);
            self.after_rise += u64::from(high == [true, true]);
        } else if change.pin == clock && change.is_rise() {
            // A change before the first clock does not count: in any mode, the line may go to an idle
            // level between frames.
            self.before_rise += u64::from(core::mem::take(&mut self.awaits_rise) && clocks > 0);
        }
    }

    pub(in crate::sim) fn conclude(&self, [clock, data]: [&str; 2], log: &mut Log) {
        let late = self.with_rise + self.after_rise;
        if late >= LEAST_CHANGES && late > self.before_rise {
            log.warn(format!(
                "{data} changes as {clock} rises, or after it, as in SPI modes 1 and 2. The chip \
                 needs mode 0. If the firmware has that, sample faster."
            ));
        }
        // A change in the same sample as the clock's rise is taken to come before the rise. That is
        // safe only if the other changes come before the rise too.
        let is_a_guess = self.with_rise >= LEAST_CHANGES && self.before_rise == 0
            || self.with_rise > 0 && self.after_rise > self.before_rise;
        // If the chip's own output was compared, that has shown which bits it took.
        if is_a_guess && log.compared == 0 {
            log.unreadable = Some(format!(
                "{data} changes in the sample where {clock} rises, so the bits are a guess"
            ));
        }
        if self.data_has_changed || log.transfers > 0 {
            let text = format!(
                "{data} never changes. Unless all the bits are meant to be the same, check its \
                 probe and --pin."
            );
            log.warn_if_always(text, !self.data_has_changed);
        }
    }
}
