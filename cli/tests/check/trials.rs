//! Every limit of every chip, from well inside to well outside, at many rates and in each format.

use std::collections::BTreeMap;

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::analyser::{Format, Sampled};
use crate::limits::{FAMILIES, Family};
use crate::manual::assert_table;
use crate::sessions::SESSIONS;
use crate::traffic::Traffic;
use crate::{Run, check};

/// How many samples a time is above its limit, and the row of the table.
const MARGINS: [(&[f64], &str); 4] = [
    (&[2.0, 3.0, 8.0], "legal"),
    (&[0.0, 0.0, 0.5, 1.0], "legal"),
    (&[-0.1, -0.5, -1.0, -1.5], "illegal by under 2 samples"),
    (&[-2.0, -2.0, -3.0, -8.0], "illegal by 2 samples or more"),
];
const STATED: &str = "rate stated";
const COARSE: &str = "legal, with times under 2 samples";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Outcome {
    Pass,
    /// The limit's rule is listed as not judged.
    PassUnjudged,
    NotChecked,
    Fail,
}

impl Outcome {
    fn of(run: &Run, rule: &str) -> Self {
        match run.status {
            0 if run.out.contains(&format!("\n  {rule}, ")) => Self::PassUnjudged,
            0 => Self::Pass,
            1 => Self::Fail,
            _ => {
                assert!(run.out.contains("\nNOT CHECKED: "), "{}", run.error);
                Self::NotChecked
            }
        }
    }
}

/// How well a format shows the times.
fn kind(format: Format) -> &'static str {
    match format {
        Format::VcdWithoutRate | Format::CsvWithoutRate => "no rate stated",
        Format::RoundedCsv => "times cut to 4 digits",
        _ => STATED,
    }
}

/// `samples` is how many the time under test lasts, and how many the other pulses do.
fn allowed(format: Format, margin: f64, samples: [f64; 2]) -> &'static [Outcome] {
    use Outcome::{Fail, NotChecked, Pass, PassUnjudged};
    let [is_time_shown, is_easy_shown] = samples.map(|samples| samples >= 2.0);
    let shows_all = kind(format) == STATED;
    match margin {
        0.0.. if is_time_shown && is_easy_shown && shows_all => &[Pass, PassUnjudged],
        2.0.. if is_easy_shown && format != Format::RoundedCsv => &[Pass, PassUnjudged],
        0.0.. => &[Pass, PassUnjudged, NotChecked],
        ..=-2.0 if shows_all && is_easy_shown => &[Fail],
        // Four digits can round a time that is too short up to its limit.
        ..=-2.0 if format != Format::RoundedCsv => &[Fail, NotChecked],
        _ => &[Fail, PassUnjudged, NotChecked],
    }
}

/// The outcome of one capture, and whether it has times of under two samples. There is none if no
/// rate can show a time so far outside the limit.
fn try_one(
    family: &Family,
    limit: usize,
    format: Format,
    margin: f64,
    random: &mut SmallRng,
) -> Option<(Outcome, bool)> {
    let (name, rule, least_ns) = family.limits[limit];
    let value = |khz: u64| least_ns as f64 + margin * 1e6 / khz as f64;
    // A pulse under one sample can leave no trace.
    let pulses = if name.ends_with("period") { 2 } else { 1 };
    let shows = |khz: u64| {
        let (ns, sample_ns) = (value(khz).floor(), 1_000_000_u64.div_ceil(khz));
        // The EL920x has a second limit: a pulse that is under 20 µs behind the filter is legal.
        let shortest_ns = if name == "pulse" {
            24_056 + 2 * sample_ns
        } else {
            pulses * sample_ns
        };
        ns >= shortest_ns as f64 && family.easy_ns >= sample_ns
    };
    let rates: Vec<_> = family
        .rates_khz
        .iter()
        .filter(|khz| margin >= 0.0 || shows(**khz))
        .collect();
    let khz = **rates.choose(random)?;
    let ns = if margin < 0.0 {
        value(khz).floor()
    } else {
        value(khz).ceil()
    } as u64;
    let waveform = (family.traffic)(Traffic::new((name, ns), family.easy_ns, random));
    let file = Sampled::new(&waveform, khz * 1_000, random.random()).save(format);
    let options = family.options.choose(random)?;
    let run = check(file, options);
    let outcome = Outcome::of(&run, rule);
    let samples = [ns, family.easy_ns].map(|ns| (ns * khz) as f64 / 1e6);
    // Times are rounded to 1 ns, which at the highest rates can hide a sample at each end.
    let is_blurred = khz > 500_000 && 1_000_000 % khz != 0;
    let margin = match margin {
        ..0.0 if is_blurred => (margin + 2.0).min(-0.1),
        _ => margin,
    };
    assert!(
        allowed(format, margin, samples).contains(&outcome),
        "{outcome:?} for {options}: {name} of {ns} ns at {khz} kHz as {format:?}\n{}",
        run.out
    );
    Some((outcome, samples.iter().any(|&samples| samples < 2.0)))
}

#[test]
fn no_legal_capture_fails_and_no_illegal_one_passes_as_judged() {
    let mut random = SmallRng::seed_from_u64(1);
    let mut table = BTreeMap::<_, [u32; 4]>::new();
    let limits = FAMILIES
        .iter()
        .flat_map(|family| (0..family.limits.len()).map(move |limit| (family, limit)));
    for (family, limit) in limits {
        for format in Format::ALL {
            for (margins, title) in MARGINS {
                let margin = *margins.choose(&mut random).unwrap();
                let Some((outcome, is_coarse)) =
                    try_one(family, limit, format, margin, &mut random)
                else {
                    continue;
                };
                let title = if is_coarse && margin >= 0.0 {
                    COARSE
                } else {
                    title
                };
                table.entry((kind(format), title)).or_default()[outcome as usize] += 1;
            }
        }
    }
    let heading = [
        "file",
        "traffic",
        "PASS",
        "PASS, with the rule not judged",
        "NOT CHECKED",
        "FAIL",
    ];
    let mut rows = vec![heading.map(String::from).to_vec()];
    for ((file, traffic), counts) in table {
        let titles = [file, traffic].map(String::from).into_iter();
        rows.push(
            titles
                .chain(counts.map(|count| count.to_string()))
                .collect(),
        );
    }
    assert_table("../docs/accuracy.md", "capture trials", &rows);
}

#[test]
fn the_drivers_never_fail_however_slowly_they_are_sampled() {
    let mut random = SmallRng::seed_from_u64(1);
    for session in &SESSIONS {
        let waveform = session.waveform();
        for _ in 0..20 {
            let period_ns = session.coarsest_ns as f64 * 200_f64.powf(random.random());
            let sampled = Sampled::new(&waveform, (1e9 / period_ns) as u64, random.random());
            let format = *[Format::Vcd, Format::CsvWithoutRate]
                .choose(&mut random)
                .unwrap();
            let run = check(
                sampled.save(format),
                &format!("{} --quiet", session.options),
            );
            assert_ne!(run.status, 1, "{}", run.out);
        }
    }
}
