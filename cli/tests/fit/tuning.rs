//! Three rounds of `tune` with no history, from a table that is far off.

use rand::{SeedableRng, rngs::SmallRng};

use super::panels::{Drives, PANELS, Panel, drives, table_in_volts};
use super::*;

/// The table after three rounds from a straight one, and the last run. `None` if one was refused.
fn three_rounds(panel: Panel, greys: u16, noise: f64, seed: u64) -> Option<(Drives, Run)> {
    let mut random = SmallRng::seed_from_u64(seed);
    let mut round = |loaded: &Drives, table: &str| {
        let run = tune(panel.ramp(loaded, greys, noise, &mut random), table, "");
        (run.status != Some(2)).then(|| (drives(&run.codes(), panel), run))
    };
    let straight = panel.straight();
    let (first, run) = round(&straight, &table_in_volts(&straight))?;
    let (second, run) = round(&first, &run.stdout)?;
    round(&second, &run.stdout)
}

/// Each panel behind an even and an uneven ladder, with the least worst grey that its taps allow.
fn boards() -> Vec<(Panel, f64)> {
    let panels = PANELS.into_iter().flat_map(|mut panel| {
        [0.0, 0.4].map(|unevenness| {
            panel.unevenness = unevenness;
            panel
        })
    });
    let with_best = |panel: Panel| (panel, panel.best_possible(&panel.straight()));
    panels.map(with_best).collect()
}

#[test]
fn three_rounds_from_a_straight_table_end_within_0_4_of_the_best() {
    let boards = boards();
    let heading = [
        "noise",
        "units",
        "refused",
        "over 0.4 L\\* beyond the best possible table",
        "worst error beyond it",
    ];
    let mut rows = vec![heading.map(String::from).to_vec()];
    for (noise, runs) in [(0.0, 16), (0.003, 160), (0.01, 96), (0.03, 96), (0.1, 96)] {
        let excess = |seed: usize| {
            let (panel, best) = boards[seed % 8];
            let (straight, greys) = (panel.straight(), [17, 33][seed / 8 % 2]);
            assert!(panel.worst(&straight) > 20.0);
            let (tuned, _) = three_rounds(panel, greys, noise, seed as u64)?;
            assert_eq!([tuned[0], tuned[8]], [straight[0], straight[8]]);
            Some(panel.worst(&tuned) - best)
        };
        let excesses: Vec<f64> = (0..runs).filter_map(excess).collect();
        let over = excesses.iter().filter(|&&excess| excess > 0.4).count();
        let most = excesses.iter().copied().fold(0.0, f64::max);
        let refused = runs - excesses.len();
        assert!(noise > 0.01 || refused == 0, "{noise}: {refused}");
        // A reading that is three standard deviations off is 0.35 L* off at white.
        assert!(noise > 0.003 || over <= runs / 100, "{noise}: {over}");
        assert!(most <= 0.4 + 4.0 * noise * 116.0 / 3.0, "{noise}: {most}");
        let counts = [runs, refused, over].map(|count| count.to_string());
        rows.push(
            [
                &[percent(noise)],
                &counts[..],
                &[worst_of(most, excesses.len())],
            ]
            .concat(),
        );
    }
    manual::assert_table(ACCURACY_PAGE, "tune alone", &rows);
}

#[test]
fn the_summary_says_how_far_each_table_is_and_when_to_stop() {
    for panel in PANELS {
        let straight = panel.straight();
        let ramp = panel.ramp(&straight, 33, 0.0, &mut SmallRng::seed_from_u64(0));
        let first = tune(ramp, table_in_volts(&straight), "");
        assert!((first.figure("measured: ") - panel.worst(&straight)).abs() < 0.2);
        first.assert_says("next: load the new table");

        let (tuned, last) = three_rounds(panel, 33, 0.0, 0).unwrap();
        assert!((last.figure("expected: ") - panel.worst(&tuned)).abs() < 0.2);
        last.assert_says("done:");
    }
}
