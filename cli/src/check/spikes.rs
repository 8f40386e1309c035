//! `--ignore-under`: dropping brief pulses, and counting them.

use std::collections::VecDeque;

use anyhow::{Result, ensure};

use super::capture::stream::{Levels, Moment, NO_DATA, SLOTS};
use super::units::Time;

/// The largest `--ignore-under`. A number without a unit means seconds, so this refuses that mistake.
const LONGEST: Time = Time { ns: 1_000_000 };

pub fn parse_limit(text: &str) -> Result<Time> {
    let time: Time = text.parse()?;
    ensure!(
        (0..=LONGEST.ns).contains(&time.ns),
        "expected a time from 0 to {LONGEST}, such as 20ns"
    );
    Ok(time)
}

/// Holds each edge back until the new level has lasted for the limit, and then passes it on with its
/// original time. If the level ends sooner, both edges are dropped.
pub struct Spikes {
    limit: Time,
    /// The levels that have come in, and those that have been passed on.
    received: Levels,
    passed: Levels,
    /// The time and the slot of each edge that is held back, the oldest first. A slot has at most one.
    held: VecDeque<(i64, usize)>,
    /// For each slot, the time of its first spike, and how many it has had.
    dropped: [Option<(Time, u64)>; SLOTS],
}

impl Spikes {
    pub fn new(limit: Option<Time>) -> Self {
        Self {
            limit: limit.unwrap_or(Time { ns: 0 }),
            received: NO_DATA,
            passed: NO_DATA,
            held: VecDeque::new(),
            dropped: [None; SLOTS],
        }
    }

    pub fn push(&mut self, moment: Moment, pass_on: &mut impl FnMut(Moment)) {
        let defined = |levels: Levels| levels.map(|level| level.is_some());
        // Neither the start nor a stretch of undefined levels is a spike.
        if self.limit.ns == 0 || defined(moment.levels) != defined(self.received) {
            return self.flush(moment, pass_on);
        }
        self.release(moment.time_ns - self.limit.ns, pass_on);
        let before = std::mem::replace(&mut self.received, moment.levels);
        for slot in (0..SLOTS).filter(|&slot| before[slot] != moment.levels[slot]) {
            let place = self.held.iter().position(|&(_, held)| held == slot);
            match place.and_then(|place| self.held.remove(place)) {
                Some((ns, _)) => self.dropped[slot].get_or_insert((Time { ns }, 0)).1 += 1,
                None => self.held.push_back((moment.time_ns, slot)),
            }
        }
    }

    /// Passes on every edge that is held back, and then `moment`.
    pub fn flush(&mut self, moment: Moment, pass_on: &mut impl FnMut(Moment)) {
        self.release(moment.time_ns, pass_on);
        (self.received, self.passed) = (moment.levels, moment.levels);
        pass_on(moment);
    }

    fn release(&mut self, until_ns: i64, pass_on: &mut impl FnMut(Moment)) {
        while let Some(&(time_ns, slot)) = self.held.front().filter(|(ns, _)| *ns <= until_ns) {
            self.held.pop_front();
            self.passed[slot] = self.received[slot];
            if self
                .held
                .front()
                .is_none_or(|&(next_ns, _)| next_ns > time_ns)
            {
                pass_on(Moment {
                    time_ns,
                    levels: self.passed,
                });
            }
        }
    }

    /// A line for each pin that had spikes. `pins` are in the order of the slots.
    pub fn describe<'a>(
        &self,
        pins: impl Iterator<Item = &'a str>,
    ) -> impl Iterator<Item = String> {
        pins.zip(self.dropped).filter_map(|(pin, dropped)| {
            let (first, count) = dropped?;
            Some(format!(
                "Ignored: {} on {pin}, first at {first}",
                spikes(count)
            ))
        })
    }

    /// What the verdict's line must say about the spikes.
    pub fn caveat(&self) -> Option<String> {
        let count = self.dropped.iter().flatten().map(|(_, count)| count).sum();
        (count > 0).then(|| format!("{} under {} ignored", spikes(count), self.limit))
    }
}

fn spikes(count: u64) -> String {
    format!("{count} spike{}", if count == 1 { "" } else { "s" })
}
