//! Synthetic units: a panel that differs from its maker's, behind a column driver with any ladder.

use std::collections::BTreeSet;
use std::f64::consts::FRAC_PI_2;

use rand::{RngExt, SeedableRng, rngs::SmallRng};
use rand_distr::StandardNormal;

use super::panels::lightness;

/// The volts of drive that one of the EL5625's codes adds, between 1 V and 15 V.
const STEP: f64 = 14.0 / 2048.0 / 2.0;

/// A share of the light against the drive, and the drives of black and of white.
type Kind = (fn(f64) -> f64, [f64; 2]);

/// Twisted, vertically aligned and in-plane, two of each. The third has its black at 0.6 V, under a
/// threshold of 2.1 V.
const KINDS: [Kind; 6] = [
    (|v| 1.0 / (1.0 + (v / 2.1).powi(8)), [5.5, 1.2]),
    (|v| retarder((-(v - 1.5).max(0.0) / 0.9).exp()), [5.5, 1.2]),
    (
        |v| retarder(1.0 - (-(v - 2.1).max(0.0) / 1.1).exp()),
        [0.6, 6.0],
    ),
    (|v| retarder(1.6 * (1.0 - 2.0 / v.max(2.0))), [1.8, 4.8]),
    (|v| 1.0 - 1.0 / (1.0 + (v / 3.0).powi(6)), [0.6, 5.5]),
    (
        |v| retarder(((v - 1.0).max(0.0) / 5.0).powf(1.3)),
        [0.5, 5.6],
    ),
];

/// At 8 bits. The first three are those of real column drivers.
const TAPS: [&[u16]; 7] = [
    &[0, 64, 128, 192, 255],
    &[0, 32, 64, 128, 192, 224, 254, 255],
    &[0, 31, 63, 127, 191, 223, 255],
    &[0, 32, 96, 160, 224, 255],
    &[0, 1, 32, 128, 224, 254, 255],
    &[0, 16, 32, 64, 128, 192, 224, 240, 255],
    &[0, 1, 16, 64, 128, 192, 224, 254, 255],
];

/// The light through a cell between crossed polarisers, for a share of half a wave.
fn retarder(share: f64) -> f64 {
    (FRAC_PI_2 * share).sin().powi(2)
}

#[derive(Clone)]
pub struct Unit {
    kind: Kind,
    /// This panel's threshold over that of its maker's panel.
    pub threshold: f64,
    /// Whether a ramp has the two further greys that `table` lists.
    pub measures_all_listed: bool,
    /// Whether the pattern's source squeezes the grey scale into 16 to 235, at 8 bits.
    pub has_video_levels: bool,
    pub taps: Vec<u16>,
    /// For each grey level, its place between its two taps.
    places: Vec<f64>,
    /// The drives that put each tap on gamma 2.2 on the maker's panel.
    pub makers_drives: Vec<f64>,
}

impl Unit {
    /// Any 126 units in a row have every kind of panel, with every set of taps, on every ladder.
    pub fn numbered(number: usize) -> Self {
        let mut random = SmallRng::seed_from_u64(number as u64);
        let kind = KINDS[number % 6];
        let bits = [6, 8, 10][random.random_range(0..3)];
        let white = (1 << bits) - 1;
        let scale = |&grey: &u16| match grey {
            0 | 1 => grey,
            254 | 255 => white - (255 - grey),
            _ => (grey << 2) >> (10 - bits),
        };
        let taps: Vec<u16> = TAPS[number % 7].iter().map(scale).collect();
        let ideal: Vec<f64> = (0..=white)
            .map(|grey| ideal_drive(kind, grey, white))
            .collect();
        let along: Vec<f64> = match number / 6 % 3 {
            0 => ideal.clone(),
            1 => (0..=white).map(f64::from).collect(),
            _ => irregular_ladder(&taps, &mut random),
        };
        let place = |grey: u16| {
            let next = taps.partition_point(|&tap| tap < grey).max(1);
            let [from, here, to] =
                [taps[next - 1], grey, taps[next]].map(|grey| along[usize::from(grey)]);
            (here - from) / (to - from)
        };
        let on_a_code = |&tap: &u16| (ideal[usize::from(tap)] / STEP / 2.0).round() * 2.0 * STEP;
        Self {
            kind,
            threshold: random.random_range(0.95..=1.05),
            measures_all_listed: false,
            has_video_levels: false,
            places: (0..=white).map(place).collect(),
            makers_drives: taps.iter().map(on_a_code).collect(),
            taps,
        }
    }

    pub fn makers_table(&self) -> String {
        let row = |(grey, drive): (&u16, &f64)| format!("{grey},{},{}\n", 8.0 + drive, 8.0 - drive);
        let rows = self.taps.iter().zip(&self.makers_drives).map(row);
        "grey,upper,lower\n".to_owned() + &rows.collect::<String>()
    }

    /// From the codes of a table in the usual order.
    pub fn drives(&self, codes: &[u16]) -> Vec<f64> {
        let last = 2 * self.taps.len() - 1;
        let drive = |pair: usize| f64::from(codes[pair] - codes[last - pair]) * STEP;
        let mut drives: Vec<f64> = (0..self.taps.len()).map(drive).collect();
        if self.kind.1[0] < self.kind.1[1] {
            drives.reverse();
        }
        drives
    }

    /// 17 even greys, the taps' greys, and two more near black. `sensor` turns cd/m² into a reading.
    pub fn ramp(&self, drives: &[f64], mut sensor: impl FnMut(f64) -> f64) -> String {
        let step = (self.white() + 1) / 16;
        let even = (0..=16).map(|count| (count * step).min(self.white()));
        let further = self
            .measures_all_listed
            .then(|| [step * 3 / 2, 16 * step - step / 2]);
        let greys: BTreeSet<u16> = even
            .chain(further.into_iter().flatten())
            .chain(self.taps.clone())
            .chain([step / 4, step / 2])
            .collect();
        let row = |grey: u16| format!("{grey},{}\n", sensor(self.shown(grey, drives)));
        "grey,cd/m2\n".to_owned() + &greys.into_iter().map(row).collect::<String>()
    }

    /// In cd/m², when the pattern asks for `grey`.
    pub fn shown(&self, grey: u16, drives: &[f64]) -> f64 {
        let squeezed = (f64::from(self.white()) * 16.0 + f64::from(grey) * 219.0) / 255.0;
        let sent = if self.has_video_levels {
            squeezed.round() as u16
        } else {
            grey
        };
        self.light(self.drive(sent, drives))
    }

    /// In L*, from gamma 2.2.
    pub fn worst(&self, drives: &[f64]) -> f64 {
        let error = |grey| (self.seen(self.drive(grey, drives)) - self.wanted(grey)).abs();
        (0..=self.white()).map(error).fold(0.0, f64::max)
    }

    /// The least worst grey of all tables with the maker's black and white. It tries all drives on
    /// a coarse grid, and then on two finer grids around the best.
    pub fn best_possible(&self) -> f64 {
        let (ends, last) = (self.ends(), self.taps.len() - 1);
        let seen: Vec<f64> = (0..=2048)
            .map(|span| self.seen(f64::from(span) * STEP))
            .collect();
        let wanted: Vec<f64> = (0..=self.white()).map(|grey| self.wanted(grey)).collect();
        let worst_between = |next: usize, from: f64, to: f64| {
            let greys = usize::from(self.taps[next - 1])..=usize::from(self.taps[next]);
            let error = |grey: usize| {
                let place = if grey == *greys.start() {
                    0.0
                } else {
                    self.places[grey]
                };
                (seen[((from + (to - from) * place) / STEP).round() as usize] - wanted[grey]).abs()
            };
            let some = greys.clone().step_by(wanted.len().div_ceil(128));
            some.chain([*greys.end()]).map(error).fold(0.0, f64::max)
        };
        let mut best = vec![(ends[0] + ends[1]) / 2.0; last + 1];
        for (spacing, count) in [(16.0, 50), (4.0, 12), (1.0, 8)] {
            let mut paths = vec![(0.0_f64, vec![ends[0]])];
            for next in 1..=last {
                let near = (-count..=count).map(|n| best[next] + f64::from(n) * spacing * STEP);
                let near = near.filter(|drive| (drive - ends[0]) * (ends[1] - drive) >= 0.0);
                let drives: Vec<f64> = if next == last {
                    vec![ends[1]]
                } else {
                    near.collect()
                };
                let extend = |&to: &f64| {
                    let in_order = paths
                        .iter()
                        .filter(|(_, path)| (to - path[next - 1]) * (ends[1] - ends[0]) >= 0.0);
                    let ways = in_order.map(|(worst, path)| {
                        (worst.max(worst_between(next, path[next - 1], to)), path)
                    });
                    let (worst, path) = ways.min_by(|a, b| a.0.total_cmp(&b.0))?;
                    Some((worst, [path, &[to][..]].concat()))
                };
                paths = drives.iter().filter_map(extend).collect();
            }
            best = paths.remove(0).1;
        }
        self.worst(&best)
    }

    pub fn white(&self) -> u16 {
        self.taps[self.taps.len() - 1]
    }

    fn ends(&self) -> [f64; 2] {
        [0, self.taps.len() - 1].map(|tap| self.makers_drives[tap])
    }

    fn drive(&self, grey: u16, drives: &[f64]) -> f64 {
        let next = self.taps.partition_point(|&tap| tap < grey).max(1);
        drives[next - 1] + (drives[next] - drives[next - 1]) * self.places[usize::from(grey)]
    }

    /// In cd/m².
    fn light(&self, drive: f64) -> f64 {
        300.0 * (0.001 + self.kind.0(drive / self.threshold))
    }

    fn seen(&self, drive: f64) -> f64 {
        lightness(self.light(drive) / self.light(self.ends()[1]))
    }

    fn wanted(&self, grey: u16) -> f64 {
        let [black, white] = self.ends().map(|drive| self.light(drive));
        let signal = f64::from(grey) / f64::from(self.white());
        lightness((black + (white - black) * signal.powf(2.2)) / white)
    }
}

/// The drive that puts a grey on gamma 2.2, on the maker's panel.
fn ideal_drive((response, [black, white]): Kind, grey: u16, white_grey: u16) -> f64 {
    let share = (f64::from(grey) / f64::from(white_grey)).powf(2.2);
    let wanted = response(black) + (response(white) - response(black)) * share;
    let (mut darker, mut lighter) = (black, white);
    for _ in 0..40 {
        let middle = (darker + lighter) / 2.0;
        *(if response(middle) < wanted {
            &mut darker
        } else {
            &mut lighter
        }) = middle;
    }
    if grey == white_grey { white } else { darker }
}

/// The resistance from black to each grey level, in a ladder that was curved for some other panel.
/// Its steps shrink up to 6.5 times from either end, as a µPD16750's do, and each is up to 15 % off.
fn irregular_ladder(taps: &[u16], random: &mut SmallRng) -> Vec<f64> {
    let mut along = vec![0.0];
    for (index, pair) in taps.windows(2).enumerate() {
        let last_over_first: f64 = match index {
            0 => 1.0 / random.random_range(2.0..6.5),
            _ if index == taps.len() - 2 => random.random_range(2.0..6.5),
            _ => random.random_range(0.6..1.6),
        };
        for grey in pair[0]..pair[1] {
            let share = f64::from(grey - pair[0]) / f64::from(pair[1] - pair[0]);
            let step = last_over_first.powf(share) * random.random_range(0.85..1.15);
            along.push(along[along.len() - 1] + step);
        }
    }
    along
}

/// A sensor whose noise is a share of each reading.
pub fn noisy(noise: f64, seed: usize) -> impl FnMut(f64) -> f64 {
    let mut random = SmallRng::seed_from_u64(!(seed as u64));
    move |light| light * (1.0 + noise * random.sample::<f64, _>(StandardNormal))
}
