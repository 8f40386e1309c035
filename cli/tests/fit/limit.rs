//! `tune --limit`: no unit passes that is not within it, whatever its sensor.

use super::ramps::{RELEASED_TABLE, ramp_rows};
use super::rounds::Station;
use super::units::noisy;
use super::*;

/// `tune` ends by itself well before this.
const MOST_ROUNDS: usize = 15;

#[test]
fn the_status_is_3_until_a_table_was_measured_within_the_limit() {
    let mut station = Station::new(0);
    assert!(station.worst() > 1.5);
    assert_eq!(station.round(|light| light, "--limit 1.5").status, Some(3));
    let loaded = station.table.clone();
    let second = station.round(|light| light, "--limit 1.5");
    assert_eq!((second.status, second.stdout), (Some(0), loaded));
    assert!(station.worst() <= 1.5);
    tune("", "", "--limit 0").assert_refused("--limit");
}

#[test]
fn a_unit_that_cannot_reach_the_limit_gets_1_and_without_one_a_remark() {
    // Five taps on an even ladder.
    let mut station = Station::new(7);
    assert!(station.unit.best_possible() > 3.0);
    let last = station.rounds(MOST_ROUNDS, |light| light, "--limit 1.5");
    assert_eq!(last.status, Some(1), "{}", last.stderr);
    station
        .round(|light| light, "")
        .assert_says("L*, is visible");
}

#[test]
fn a_flat_end_is_never_silent_and_never_passes() {
    for (floor, ceiling, words) in [
        (0.0, 165.0, "flat from grey 240 to white"),
        (1.0, 300.0, "flat from black to grey 15"),
    ] {
        for seed in 0..10 {
            let sensor = std::cell::RefCell::new(noisy(0.003, seed));
            let light =
                |grey: f64| f64::clamp(0.2 + 200.0 * (grey / 255.0).powf(2.2), floor, ceiling);
            let ramp = ramp_rows("grey,Y", |grey, _| {
                format!("{grey},{}", sensor.borrow_mut()(light(grey)))
            });
            tune(&ramp, RELEASED_TABLE, "").assert_says(words);
            assert_ne!(tune(&ramp, RELEASED_TABLE, "--limit 50").status, Some(0));
        }
    }
}

#[test]
fn a_ramp_of_few_greys_never_passes() {
    for (step, status) in [(15, 0), (51, 1)] {
        let light = |grey: u8| 0.2 + 199.8 * (f64::from(grey) / 255.0).powf(2.2);
        let rows = (0..=255)
            .step_by(step)
            .map(|grey| format!("{grey},{}\n", light(grey)));
        let run = tune(
            rows.collect::<String>(),
            "grey,upper,lower\n0,9,7\n255,13,3",
            "--limit 3",
        );
        assert_eq!(run.status, Some(status), "{}", run.stderr);
    }
}

#[test]
fn a_clip_that_tuning_has_hidden_shows_in_the_response() {
    // Vertically aligned, with 70 % of its white as the sensor's ceiling.
    let mut station = Station::new(110);
    station.rounds(MOST_ROUNDS, |light| light.min(210.0), "");
    let ramp = station.unit.ramp(&station.drives, |light| light.min(210.0));
    let alone = tune(ramp, &station.table, "--limit 50");
    assert!(
        alone.status != Some(0) && alone.stderr.contains("If the sensor clips"),
        "{}",
        alone.stderr
    );
}

#[test]
fn rounds_with_a_coarse_sensor_end_and_name_its_resolution() {
    for number in 0..18 {
        let unit = Station::new(number).unit;
        for (step, name) in [(1.0, "resolution of 1,"), (0.83, "resolution of 0.83,")] {
            let sensor = |light: f64| (light / 3.0 / step).round() * step;
            let mut table = unit.makers_table();
            let mut drives = unit.makers_drives.clone();
            let is_done = |_| {
                let run = tune(unit.ramp(&drives, sensor), &table, "");
                run.assert_says(name);
                (drives, table) = (unit.drives(&run.codes()), run.stdout);
                run.stderr.contains("done:")
            };
            assert!((0..6).any(is_done), "unit {number}");
        }
    }
}

#[test]
fn a_black_that_changes_between_rounds_never_passes() {
    // 0.3 cd/m² of stray light adds 0.9 L* to black, and 0.6 adds 1.8.
    for (stray_light, status) in [(0.0, 0), (0.3, 0), (0.6, 1), (3.0, 1)] {
        let mut station = Station::new(0);
        station.round(|light| light + stray_light, "--limit 1.5");
        let last = station.rounds(MOST_ROUNDS, |light| light, "--limit 1.5");
        assert_eq!(last.status, Some(status), "{}", last.stderr);
        assert_eq!(last.stderr.contains("black has changed"), status == 1);
    }
}

/// The manual's check of the pattern: does black or white move under a table for gamma 1?
fn ends_move(station: &Station) -> bool {
    let (unit, before) = (&station.unit, &station.drives);
    let bright = tune(
        unit.ramp(before, |light| light),
        &station.table,
        "--gamma 1",
    );
    let after = unit.drives(&bright.codes());
    let moves = |grey| (unit.shown(grey, &after) / unit.shown(grey, before) - 1.0).abs() > 0.01;
    moves(0) || moves(unit.white())
}

#[test]
fn video_levels_can_pass_but_not_the_manuals_check() {
    const COUNT: usize = 36;
    let heading = [
        "pattern",
        "units",
        "found by the check",
        "passed",
        "passed, but over 3 L\\*",
    ];
    let mut rows = vec![heading.map(String::from).to_vec()];
    for (name, has_video_levels) in [("full range", false), ("video levels", true)] {
        let (mut found, mut passed, mut wrong) = (0, 0, 0);
        for number in 0..COUNT {
            let mut station = Station::new(number);
            station.unit.measures_all_listed = true;
            station.unit.has_video_levels = has_video_levels;
            let is_found = ends_move(&station);
            let last = station.rounds(MOST_ROUNDS, noisy(0.003, number), "--limit 2");
            let is_wrong = last.status == Some(0) && station.worst() > 3.0;
            assert!(is_found || !is_wrong, "{name}: unit {number}");
            found += usize::from(is_found);
            passed += usize::from(last.status == Some(0));
            wrong += usize::from(is_wrong);
        }
        assert!(has_video_levels || found == 0);
        assert!(wrong <= COUNT / 10, "{name}: {wrong}");
        let counts = [COUNT, found, passed, wrong].map(|count| count.to_string());
        rows.push([&[name.to_owned()], &counts[..]].concat());
    }
    manual::assert_table(ACCURACY_PAGE, "video levels", &rows);
}

#[test]
fn no_sensor_lets_a_bad_unit_pass() {
    const COUNT: usize = 36;
    const LIMIT: f64 = 2.0;
    // Noise, the most cd/m² that the sensor reads, and its step in cd/m². White has 300.
    let sensors = [
        ("noise of 0.3 %", 0.003, f64::MAX, 1e-6),
        ("noise of 1 %", 0.01, f64::MAX, 1e-6),
        ("noise of 3 %", 0.03, f64::MAX, 1e-6),
        ("clips at 95 % of white", 0.003, 285.0, 1e-6),
        ("clips at 85 % of white", 0.003, 255.0, 1e-6),
        ("clips at 70 % of white", 0.003, 210.0, 1e-6),
        ("clips at 30 % of white", 0.003, 90.0, 1e-6),
        ("1,000 steps to white", 0.003, f64::MAX, 0.3),
        ("100 steps to white", 0.003, f64::MAX, 3.0),
    ];
    let heading = [
        "sensor",
        "units",
        "passed",
        "failed",
        "refused",
        "passed, but over 3 L\\*",
    ];
    let mut rows = vec![heading.map(String::from).to_vec()];
    for (name, noise, ceiling, step) in sensors {
        let (mut statuses, mut wrong, mut good_units_failed) = ([0; 3], 0, 0);
        for number in 0..COUNT {
            let (mut station, mut noisy) = (Station::new(number), noisy(noise, number));
            station.unit.measures_all_listed = true;
            let sensor = |light: f64| (noisy(light.min(ceiling)) / step).round() * step;
            let Run { status, stderr, .. } =
                station.rounds(MOST_ROUNDS, sensor, &format!("--limit {LIMIT}"));
            statuses[status.unwrap() as usize] += 1;
            wrong += usize::from(status == Some(0) && station.worst() > LIMIT + 1.0);
            // A clip above the brightest grey before white cannot be seen. It hides 2 L*.
            let unseen = if ceiling == 285.0 { 2.0 } else { 0.0 };
            assert!(
                status != Some(0) || station.worst() <= LIMIT + 1.0 + unseen,
                "{name}: unit {number}"
            );
            let is_sound = noise <= 0.01 && ceiling == f64::MAX && step < 1.0;
            assert!(
                !is_sound
                    || !["as if the pattern", "black has changed"]
                        .iter()
                        .any(|doubt| stderr.contains(doubt)),
                "{name}: unit {number}"
            );
            let should_pass = is_sound && station.unit.best_possible() < LIMIT / 2.0;
            good_units_failed += usize::from(should_pass && status != Some(0));
        }
        assert!(
            good_units_failed <= COUNT / 20,
            "{name}: {good_units_failed}"
        );
        let counts = [COUNT, statuses[0], statuses[1], statuses[2], wrong];
        rows.push(
            [
                &[name.to_owned()],
                &counts.map(|count| count.to_string())[..],
            ]
            .concat(),
        );
    }
    manual::assert_table(ACCURACY_PAGE, "limit", &rows);
}
