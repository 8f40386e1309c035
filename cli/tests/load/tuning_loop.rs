//! The manual's script, from a straight table to a record, on a synthetic panel.

use std::fs;

use display_chips::{Voltage, el5625, sim};

use crate::desk::{Desk, Run, TAPS, pico};
use crate::rig::send;

const SCRIPT: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/../examples/console/tuning-loop.sh"
);
const LIMIT: f64 = 1.5;

/// The light at a drive in volts.
type Panel = fn(f64) -> f64;

/// Normally black, with a contrast of about 1,000 to 1.
fn smooth_panel(drive: f64) -> f64 {
    0.3 + 300.0 * (1.0 - (-((drive - 1.3).max(0.0) / 2.6).powf(2.5)).exp())
}

/// The light at each grey, behind a column driver with even resistors.
fn ramp(chip: &sim::El5625, panel: Panel) -> Vec<f64> {
    let volts = chip.output_volts(0).map(Option::unwrap);
    let drive = |tap: usize| (volts[7 - tap] - volts[8 + tap]) / 2.0;
    let light = |grey: u16| {
        let above = TAPS.iter().position(|&tap| tap >= grey).unwrap().max(1);
        let share = f64::from(grey - TAPS[above - 1]) / f64::from(TAPS[above] - TAPS[above - 1]);
        panel(drive(above - 1) + share * (drive(above) - drive(above - 1)))
    };
    (0..=255).map(light).collect()
}

/// In CIE L*, from gamma 2.2 between the panel's own black and white.
fn worst_error(ramp: &[f64]) -> f64 {
    let (black, white) = (ramp[0], ramp[255]);
    let lightness = |light: f64| match light / white {
        share if share > 216.0 / 24_389.0 => 116.0 * share.cbrt() - 16.0,
        share => share * 24_389.0 / 27.0,
    };
    let target = |grey: u8| black + (white - black) * (f64::from(grey) / 255.0).powf(2.2);
    let errors = (0..=255)
        .zip(ramp)
        .map(|(grey, &light)| (lightness(light) - lightness(target(grey))).abs());
    errors.fold(0.0, f64::max)
}

/// Keeps `light.csv` true to the chip's outputs. Also returns each loaded table's worst error.
fn run_script(
    desk: &mut Desk,
    panel: Panel,
    measuring_command: &str,
) -> (Run, sim::El5625, Vec<f64>) {
    let ((board, chip, mut console), light, mut errors) =
        (pico(), desk.path("light.csv"), Vec::new());
    let line = format!(
        "'{SCRIPT}' unit-42 table.csv {} {measuring_command}",
        desk.port
    );
    let run = desk.run(&line, |bytes| {
        let frames = chip.frame_count();
        let answer = send(&mut console, bytes);
        if chip.frame_count() > frames {
            let ramp = ramp(&chip, panel);
            let greys = (0..255).step_by(8).chain([255]);
            let rows: String = greys
                .map(|grey| format!("{grey},{:.4}\n", ramp[grey]))
                .collect();
            fs::write(&light, format!("grey,luminance\n{rows}")).unwrap();
            errors.push(worst_error(&ramp));
        }
        Some(answer)
    });
    board.assert_no_violations();
    (run, chip, errors)
}

#[test]
fn the_record_holds_a_table_that_was_measured_within_the_limit() {
    let mut desk = Desk::new();
    let (run, chip, errors) = run_script(&mut desk, smooth_panel, "cat light.csv");
    run.assert(0, "");
    println!("The worst grey in each round, in L*: {errors:.2?}");
    assert!(
        errors[0] > 5.0 * LIMIT && errors[errors.len() - 1] <= LIMIT,
        "{errors:?}"
    );

    let references = el5625::References::new(Voltage::from_volts(1), Voltage::from_volts(15));
    let bytes = fs::read(desk.path("unit-42/record.bin")).unwrap();
    let record = el5625::Record::from_bytes(&bytes, &references.unwrap()).unwrap();
    assert_eq!(record.table().map(|code| Some(code.get())), chip.codes(0));
    // 3.3 V, 12 V and 7.5 V, as in the first table.
    assert_eq!(chip.codes(0)[16..], [Some(336), Some(1609)]);
    assert_eq!(record.vcom().map(|code| code.get()), Some(951));
}

#[test]
fn a_panel_that_cannot_reach_the_limit_gets_no_record() {
    // The light rises in stairs, which are finer than the taps.
    let uneven: Panel = |drive| smooth_panel(drive + 0.09 * (10.0 * drive).sin());
    let mut desk = Desk::new();
    let (run, _, errors) = run_script(&mut desk, uneven, "cat light.csv");
    run.assert(1, "cannot reach the limit");
    assert!(errors.iter().all(|&error| error > LIMIT), "{errors:?}");
    assert!(!desk.path("unit-42/record.bin").exists());
}

#[test]
fn a_failed_measurement_gets_no_record() {
    for command in ["sh -c 'cat light.csv; exit 1'", "echo no instrument"] {
        let mut desk = Desk::new();
        let (run, _, errors) = run_script(&mut desk, smooth_panel, command);
        assert_eq!((run.status, errors.len()), (1, 1), "{}", run.text);
        assert!(!desk.path("unit-42/record.bin").exists());
    }
}

#[test]
fn with_no_measuring_command_nothing_is_loaded() {
    let (run, _, errors) = run_script(&mut Desk::new(), smooth_panel, "");
    assert!(run.status != 0 && errors.is_empty(), "{}", run.text);
}

#[test]
fn the_manual_shows_the_script() {
    let manual = include_str!("../../../docs/tuning-loop.md");
    assert!(manual.contains(&fs::read_to_string(SCRIPT).unwrap()));
}
