//! Signs that a capture is too coarse to show every bit that a serial clock takes.

use super::follower::Change;
use super::guess::Guess;
use super::log::Log;

/// Looks for clock pulses that fell between two samples. That can happen only if a sample is longer
/// than the shortest legal pulse. Even then, the capture is trusted until it shows one of three signs:
///
/// - clock levels of one sample beside longer ones, since a longer one may hide a lost pulse;
/// - data that changes twice with no clock between;
/// - a frame with under half its clocks. A clock whose frequency is near the sample rate looks
///   slow and clean, but the capture keeps at most a third of its pulses.
#[derive(Default)]
pub(in crate::sim) struct LostPulseDetector {
    shortest_legal_ns: u64,
    /// When the frame began, if the capture shows it.
    frame_start: Option<u64>,
    last_clock_edge: Option<u64>,
    has_single_sample: bool,
    has_longer_pulse: bool,
    /// Whether the data line has changed since the clock last rose.
    data_has_changed: bool,
}

impl LostPulseDetector {
    pub(in crate::sim) fn new(shortest_legal_ns: u64) -> Self {
        Self {
            shortest_legal_ns,
            ..Self::default()
        }
    }

    pub(in crate::sim) fn open_frame(&mut self, now: u64) {
        (self.frame_start, self.last_clock_edge) = (Some(now), None);
    }

    /// Call it for each change that the chip listens to. `latch` is the pin that ends a frame.
    pub(in crate::sim) fn follow(
        &mut self,
        now: u64,
        change: &Change<'_>,
        [clock, data, latch]: [usize; 3],
        log: &mut Log,
    ) {
        if change.pin == data && self.last_clock_edge.is_some() {
            if core::mem::replace(&mut self.data_has_changed, true) {
                self.note_sign(now, log);
            }
        } else if change.pin == clock {
            self.measure_level(now, false, log);
            self.last_clock_edge = Some(now);
            if change.is_rise() {
                self.data_has_changed = false;
                if change.comes_with(data) || change.comes_with(latch) {
                    log.guess(now, Guess::OrderInOneSample);
                }
            }
        }
    }

    /// `clocks` is how many the frame had, and `needed` is how many a whole frame has.
    pub(in crate::sim) fn close_frame(
        &mut self,
        now: u64,
        clocks: u64,
        needed: u64,
        log: &mut Log,
    ) {
        self.measure_level(now, true, log);
        let shortest_frame_ns = (2 * needed - 1) * self.shortest_legal_ns;
        let had_time_for_all = |start| now - start + log.sample_ns >= shortest_frame_ns;
        if 2 * clocks < needed && self.frame_start.is_some_and(had_time_for_all) {
            self.note_sign(now, log);
        }
    }

    /// Measures how long the clock has stayed at its level, up to an edge or the end of the frame.
    fn measure_level(&mut self, now: u64, ends_frame: bool, log: &mut Log) {
        match (self.last_clock_edge, self.frame_start) {
            (Some(edge), _) if !ends_frame => {
                self.has_single_sample |= now - edge <= log.sample_ns;
                self.has_longer_pulse |= now - edge > log.sample_ns;
            }
            // A pulse that is lost at either end of a frame makes the clock's idle time there two
            // samples longer.
            (Some(since), _) | (None, Some(since)) => {
                self.has_longer_pulse |= now - since > 2 * log.sample_ns;
            }
            (None, None) => {}
        }
        if self.has_single_sample && self.has_longer_pulse {
            self.note_sign(now, log);
        }
    }

    fn note_sign(&self, now: u64, log: &mut Log) {
        if log.sample_ns > self.shortest_legal_ns {
            log.guess(now, Guess::NoPulseIsLost);
        }
    }
}
