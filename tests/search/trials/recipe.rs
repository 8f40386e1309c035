//! The manual's recipe, from the ADC's samples to the result. The panels take turns on the two chips.

use display_chips::Frequency;
use display_chips::el920x::{Search, SearchError};
use display_chips::el5625::VcomSearch;
use display_chips::flicker::{Error, Meter};
use rand::{RngExt, SeedableRng, rngs::SmallRng};

use super::light::{FULL_SCALE, Light};
use super::{
    AnySearch, CODES_OFF, Counts, MOST_REFUSED, MOST_WRONG, PANELS, SETTINGS_OFF, assert_manual,
    listed,
};
use crate::{code, setting};

const MAX_FLICKER: u32 = 50_000;

const RANGE_VOLTS: f64 = 1.6;

/// Each range spans those volts: on the datasheet's EL920x circuit, and between references of 1 V and 15 V.
const SETTINGS: [u8; 2] = [9, 77];
const VOLTS_PER_SETTING: f64 = -0.0235;
const CODES: [u16; 2] = [688, 922];
const VOLTS_PER_CODE: f64 = 14.0 / 2_048.0;

struct Unit {
    light: Light,
    /// Where the best VCOM is: 0 at the range's first position, and 1 at its last.
    best: f64,
    /// How many readings its search has taken.
    readings: u32,
}

/// Whether a trial makes the calls that guard against clipping, the range's ends and hum.
#[derive(Clone, Copy, PartialEq)]
enum Guards {
    With,
    Without,
}

/// Gives the result's distance from the best position, as a share of the distance that is allowed.
fn calibrate(
    unit: &mut Unit,
    is_el920x: bool,
    guards: Guards,
    random: &mut SmallRng,
) -> Result<Result<f64, SearchError>, Error> {
    let Unit {
        light,
        best,
        readings,
    } = unit;
    let [sample_rate, frame_rate] = [light.sample_hz(), light.frame_hz].map(Frequency::from_hz);
    let mut meter = Meter::new(sample_rate, frame_rate)?;
    let mut el920x = Search::new().with_max_flicker(MAX_FLICKER);
    let mut el5625 = VcomSearch::new().with_max_flicker(MAX_FLICKER);
    if guards == Guards::With {
        meter = meter.with_full_scale(FULL_SCALE);
        // The typical VCOM is in the middle of the range.
        let background = light.read_plain_picture(meter, RANGE_VOLTS * (0.5 - *best), random)?;
        el920x = el920x.refusing_ends().with_background(background);
        el5625 = el5625.refusing_ends().with_background(background);
    }
    let (search, [first, last], volts, allowed) = if is_el920x {
        let search = el920x
            .within(setting(SETTINGS[0]), setting(SETTINGS[1]))
            .unwrap();
        (
            AnySearch::El920x(search),
            SETTINGS.map(f64::from),
            VOLTS_PER_SETTING,
            SETTINGS_OFF,
        )
    } else {
        let search = el5625.within(code(CODES[0]), code(CODES[1])).unwrap();
        (
            AnySearch::El5625(search),
            CODES.map(f64::from),
            VOLTS_PER_CODE,
            CODES_OFF,
        )
    };
    let off = |at: u16| f64::from(at) - (first + *best * (last - first));
    let found = search.run(|at| {
        *readings += 1;
        light.read_pattern(meter, volts * off(at), random)
    })?;
    Ok(found.map(|at| off(at).abs() / allowed))
}

struct Case {
    name: &'static str,
    mild: &'static [f64],
    strong: &'static [f64],
    /// At this strength, the recipe must break the bound on wrong results if it has no guards.
    trap: Option<f64>,
    apply: fn(&mut Unit, f64, &mut SmallRng),
}

/// Also gives how many searches named the end beyond which the best VCOM lies.
fn count(case: &Case, strength: f64, guards: Guards) -> (Counts, u32) {
    let random = &mut SmallRng::seed_from_u64(29);
    let (mut counts, mut ends_named) = (Counts::default(), 0);
    for panel in 0..PANELS {
        let light = Light {
            frame_hz: 60,
            level: 0.15,
            pattern: 0.05_f64.powf(random.random()),
            hum: 0.0,
            mains_hz: 50.0,
            seconds: random.random_range(0.0..1_000.0),
        };
        let best = random.random_range(0.15..0.85);
        let mut unit = Unit {
            light,
            best,
            readings: 0,
        };
        (case.apply)(&mut unit, strength, random);
        match calibrate(&mut unit, panel % 2 == 0, guards, random) {
            Ok(Ok(off)) => counts.wrong += u32::from(off > 1.0),
            Ok(Err(end @ (SearchError::NearFirst | SearchError::NearLast))) => {
                counts.refused += 1;
                ends_named += u32::from((end == SearchError::NearFirst) == (unit.best < 0.5));
            }
            _ => counts.refused += 1,
        }
        counts.readings.push(unit.readings);
    }
    (counts, ends_named)
}

/// Up to 0.8 V beyond either end.
fn put_outside(unit: &mut Unit, pattern: f64, random: &mut SmallRng) {
    let beyond: f64 = random.random_range(-0.5..0.5);
    unit.best = if beyond < 0.0 { beyond } else { 1.0 + beyond };
    unit.light.pattern = pattern;
}

/// The mains is from 0.001 to 0.3 Hz off, so the hum's phase may hold for a whole search, or turn.
fn add_hum(unit: &mut Unit, percent: f64, random: &mut SmallRng) {
    let offset = 0.001 * 300_f64.powf(random.random());
    let sign = if random.random() { 1.0 } else { -1.0 };
    unit.light.mains_hz = [50.0, 60.0][random.random_range(0..2)] + sign * offset;
    unit.light.hum = percent / 100.0;
}

const OUTSIDE: Case = Case {
    name: "the best VCOM is outside the range: the pattern's share",
    mild: &[],
    strong: &[1.0, 0.02, 0.002],
    trap: Some(0.02),
    apply: put_outside,
};

const INSIDE: Case = Case {
    name: "the best VCOM is inside the range: the pattern's share",
    mild: &[1.0],
    strong: &[0.005, 0.0],
    trap: None,
    apply: |unit, pattern, _| unit.light.pattern = pattern,
};

const CASES: &[Case] = &[
    Case {
        name: "clipping: the pattern's light at the best VCOM, as a share of full scale",
        mild: &[0.2],
        strong: &[0.3, 0.45, 0.7, 1.0, 3.0],
        trap: Some(0.7),
        apply: |unit, level, _| unit.light.level = level,
    },
    OUTSIDE,
    INSIDE,
    Case {
        name: "hum at 100 or 120 frames a second, in per cent of the light",
        mild: &[0.1],
        strong: &[0.5, 2.0, 10.0, 50.0],
        trap: Some(2.0),
        apply: |unit, percent, random| {
            add_hum(unit, percent, random);
            unit.light.frame_hz = 2 * unit.light.mains_hz.round() as u32;
        },
    },
    Case {
        name: "hum at 60 frames a second",
        mild: &[2.0, 50.0],
        strong: &[],
        trap: None,
        apply: add_hum,
    },
];

#[test]
fn few_are_wrong_at_any_strength_and_few_are_refused_at_a_mild_one() {
    let row = |case: &Case| {
        let strengths = [case.mild, case.strong].concat();
        let (refused, wrong): (Vec<_>, Vec<_>) = (strengths.iter())
            .map(|strength| {
                let (counts, _) = count(case, *strength, Guards::With);
                let trial = format!("{}, at {strength}", case.name);
                counts.assert_bounds(&trial, case.mild.contains(strength));
                (counts.refused, counts.wrong)
            })
            .unzip();
        let unguarded = case.trap.map_or(String::new(), |trap| {
            let wrong = count(case, trap, Guards::Without).0.wrong;
            assert!(wrong > MOST_WRONG, "{} is no trap", case.name);
            format!("{wrong}, at {trap}")
        });
        [
            case.name.into(),
            listed(strengths),
            listed(refused),
            listed(wrong),
            unguarded,
        ]
    };
    let heading = [
        "case",
        "strengths",
        "refused",
        "wrong",
        "most wrong without the guards, and at which strength",
    ];
    assert_manual("vcom-recipe", heading, CASES.iter().map(row).collect());
}

#[test]
fn the_error_says_which_way_to_widen_the_range() {
    let (_, ends_named) = count(&OUTSIDE, 0.2, Guards::With);
    assert!(ends_named >= PANELS - MOST_REFUSED, "{ends_named}");
}

/// How many readings each search takes, on the EL920x and on the EL5625.
pub fn readings_with_pattern(strength: f64) -> [Vec<u32>; 2] {
    let (counts, _) = count(&INSIDE, strength, Guards::With);
    [0, 1].map(|chip| counts.readings[chip..].iter().step_by(2).copied().collect())
}
