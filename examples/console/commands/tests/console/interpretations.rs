//! `test` finds which way a chip goes where its datasheet is unclear.

use display_chips::sim::{self, Reading};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::bench::{Kind, Report, Wired};
use crate::manual::assert_table;

const EL920X: [Reading; 3] = [
    Reading::PulseIgnoredAfterEachEnable,
    Reading::ReloadOnDisable,
    Reading::MarginalPulseCounts,
];

fn subsets(all: &[Reading]) -> impl Iterator<Item = Vec<Reading>> {
    (0..1 << all.len()).map(|bits: u32| {
        let chosen = all
            .iter()
            .enumerate()
            .filter(|(bit, _)| bits >> bit & 1 == 1);
        chosen.map(|(_, &reading)| reading).collect()
    })
}

#[track_caller]
fn assert_answers(report: &Report, asked: &[Reading], followed: &[Reading]) {
    for reading in asked {
        let expected = Some(followed.contains(reading));
        assert_eq!(
            report.answer(*reading),
            expected,
            "{followed:?}: {}",
            report.0
        );
    }
}

#[test]
fn the_el920x_gives_its_three_answers_whatever_is_stored() {
    for followed in subsets(&EL920X) {
        for stored in [1, 32, 64, 96, 128] {
            let board = sim::Board::with_readings(&followed);
            let wired = Wired::el920x(&board, &sim::El920x::new(&board, stored));
            assert_answers(
                &wired.named("chip el920x").test("test vcom"),
                &EL920X,
                &followed,
            );
        }
    }
}

#[test]
fn the_mx82c171_gives_its_answer() {
    let asked = [Reading::AddressReadsAhead];
    for followed in subsets(&asked) {
        let report = Wired::new(Kind::Mx82c171, &followed)
            .named("chip mx82c171")
            .test("test");
        assert_answers(&report, &asked, &followed);
    }
}

#[test]
fn the_max6978_gives_its_two_answers_whichever_led_is_left_out() {
    let asked = [Reading::StatusOfNewPattern, Reading::WatchdogOnEachInput];
    for followed in subsets(&asked) {
        for (chips, chip, output) in [(1, 0, 0), (1, 0, 5), (3, 0, 6), (3, 2, 7)] {
            let board = sim::Board::with_readings(&followed);
            let chain = sim::Max6978::new(&board, chips);
            chain.set_open(chip, output, true);
            let report = Wired::max6978(&board, &chain)
                .named("chip max6978")
                .test("test out2");
            assert_answers(&report, &asked, &followed);
            board.assert_no_violations();
        }
    }
}

/// How many of the EL920x's answers are right, refused and wrong. `distortion` makes each run's ADC.
fn count_answers<D: FnMut(f64) -> f64 + 'static>(distortion: impl Fn(SmallRng) -> D) -> [u32; 3] {
    let mut counts = [0; 3];
    for (seed, followed) in (0..).zip(subsets(&EL920X).chain(subsets(&EL920X))) {
        let wired = Wired::new(Kind::El920x, &followed)
            .distorted(distortion(SmallRng::seed_from_u64(seed)));
        let report = wired.named("chip el920x").test("test vcom");
        for reading in EL920X {
            counts[match report.answer(reading) {
                Some(answer) if answer == followed.contains(&reading) => 0,
                None => 1,
                Some(_) => 2,
            }] += 1;
        }
    }
    counts
}

#[test]
fn a_poor_adc_gets_no_wrong_answer() {
    let mut rows = vec![
        ["disturbance", "right", "not tested", "wrong"]
            .map(String::from)
            .to_vec(),
    ];
    let mut note = |name: String, is_mild: bool, counts: [u32; 3]| {
        assert!(
            counts[2] == 0 && (counts[1] == 0 || !is_mild),
            "{name}: {counts:?}"
        );
        rows.push(
            [name]
                .into_iter()
                .chain(counts.map(|count| count.to_string()))
                .collect(),
        );
    };
    for millivolts in [0.0, 30.0, 300.0, 3_000.0] {
        let counts = count_answers(|mut random| {
            move |volts| volts + random.random_range(-1e-3..1e-3) * millivolts
        });
        note(
            format!("noise of ±{millivolts} mV on each sample"),
            millivolts <= 30.0,
            counts,
        );
    }
    for millivolts in [2.0, 20.0, 200.0] {
        let counts = count_answers(|mut random| {
            let (mut samples, mut offset) = (0, 0.0);
            move |volts| {
                if samples % 200 == 0 {
                    offset = random.random_range(-1e-3..1e-3) * millivolts;
                }
                samples += 1;
                volts + offset
            }
        });
        note(
            format!("an offset of ±{millivolts} mV that changes with each measurement"),
            millivolts <= 2.0,
            counts,
        );
    }
    for percent in [5.0, 50.0] {
        let counts = count_answers(|mut random| {
            let gain = 1.0 + random.random_range(-0.01..0.01) * percent;
            move |volts| volts * gain
        });
        note(
            format!("a gain error of ±{percent} %"),
            percent <= 5.0,
            counts,
        );
    }
    for millivolts in [10.0, 50.0, 500.0] {
        let counts = count_answers(|mut random| {
            let (step, phase): (f64, f64) = (millivolts / 1e3, random.random());
            move |volts| ((volts / step + phase).round() - phase) * step
        });
        note(
            format!("an ADC with steps of {millivolts} mV"),
            millivolts <= 10.0,
            counts,
        );
    }
    assert_table("../../../docs/accuracy.md", "console-answers", &rows);
}
