//! When a serial data line moves against its clock. That shows a wrong SPI mode even in a capture
//! that is too coarse for the setup and hold times.

use std::format;

use super::follower::Change;
use super::log::Log;

/// Fewer changes of the data line than this show no SPI mode.
const LEAST_CHANGES: u64 = 4;

/// Counts the changes of a data line, by what the clock does at the time.
#[derive(Default)]
pub(in crate::sim) struct SpiModeDetector {
    /// The clock is low, as in SPI mode 0.
    ahead: u64,
    /// The clock rises in the same sample, so the bit is a guess.
    with_rise: u64,
    /// The clock is high.
    behind: u64,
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
            self.behind += u64::from(high == [true, true]);
        } else if change.pin == clock && change.is_rise() {
            // In any mode, the line may go to an idle level between frames.
            self.ahead += u64::from(core::mem::take(&mut self.awaits_rise) && clocks > 0);
        }
    }

    pub(in crate::sim) fn conclude(&self, [clock, data]: [&str; 2], log: &mut Log) {
        let late = self.with_rise + self.behind;
        if late >= LEAST_CHANGES && late > self.ahead {
            log.warn(format!(
                "{data} changes as {clock} rises, or after it, as in SPI modes 1 and 2. The chip \
                 needs mode 0. If the firmware has that, sample faster."
            ));
        }
        // A change in the clock's own sample is taken to come first, unless the others come after it.
        let is_a_guess = self.with_rise >= LEAST_CHANGES && self.ahead == 0
            || self.with_rise > 0 && self.behind > self.ahead;
        // The chip's own output would show which bits it took.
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
