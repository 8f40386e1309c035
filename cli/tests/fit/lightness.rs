//! `fit`'s table on the true panel, as noise grows.

use rand::{SeedableRng, rngs::SmallRng};

use super::panels::{PANELS, Panel, drives};
use super::*;

struct Outcome {
    /// In L*, on the true panel.
    worst: f64,
    /// In L*, as the summary has it.
    reported: f64,
    /// As a share of the brightest light in the sweep.
    white: f64,
}

fn outcome(panel: Panel, noise: f64, seed: u64, options: &str) -> Option<Outcome> {
    let sweep = panel.sweep(noise, &mut SmallRng::seed_from_u64(seed));
    let run = Some(best_fit(&sweep, options)).filter(|run| run.status != Some(2))?;
    let drives = drives(&run.codes(), panel);
    let lights = (0..=110).map(|step| panel.light(f64::from(step) / 20.0));
    Some(Outcome {
        worst: panel.worst(&drives),
        reported: run.figure("worst grey: "),
        white: panel.light(drives[8]) / lights.fold(0.0, f64::max),
    })
}

#[test]
fn a_clean_sweep_gives_the_best_table_for_2_percent_of_white() {
    for panel in PANELS {
        let best = outcome(panel, 0.0, 0, "").unwrap();
        let exact = outcome(panel, 0.0, 0, "--exact-taps").unwrap();
        assert!(best.worst <= 1.5 && best.worst < 0.7 * exact.worst);
        assert!((best.reported - best.worst).abs() < 0.1);
        assert!(best.white >= 0.98, "{}", best.white);
    }
}

#[test]
fn noise_up_to_0_3_percent_leaves_every_grey_within_1_5() {
    const RUNS: usize = 80;
    let heading = ["noise", "sweeps", "refused", "over 1.5 L\\*", "worst grey"];
    let mut rows = vec![heading.map(String::from).to_vec()];
    for noise in [0.001, 0.003, 0.01, 0.03, 0.1, 0.3] {
        let runs = (0..RUNS).map(|seed| outcome(PANELS[seed % 4], noise, seed as u64, ""));
        let tables: Vec<Outcome> = runs.flatten().collect();
        let most = |of: fn(&Outcome) -> f64| tables.iter().map(of).fold(0.0, f64::max);
        let (worst, lost) = (most(|table| table.worst), most(|table| 1.0 - table.white));
        let over = tables.iter().filter(|table| table.worst > 1.5).count();
        let refused = RUNS - tables.len();
        assert!(noise > 0.01 || refused == 0, "{noise}: {refused}");
        assert!(noise > 0.003 || over == 0, "{noise}: {over}");
        // White is chosen by two readings, whose difference may be three standard deviations off.
        assert!(
            lost <= 0.02 + 3.0 * std::f64::consts::SQRT_2 * noise,
            "{noise}: {lost}"
        );
        // One standard deviation of noise is this many L* at white.
        assert!(worst <= 1.5 + 4.0 * noise * 116.0 / 3.0, "{noise}: {worst}");
        let counts = [RUNS, refused, over].map(|count| count.to_string());
        rows.push(
            [
                &[percent(noise)],
                &counts[..],
                &[worst_of(worst, tables.len())],
            ]
            .concat(),
        );
    }
    manual::assert_table(ACCURACY_PAGE, "fit", &rows);
}
