//! Synthetic panels behind a column driver, and what the eye would see of a table on them.

use rand::{RngExt, rngs::SmallRng};
use rand_distr::StandardNormal;

use super::GREYS;

/// The drive of each of the nine taps, in volts, from black to white.
pub type Drives = [f64; 9];

/// The volts of drive that one of the EL5625's codes adds, between 1 V and 15 V.
const STEP: f64 = 14.0 / 2048.0 / 2.0;

#[derive(Clone, Copy)]
pub struct Panel {
    response: fn(f64) -> f64,
    /// The drives of black and of white.
    pub ends: [f64; 2],
    /// The column driver's resistors between two taps change by this share from one end to the other.
    pub unevenness: f64,
}

const fn panel(response: fn(f64) -> f64, ends: [f64; 2]) -> Panel {
    Panel {
        response,
        ends,
        unevenness: 0.0,
    }
}

/// Of about 1,000:1. Two are normally white, with a flat start and with a peak. Two are normally
/// black, with a sharp threshold and with a soft one.
pub const PANELS: [Panel; 4] = [
    panel(|v| 1.0 / (1.0 + (v / 2.1).powi(8)), [5.5, 1.2]),
    panel(
        |v| (2.48 * (-(v - 1.9).max(0.0) / 0.85).exp()).sin().powi(2),
        [5.5, 2.35],
    ),
    panel(
        |v| (2.5 * (1.0 - 2.0 / v.max(2.0))).sin().powi(2),
        [2.0, 5.0],
    ),
    panel(|v| 1.0 - 1.0 / (1.0 + (v / 3.0).powi(6)), [0.6, 5.5]),
];

/// CIE 15: the lightness of a share of white.
pub fn lightness(share: f64) -> f64 {
    match share {
        ..0.008856 => 903.3 * share,
        _ => 116.0 * share.cbrt() - 16.0,
    }
}

/// From the 18 codes of a table whose outermost channels have the greatest drive.
pub fn drives(codes: &[u16], panel: Panel) -> Drives {
    let mut drives = std::array::from_fn(|n| f64::from(codes[n] - codes[17 - n]) * STEP);
    if panel.ends[0] < panel.ends[1] {
        drives.reverse();
    }
    drives
}

impl Panel {
    /// In cd/m².
    pub fn light(self, drive: f64) -> f64 {
        300.0 * (0.001 + (self.response)(drive))
    }

    fn read(self, drive: f64, noise: f64, random: &mut SmallRng) -> f64 {
        self.light(drive) * (1.0 + noise * random.sample::<f64, _>(StandardNormal))
    }

    /// In steps of 50 mV, with noise as a share of each reading.
    pub fn sweep(self, noise: f64, random: &mut SmallRng) -> String {
        let drives = (0..=110).map(|step| f64::from(step) / 20.0);
        let rows = drives.map(|drive| format!("{drive},{}\n", self.read(drive, noise, random)));
        "volts,cd/m2\n".to_owned() + &rows.collect::<String>()
    }

    /// `count` greys at even steps.
    pub fn ramp(self, drives: &Drives, count: u16, noise: f64, random: &mut SmallRng) -> String {
        let greys = (0..count).map(|n| (256 * n / (count - 1)).min(255));
        let rows = greys.map(|grey| {
            let light = self.read(self.drive_of(grey, drives), noise, random);
            format!("{grey},{light}\n")
        });
        "grey,cd/m2\n".to_owned() + &rows.collect::<String>()
    }

    /// The table whose drive is a straight line from black to white.
    pub fn straight(self) -> Drives {
        let [black, white] = self.ends;
        let drive = |grey| black + (white - black) * f64::from(grey) / 255.0;
        GREYS.map(|grey| (drive(grey) / STEP / 2.0).round() * 2.0 * STEP)
    }

    pub fn drive_of(self, grey: u16, drives: &Drives) -> f64 {
        let next = GREYS.partition_point(|&tap| tap < grey).max(1);
        self.between(next, drives[next - 1], drives[next], grey)
    }

    fn between(self, next: usize, from: f64, to: f64, grey: u16) -> f64 {
        let share = f64::from(grey - GREYS[next - 1]) / f64::from(GREYS[next] - GREYS[next - 1]);
        let bow = [0.5, -0.5][next % 2] * self.unevenness * share * (1.0 - share);
        from + (to - from) * (share + bow)
    }

    /// In L*, from gamma 2.2 between the table's own black and white.
    fn error(self, drives: &Drives, grey: u16, drive: f64) -> f64 {
        let [black, white] = [drives[0], drives[8]].map(|drive| self.light(drive));
        let wanted = black + (white - black) * (f64::from(grey) / 255.0).powf(2.2);
        (lightness(self.light(drive) / white) - lightness(wanted / white)).abs()
    }

    pub fn worst(self, drives: &Drives) -> f64 {
        let errors = (0..=255).map(|grey| self.error(drives, grey, self.drive_of(grey, drives)));
        errors.fold(0.0, f64::max)
    }

    /// The least worst grey of all tables with this black and white, and each tap within 3 L*.
    pub fn best_possible(self, ends: &Drives) -> f64 {
        let (low, high) = (ends[0].min(ends[8]), ends[0].max(ends[8]));
        let mut reached = vec![(ends[0], 0.0_f64)];
        for next in 1..9 {
            let all = (0..).map(|code| low + f64::from(code) * STEP);
            let mut near: Vec<f64> = (all.take_while(|&drive| drive <= high))
                .filter(|&drive| self.error(ends, GREYS[next], drive) < 3.0)
                .collect();
            near = match next {
                8 => vec![ends[8]],
                _ => (near.iter().copied().step_by(near.len().div_ceil(50))).collect(),
            };
            let least_worst = |to: f64| {
                let ways = reached.iter().map(|&(from, worst)| {
                    let greys = (GREYS[next - 1]..=GREYS[next]).step_by(2);
                    let error = |grey| self.error(ends, grey, self.between(next, from, to, grey));
                    greys.map(error).fold(worst, f64::max)
                });
                (to, ways.fold(f64::MAX, f64::min))
            };
            reached = near.into_iter().map(least_worst).collect();
        }
        reached[0].1
    }
}

/// As a user would type it.
pub fn table_in_volts(drives: &Drives) -> String {
    let row = |(grey, drive): (&u16, &f64)| format!("{grey},{},{}\n", 8.0 + drive, 8.0 - drive);
    "grey,upper,lower\n".to_owned() + &GREYS.iter().zip(drives).map(row).collect::<String>()
}
