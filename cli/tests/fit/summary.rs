//! What `fit` says of panels that are not the usual kind, and that its advice works.

use super::panels::PANELS;
use super::*;

/// From 0 to 12 V, in steps of 100 mV.
fn sweep(light: impl Fn(f64) -> f64) -> String {
    let drives = (0..=120).map(|step| f64::from(step) / 10.0);
    let rows = drives.map(|drive| format!("{drive},{}\n", light(drive)));
    "volts,light\n".to_owned() + &rows.collect::<String>()
}

#[test]
fn the_summary_says_which_way_round_the_panel_was_taken() {
    best_fit(&clean(), "").assert_says("normally black: the reading rises");
    let inverted = rows(|v, t| format!("{v},{}", 1.1 - t));
    best_fit(&inverted, "").assert_says("normally white: the reading falls");
}

#[test]
fn the_summary_says_that_it_assumes_an_even_ladder() {
    best_fit(&clean(), "").assert_says("assume an even ladder");
}

#[test]
fn a_ripple_at_white_costs_no_contrast() {
    let panel = PANELS[0];
    let measured = panel.light(0.0) / panel.light(5.5);
    for ripple in [0.0, 0.01] {
        let light = |v: f64| panel.light(v) * (1.0 + ripple * (40.0 * v.min(1.2)).sin());
        let run = best_fit(&sweep(light), "--to 5.5");
        let kept = run.figure("contrast: ") / measured;
        assert!((0.97..1.02).contains(&kept), "{}", run.stderr);
    }
}

#[test]
fn a_grey_ramp_is_sent_to_tune() {
    let ramp = |step: f64| rows(|v, t| format!("{},{t}", v * 8.0 * step));
    for file in [format!("Gray,Lv\n{}", ramp(1.0)), ramp(255.0 / 48.0)] {
        best_fit(&file, "").assert_refused("display-chips tune");
    }
}

#[test]
fn a_tail_past_the_references_names_the_drive_that_fits() {
    let tail = sweep(|v| 1.0 / (1.0 + (v / 3.0).powi(3)));
    best_fit(&tail, "").assert_refused("Give --to 7 ");
    assert_eq!(best_fit(&tail, "--to 7").codes()[17], 0);
}

#[test]
fn fringes_are_named_and_a_stretch_is_chosen() {
    let wave = |v: f64| (v * std::f64::consts::PI / 6.0).sin().powi(2);
    let fringes = sweep(|v| 0.01 + v / 1e3 + wave(v) / (1.0 + v / 1e3));
    let whole = best_fit(&fringes, "");
    whole.assert_refused("the light turns back at 3 V, 6 V, 9 V");
    whole.assert_refused("--from 0 --to 3 ");
    best_fit(&fringes, "--from 0 --to 3").assert_says("normally black");
    best_fit(&fringes, "--from 3 --to 6").assert_says("fitted from 3 V to 6 V\nnormally white");
    best_fit(&fringes, "--from 6 --to 3").assert_refused("under two readings");
}

#[test]
fn a_turn_outside_the_stretch_that_was_used_is_named() {
    let peak = sweep(|v| 0.01 + (v.min(4.5) * std::f64::consts::PI / 6.0).sin().powi(2));
    best_fit(&peak, "").assert_says("the light turns back at 3 V");
}
