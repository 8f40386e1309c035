//! Runs searches on many panels, and counts those that are refused and those that are wrong.

use display_chips::el920x::{Search, Setting};
use display_chips::el5625::VcomSearch;
use rand::{RngExt, SeedableRng, rngs::SmallRng};

use crate::panel::{Faults, sensor};

const PANELS: u32 = 1_000;

/// A result that is more steps than this from the best is wrong.
const TOLERANCE: f64 = 3.0;

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    El920x,
    /// Within 2 to 32 settings.
    El920xWithin,
    El5625,
}

#[derive(Debug, Default)]
pub struct Counts {
    pub refused: u32,
    /// Of those, the searches within fewer than the seven settings that a whole round spans.
    pub refused_in_under_7: u32,
    pub wrong: u32,
}

pub fn count(kind: Kind, faults: Faults) -> Counts {
    let mut random = SmallRng::seed_from_u64(19);
    let mut counts = Counts::default();
    for _ in 0..PANELS {
        let (first, last, per_step) = match kind {
            Kind::El920x => (1, 128, 1.0),
            Kind::El920xWithin => {
                let first = random.random_range(1..=97);
                (first, first + random.random_range(1..32), 1.0)
            }
            Kind::El5625 => (0, 2_047, 32.0 / TOLERANCE),
        };
        let in_steps = |position: u16| f64::from(position) / per_step;
        let (low, high) = (in_steps(first), in_steps(last));
        let best = random.random_range(low - 8.0..high + 8.0);
        let start = random.random_range(low..high) - best;
        let mut sensor = sensor(faults, start, &mut random);
        let measure = |position| {
            assert!((first..=last).contains(&position));
            sensor(in_steps(position) - best)
        };
        let found = match kind {
            Kind::El5625 => el5625(measure),
            _ => el920x(first, last, measure),
        };
        if let Some(found) = found {
            counts.wrong += u32::from((in_steps(found) - best.clamp(low, high)).abs() > TOLERANCE);
        } else {
            counts.refused += 1;
            counts.refused_in_under_7 += u32::from(last - first + 1 < 7);
        }
    }
    counts
}

fn el920x(first: u16, last: u16, mut measure: impl FnMut(u16) -> u32) -> Option<u16> {
    let [first, last] = [first, last].map(|end| Setting::new(end as u8).unwrap());
    let (mut search, mut taken) = (Search::new().within(first, last).unwrap(), 0);
    while let Some(setting) = search.next_setting() {
        search.record(measure(setting.get().into()));
        taken += 1;
    }
    assert!(taken <= 96);
    search.result().ok().map(|least| least.at.get().into())
}

fn el5625(mut measure: impl FnMut(u16) -> u32) -> Option<u16> {
    let (mut search, mut taken) = (VcomSearch::new(), 0);
    while let Some(code) = search.next_code() {
        search.record(measure(code.get()));
        taken += 1;
    }
    assert!(taken <= 192);
    search.result().ok().map(|least| least.at.get())
}
