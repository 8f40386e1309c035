//! What `fit` prints and draws, under each option.

use super::*;

mod pasted {
    include!("pasted.rs");
}

#[test]
fn the_listing_compiles_to_the_calculated_codes() {
    assert_eq!(fit(clean(), "").stdout, include_str!("pasted.rs"));
    let codes = pasted::GAMMA_TABLE.map(|code| code.get());
    assert_eq!(codes[..], default_codes());
}

#[test]
fn the_worst_error_is_that_of_straight_lines_between_the_taps() {
    // With two taps the ramp is linear in the grey, and x − x² peaks at a quarter.
    let run = fit(clean(), "--taps 0,255 --gamma 2");
    let (_, worst) = run.stderr.split_once("worst error: ").unwrap();
    let (percent, grey) = worst.split_once(" % of full scale, at grey ").unwrap();
    assert!(
        (percent.parse::<f64>().unwrap() - 25.0).abs() < 0.1,
        "{worst}"
    );
    assert!(matches!(grey.trim(), "127" | "128"), "{worst}");
}

#[test]
fn the_chip_and_the_gamma_change_the_codes() {
    let options = "--chip EL5525 --refl 1000mV --refh 15V --center 8 --gamma 1.8";
    let run = fit_named("sweep.csv", clean(), options);
    assert_eq!(run.codes(), ramp_codes(&taps(&GREYS, 255.0), 1.8, 1024.0));
    assert!(run.stdout.contains("[display_chips::el5525::Code; 18]"));
}

#[test]
fn the_default_taps_follow_the_depth() {
    let six = taps(&[0, 4, 8, 16, 32, 48, 56, 60, 63], 63.0);
    assert_eq!(
        fit(clean(), "--bits 6").codes(),
        ramp_codes(&six, 2.2, 2048.0)
    );
    let ten = taps(&[0, 64, 128, 256, 512, 768, 896, 960, 1023], 1023.0);
    assert_eq!(
        fit(clean(), "--bits 10").codes(),
        ramp_codes(&ten, 2.2, 2048.0)
    );
}

#[test]
fn fewer_taps_with_a_centre_each_leave_spare_channels() {
    let options = "--chip el5625 --refl 1 --refh 15 --taps 0,51,255 --centre 8,7.95,7.9";
    let run = fit_named("sweep.csv", clean(), options);
    let expected = ramp_codes(&[(0.0, 8.0), (0.2, 7.95), (1.0, 7.9)], 2.2, 2048.0);
    assert_eq!(run.codes()[..6], expected);
    assert_eq!(run.stdout.matches("spare").count(), 12);
}

#[test]
fn options_that_cannot_work_are_refused() {
    fit(clean(), "--taps 0,128,64").assert_refused("64 does not fit");
    fit(clean(), "--taps 0,255 --bits 6").assert_refused("up to 63");
    fit(clean(), "--gamma 22").assert_refused("--gamma");
    fit(clean(), "--centre 7").assert_refused("centre");
    fit(clean(), "--plot sweep.csv").assert_refused("must end in .svg");
    fit(clean(), "--plot missing/fit.svg").assert_refused("missing/fit.svg");
    let with = |board| fit_named("sweep.csv", clean(), board);
    with("--chip el5625 --refl 15 --refh 1 --centre 8").assert_refused("REFL is not below REFH");
    with("--chip el5625 --refl 4 --refh 12 --centre 8").assert_refused("widen --refl and --refh");
}

#[test]
fn the_plot_has_every_point_and_keeps_the_files_name_as_text() {
    let run = fit_named("a&b 'c'.csv", clean(), &format!("{BOARD} --plot fit.svg"));
    assert_eq!(run.codes(), default_codes());
    let svg = std::fs::read_to_string(run.folder.path().join("fit.svg")).unwrap();
    assert!(svg.contains("a&amp;b &apos;c&apos;.csv"));
    let (points, taps, legends) = (ramp().count(), 9, 2);
    assert_eq!(svg.matches("<circle").count(), 2 * points + taps + legends);
    let logarithmic = "the same, on a logarithmic scale";
    for label in ["measured", "fit", "target", "error in L*", logarithmic] {
        assert!(svg.lines().any(|line| line == label), "{label}");
    }
}
