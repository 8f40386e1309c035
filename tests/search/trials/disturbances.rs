//! Both searches with no options, under each disturbance from none to overwhelming.

use std::convert::Infallible;

use display_chips::el920x::Search;
use display_chips::el5625::VcomSearch;
use rand::{RngExt, SeedableRng, rngs::SmallRng};

use super::sensor::{Faults, NONE, sensor};
use super::{AnySearch, CODES_OFF, Counts, PANELS, SETTINGS_OFF, assert_manual, listed};
use crate::setting;

#[derive(Clone, Copy, Debug)]
enum Kind {
    El920x,
    /// Within 2 to 32 settings.
    El920xWithin,
    El5625,
}

fn count(kind: Kind, faults: Faults) -> Counts {
    let mut random = SmallRng::seed_from_u64(19);
    let mut counts = Counts::default();
    for _ in 0..PANELS {
        let (first, last) = match kind {
            Kind::El920x => (1, 128),
            Kind::El920xWithin => {
                let first = random.random_range(1..=97);
                (first, first + random.random_range(1..32))
            }
            Kind::El5625 => (0, 2_047),
        };
        let (search, per_step, most_readings) = if let Kind::El5625 = kind {
            (
                AnySearch::El5625(VcomSearch::new()),
                CODES_OFF / SETTINGS_OFF,
                192,
            )
        } else {
            let search = Search::new().within(setting(first as u8), setting(last as u8));
            (AnySearch::El920x(search.unwrap()), 1.0, 96)
        };
        let in_steps = |position: u16| f64::from(position) / per_step;
        let (low, high) = (in_steps(first), in_steps(last));
        let best = random.random_range(low - 8.0..high + 8.0);
        let start = random.random_range(low..high) - best;
        let (mut sensor, mut readings) = (sensor(faults, start, &mut random), 0);
        let Ok(found) = search.run(|position| {
            readings += 1;
            assert!(first <= position && position <= last && readings <= most_readings);
            Ok::<_, Infallible>(sensor(in_steps(position) - best))
        });
        let is_wrong = |at| (in_steps(at) - best.clamp(low, high)).abs() > SETTINGS_OFF;
        counts.wrong += u32::from(found.is_ok_and(is_wrong));
        counts.refused += u32::from(found.is_err());
        counts.readings.push(readings);
    }
    counts
}

struct Disturbance {
    name: &'static str,
    mild: &'static [f64],
    strong: &'static [f64],
    apply: fn(&mut Faults, f64),
}

const DISTURBANCES: &[Disturbance] = &[
    Disturbance {
        name: "noise, in steps",
        mild: &[0.0, 0.05, 0.15, 0.5],
        strong: &[1.0, 1.5, 2.8, 8.0, 1e3],
        apply: |faults, noise| faults.noise = noise,
    },
    Disturbance {
        name: "drift upwards, in steps for each reading",
        mild: &[0.03, 0.5],
        strong: &[1.7, 4.0, 100.0],
        apply: |faults, drift| faults.drift = drift,
    },
    Disturbance {
        name: "drift downwards",
        mild: &[0.03, 0.5],
        strong: &[1.7, 4.0, 100.0],
        apply: |faults, drift| faults.drift = -drift,
    },
    Disturbance {
        name: "lag: the share of the last VCOM that the panel keeps",
        mild: &[0.02, 0.08, 0.2],
        strong: &[0.3, 0.5, 0.9, 0.99],
        apply: |faults, lag| faults.lag = lag,
    },
    Disturbance {
        name: "a stale buffer: the share of a reading that comes from the last VCOM",
        mild: &[0.1],
        strong: &[0.4, 0.55, 0.7, 0.9, 1.0],
        apply: |faults, share| faults.stale = share,
    },
    Disturbance {
        name: "a stale buffer, with noise of 0.5",
        mild: &[0.1],
        strong: &[0.4, 0.55, 0.7, 0.9, 1.0],
        apply: |faults, share| (faults.stale, faults.noise) = (share, 0.5),
    },
    Disturbance {
        name: "the share of its light that a cold backlight lacks",
        mild: &[0.5],
        strong: &[1.0],
        apply: |faults, share| faults.warm_up = share,
    },
    Disturbance {
        name: "stored charge: the share of it that builds up in one reading",
        mild: &[0.005, 0.015, 0.02, 0.03, 0.07, 0.3, 1.0],
        strong: &[],
        apply: |faults, rate| faults.charge_rate = rate,
    },
    Disturbance {
        name: "charge, with a multiple of noise 0.5, drift 0.5, lag 0.2 and a cold backlight 0.5",
        mild: &[0.05, 0.5],
        strong: &[1.0, 2.0, 4.0],
        apply: |faults, strength| {
            faults.noise = 0.5 * strength;
            faults.drift = -0.5 * strength;
            faults.lag = 0.2 * strength;
            faults.warm_up = (0.5 * strength).min(1.0);
            faults.charge_rate = 0.03;
        },
    },
    Disturbance {
        name: "noise, on readings that stop rising 10 steps from the minimum",
        mild: &[],
        strong: &[0.5, 3.0],
        apply: |faults, noise| {
            (faults.shape, faults.noise) = (|off: f64| 2.0 + off.abs().min(10.0), noise);
        },
    },
    Disturbance {
        name: "noise, on a V with one side five times as steep",
        mild: &[0.5],
        strong: &[3.0],
        apply: |faults, noise| {
            (faults.shape, faults.noise) = (|off: f64| 2.0 + (5.0 * off).max(-off), noise);
        },
    },
    Disturbance {
        name: "noise, on a sensor that counts in units of 4 steps",
        mild: &[],
        strong: &[1.0, 3.0],
        apply: |faults, noise| (faults.counts_per_step, faults.noise) = (0.25, noise),
    },
    Disturbance {
        name: "noise, on readings that are stuck at zero below the minimum",
        mild: &[],
        strong: &[0.0, 0.5],
        apply: |faults, noise| (faults.shape, faults.noise) = (|off: f64| off, noise),
    },
    Disturbance {
        name: "noise, on readings that are stuck at zero above the minimum",
        mild: &[],
        strong: &[0.0],
        apply: |faults, noise| (faults.shape, faults.noise) = (|off: f64| -off, noise),
    },
];

#[test]
fn few_are_wrong_at_any_strength_and_few_are_refused_at_a_mild_one() {
    let row = |disturbance: &Disturbance| {
        let strengths = [disturbance.mild, disturbance.strong].concat();
        let mut most_wrong = 0;
        let [el920x, _, el5625] = [Kind::El920x, Kind::El920xWithin, Kind::El5625].map(|kind| {
            listed(strengths.iter().map(|strength| {
                let mut faults = NONE;
                (disturbance.apply)(&mut faults, *strength);
                let counts = count(kind, faults);
                let trial = format!("{kind:?}, {}, at {strength}", disturbance.name);
                counts.assert_bounds(&trial, disturbance.mild.contains(strength));
                most_wrong = most_wrong.max(counts.wrong);
                counts.refused
            }))
        });
        let name = disturbance.name.into();
        [
            name,
            listed(strengths),
            el920x,
            el5625,
            most_wrong.to_string(),
        ]
    };
    let heading = [
        "disturbance",
        "strengths",
        "refused, EL920x",
        "refused, EL5625",
        "most wrong",
    ];
    assert_manual(
        "vcom-disturbances",
        heading,
        DISTURBANCES.iter().map(row).collect(),
    );
}

/// How many readings each search takes, on the EL920x and on the EL5625.
pub fn readings_with_noise(noise: f64) -> [Vec<u32>; 2] {
    [Kind::El920x, Kind::El5625].map(|kind| count(kind, Faults { noise, ..NONE }).readings)
}
