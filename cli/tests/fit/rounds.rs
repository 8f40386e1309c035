//! Trials of `tune --history` on synthetic units, from their makers' tables.

use std::path::PathBuf;

use super::units::{Unit, noisy};
use super::*;

/// One unit on the production line.
pub struct Station {
    pub unit: Unit,
    pub table: String,
    pub drives: Vec<f64>,
    pub history: PathBuf,
    _folder: TempDir,
}

impl Station {
    pub fn new(number: usize) -> Self {
        let (unit, folder) = (Unit::numbered(number), tempfile::tempdir().unwrap());
        Self {
            table: unit.makers_table(),
            drives: unit.makers_drives.clone(),
            history: folder.path().join("history"),
            unit,
            _folder: folder,
        }
    }

    pub fn tune(&self, ramp: &str, options: &str) -> Run {
        tune(
            ramp,
            &self.table,
            &format!("--history {} {options}", self.history.display()),
        )
    }

    /// Measures, tunes, and loads the table that was printed, if any.
    pub fn round(&mut self, sensor: impl FnMut(f64) -> f64, options: &str) -> Run {
        let run = self.tune(&self.unit.ramp(&self.drives, sensor), options);
        if run.status != Some(2) {
            (self.drives, self.table) = (self.unit.drives(&run.codes()), run.stdout.clone());
        }
        run
    }

    /// The last of up to `most` rounds.
    pub fn rounds(
        &mut self,
        most: usize,
        mut sensor: impl FnMut(f64) -> f64,
        options: &str,
    ) -> Run {
        let mut run = self.round(&mut sensor, options);
        for _ in 1..most {
            if run.stderr.contains("next:") {
                run = self.round(&mut sensor, options);
            }
        }
        run
    }

    pub fn worst(&self) -> f64 {
        self.unit.worst(&self.drives)
    }
}

#[test]
fn six_rounds_bring_95_units_of_100_to_their_best_table() {
    let heading = [
        "noise",
        "units",
        "near their best",
        "refused",
        "farther",
        "worse than they began",
    ];
    let mut rows = vec![heading.map(String::from).to_vec()];
    for (noise, count) in [(0.0, 42), (0.003, 126), (0.01, 42), (0.03, 42), (0.1, 42)] {
        let (mut near, mut refused, mut worse) = (0, 0, 0);
        for number in 0..count {
            let mut station = Station::new(number);
            let start = station.worst();
            let last = station.rounds(6, noisy(noise, number), "");
            if last.status == Some(2) {
                assert!(noise > 0.01, "{noise}: unit {number}: {}", last.stderr);
                refused += 1;
                continue;
            }
            let (end, best) = (station.worst(), station.unit.best_possible());
            near += usize::from(end <= best + f64::max(1.0, best / 10.0));
            worse += usize::from(end > start + 0.5);
            // One standard deviation of noise is this many L* at white.
            assert!(
                end <= start + f64::max(0.5, 4.0 * noise * 116.0 / 3.0),
                "{noise}: unit {number}"
            );
        }
        assert!(
            noise > 0.003 || near * 100 >= count * 95 && worse == 0,
            "{noise}: {near}"
        );
        let counts = [count, near, refused, count - near - refused, worse];
        rows.push(
            [
                &[percent(noise)],
                &counts.map(|count| count.to_string())[..],
            ]
            .concat(),
        );
    }
    manual::assert_table(ACCURACY_PAGE, "tune with a history", &rows);
}

#[test]
fn the_table_at_done_is_the_best_that_was_measured() {
    let mut station = Station::new(2);
    let best = station.rounds(6, |light| light, "");
    best.assert_says("done:");
    station.drives[3] += 0.1;
    station.unit.makers_drives = station.drives.clone();
    station.table = station.unit.makers_table();
    let after_a_worse_one = station.round(|light| light, "");
    after_a_worse_one.assert_says("load the one that is printed");
    assert_eq!(after_a_worse_one.stdout, best.stdout);
}

#[test]
fn with_no_history_a_table_within_half_an_l_star_is_left_alone() {
    for number in (0..126).filter(|number| number / 6 % 3 == 0) {
        let mut unit = Unit::numbered(number);
        unit.threshold = 1.0;
        if unit.worst(&unit.makers_drives) <= 0.5 {
            let run = tune(
                unit.ramp(&unit.makers_drives, |light| light),
                unit.makers_table(),
                "",
            );
            run.assert_says("done:");
            assert_eq!(run.codes(), table(unit.makers_table(), "").codes());
        }
    }
}

#[test]
fn a_step_that_overshoots_is_not_taken_for_another_unit() {
    // A sharp threshold, 4 % low, behind five taps: the first step doubles the error.
    let mut station = Station::new(399);
    station
        .rounds(6, noisy(0.003, 399), "")
        .assert_says("done:");
    assert!(station.worst() < station.unit.best_possible() + 1.0);
}
