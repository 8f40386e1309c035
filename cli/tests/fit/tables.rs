//! A table keeps every channel's role through each command and format, and its faults are named.

use display_chips::{Voltage, el5525, el5625};

use super::ramps::{RELEASED_TABLE, clean_ramp, ramp_rows};
use super::*;

/// Its channels are in no order, H has another job, and ten are left out.
pub const WIRED: &str = "channel,grey,volts\nC,0,13.0\nA,127,10.0\nB,255,9.0\nR,255,7.0\n\
                         P,127,6.0\nQ,0,3.0\nH,,3.3\nVCOM,,7.5\n";

/// The codes of [`WIRED`]: channels A to R, and then VCOM.
pub fn wired_codes() -> Vec<u16> {
    let mut volts = [3.0; 19];
    let given = [
        (2, 13.0),
        (0, 10.0),
        (1, 9.0),
        (17, 7.0),
        (15, 6.0),
        (7, 3.3),
        (18, 7.5),
    ];
    given
        .into_iter()
        .for_each(|(channel, given)| volts[channel] = given);
    volts.map(code).to_vec()
}

/// The channel and the grey level in each row of a table file.
fn roles(run: &Run) -> Vec<String> {
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    let rows = run.stdout.lines().skip(2);
    rows.map(|row| row.rsplit_once(',').unwrap().0.to_owned())
        .collect()
}

#[test]
fn every_format_gives_the_same_table_back() {
    let source = table(WIRED, "");
    assert_eq!(source.codes(), wired_codes());
    let file = table(&source.stdout, "--format csv");
    assert_eq!(roles(&file)[..4], ["A,127", "B,255", "C,0", "D,"]);
    assert_eq!(roles(&file)[15..], ["P,127", "Q,0", "R,255", "VCOM,"]);
    assert_eq!(table(&file.stdout, "").stdout, source.stdout);
    let record = table(WIRED, "--format record").stdout_bytes;
    assert_eq!(table(&record, "").codes(), wired_codes());
    assert_eq!(
        table(table(&record, "--format csv").stdout, "--format record").stdout_bytes,
        record
    );
}

#[test]
fn the_table_file_has_this_form_for_good() {
    let file = table(WIRED, "--format csv --target srgb").stdout;
    let start = "# EL5625 with REFL at 1 V and REFH at 15 V. sRGB at 8 bits.\n\
                 channel,grey,volts\nA,127,10.0029\nB,255,8.9980\nC,0,12.9971\nD,,3.0029\n";
    assert!(
        file.starts_with(start) && file.ends_with("\nVCOM,,7.5010\n"),
        "{file}"
    );
    assert!(table(file, "").stdout.starts_with("/// sRGB at 8 bits"));
}

#[test]
fn firmware_reads_the_record() {
    let (low, high) = (Voltage::from_volts(1), Voltage::from_volts(15));
    let bytes = table(WIRED, "--format record --vcom 7.25").stdout_bytes;
    let record = el5625::Record::from_bytes(&bytes, &el5625::References::new(low, high).unwrap());
    let record = record.unwrap();
    assert_eq!(record.table().map(|code| code.get()), wired_codes()[..18]);
    assert_eq!(record.vcom().map(|code| code.get()), Some(code(7.25)));

    let with_el5525 = |file: &[u8]| {
        run(
            "table",
            &[("t", file)],
            "--chip el5525 --refl 1 --refh 15 --format record",
        )
    };
    with_el5525(WIRED.as_bytes()).assert_refused("line 9: the EL5525 has no VCOM");
    with_el5525(&bytes).assert_refused("the record is for another chip");
    let bytes = with_el5525(WIRED.replace("VCOM,,7.5", "").as_bytes()).stdout_bytes;
    let record = el5525::Record::from_bytes(&bytes, &el5525::References::new(low, high).unwrap());
    assert_eq!(record.unwrap().table()[2].get(), 878); // 12 V of 14, in 1,024 steps
}

#[test]
fn the_production_example_has_what_the_readmes_command_prints() {
    let printed = table(include_str!("../../../examples/production/maker.csv"), "").stdout;
    assert_eq!(
        printed,
        include_str!("../../../examples/production/src/table.rs")
    );
}

#[test]
fn a_record_that_cannot_be_used_is_refused() {
    let mut record = table(WIRED, "--format record").stdout_bytes;
    tune(clean_ramp(), &record, "").assert_refused("does not say which channels feed taps");
    table(&record[..30], "").assert_refused("cut short");
    record[20] ^= 1;
    table(&record, "").assert_refused("damaged");
}

#[cfg(unix)]
#[test]
fn a_record_is_never_written_to_a_terminal() {
    use serialport::SerialPort;
    let (_ours, terminal) = serialport::TTYPort::pair().unwrap();
    let folder = table(WIRED, "").folder;
    for command in [
        "table table",
        "fit table --centre 8",
        "tune table --loaded table",
    ] {
        let output = Command::new(env!("CARGO_BIN_EXE_display-chips"))
            .current_dir(&folder)
            .args(format!("{command} {CHIP} --format record").split(' '))
            .stdout(std::fs::File::create(terminal.name().unwrap()).unwrap())
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("not written to a terminal"));
    }
}

#[test]
fn tune_and_fit_move_only_the_taps() {
    let wired = roles(&table(WIRED, "--format csv"));
    let tuned = tune(clean_ramp(), WIRED, "--format csv");
    assert_eq!(roles(&tuned), wired);
    let codes = table(&tuned.stdout, "").codes();
    let moved: Vec<usize> = (0..19).filter(|&c| codes[c] != wired_codes()[c]).collect();
    assert_eq!(moved, [0, 15]);

    let fit_onto = |sweep: String| {
        let files = [("sweep", sweep.as_bytes()), ("table", WIRED.as_bytes())];
        run(
            "fit",
            &files,
            &format!("{CHIP} --loaded table --exact-taps --format csv"),
        )
    };
    let fitted = fit_onto(rows(|v, t| format!("{v},{}", 1.0 - t)));
    assert_eq!(roles(&fitted), wired);
    let (mut expected, drive) = (wired_codes(), 5.0 - 4.0 * (127.0_f64 / 255.0).powf(2.2));
    (expected[0], expected[15]) = (code(8.0 + drive), code(8.0 - drive));
    assert_eq!(table(&fitted.stdout, "").codes(), expected);
    fit_onto(clean()).assert_refused("the wrong way round");
}

#[test]
fn a_code_in_rust_source_belongs_to_the_channel_of_its_place() {
    let mut lines: Vec<&str> = RELEASED_TABLE.lines().collect();
    lines[4..13].reverse();
    let mut expected = tune(clean_ramp(), RELEASED_TABLE, "").codes();
    expected[..9].reverse();
    assert_eq!(tune(clean_ramp(), lines.join("\n"), "").codes(), expected);
}

#[test]
fn the_summary_lists_the_greys_to_measure() {
    let run = table(WIRED, "");
    run.assert_says("3 taps at 8 bits, for a normally white panel");
    run.assert_says("H at 3.297 V");
    run.assert_says(
        "measure: 0 4 8 16 24 32 48 64 80 96 112 127 128 144 160 176 192 208 224 240 248 255\n",
    );
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
}

#[test]
fn a_fault_is_refused_with_its_line() {
    for (from, to, cause) in [
        (
            "H,,",
            "A,,",
            "line 8: channel A is there twice, here and on line 3",
        ),
        ("P,127,6.0\n", "", "line 3: grey 127 has only one reference"),
        ("H,,", "H,127,", "line 8: grey 127 is there twice"),
        (
            "P,127,6.0",
            "P,127,2.5",
            "line 6: the voltages are out of order",
        ),
        ("A,127,10.0", "A,127,8.9", "grey 127 has 8.902 V on line 3"),
        ("H,,3.3", "S,,3.3", "line 8: \"S\" is no channel"),
        (
            "H,,3.3",
            "H,,0.3",
            "line 8: 0.3 V is outside --refl and --refh",
        ),
        ("H,,3.3", "VCOM,,3.3", "line 9: VCOM is there twice"),
        ("VCOM,,7.5", "VCOM,,", "line 9: this names an output"),
        ("VCOM,,7.5", "VCOM = 7.5 V", "line 9: this names an output"),
        ("VCOM,,7.5", "K,,", "line 9: this names an output"),
        ("VCOM,,7.5", "K;;3.3", "line 9: this names an output"),
        (
            "channel,",
            "K,,3.3\nchannel,",
            "line 1: this names an output",
        ),
        ("H,,3.3", "H,,TBD", "line 8: \"TBD\" in column 3"),
        ("C,0,", "C,0x0,", "line 3: \"127\" could be hex or decimal"),
        ("A,127", "A,127.5", "line 3: \"127.5\" is no grey level"),
    ] {
        table(WIRED.replace(from, to), "").assert_refused(cause);
    }
}

#[test]
fn a_vcom_outside_the_references_gets_a_warning() {
    let file = "grey,upper,lower\n0,8.5,7.5\n255,14,2\n";
    for (vcom, is_outside) in [(1.48, true), (2.1, false), (7.48, false), (14.5, true)] {
        let run = table(file, &format!("--vcom {vcom}"));
        assert_eq!(run.stderr.contains("outside the references"), is_outside);
    }
}

#[test]
fn every_command_warns_of_what_a_column_driver_forbids() {
    let sound = "grey,upper,lower\n0,8.5,7.5\n64,10,6\n128,11,5\n192,12,4\n255,14,2\n";
    let from_ground = "--chip el5625 --refl 0 --refh 15";
    for (from, to, warning) in [
        (
            "192,12,4",
            "192,11,5",
            "channels C and B, for greys 128 and 192, are equal",
        ),
        ("255,14,2", "255,14.9,0.1", "channel J is at 0.103 V"),
        (
            "0,8.5,7.5",
            "0,8.1,7.9",
            "the inner pair, for grey 0, is 0.19",
        ),
        ("128,11,5", "128,11.6,5", "the centre of grey 128 is 8.3"),
        ("255,14,2", "255,13.4,2", "the centre of grey 255 is 7.7"),
        ("255,14,2", "223,14,2", "only from grey 0 to grey 223"),
        ("0,8.5,7.5", "16,8.5,7.5", "only from grey 16 to grey 255"),
    ] {
        let file = sound.replace(from, to);
        run("table", &[("table", file.as_bytes())], from_ground).assert_says(warning);
        let perfect = ramp_rows("grey,Y", |grey, _| {
            format!("{grey},{}", 0.1 + 99.0 * (grey / 255.0).powf(2.2))
        });
        let files = [("ramp", perfect.as_bytes()), ("table", file.as_bytes())];
        run("tune", &files, &format!("{from_ground} --loaded table")).assert_says(warning);
    }
    let drifting =
        "grey,upper,lower\n0,8.3,7.3\n64,9.95,5.95\n128,11,5\n192,12.1,4.1\n255,14.25,2.25\n";
    for file in [sound, drifting] {
        assert!(!table(file, "").stderr.contains("warning"), "{file}");
    }
    let from_no_drive = rows(|v, _| format!("{v},{}", v.min(5.0)));
    fit(from_no_drive, "").assert_says("warning: the inner pair, for grey 0");
}

#[test]
fn a_ramp_may_be_deeper_than_the_column_driver() {
    let six_bits = "grey,upper,lower\n0,9,7\n21,10,6\n42,11,5\n63,13,3\n";
    let ramp = |white: u32| {
        let signals = (0..=21).map(|step| f64::from(step) / 21.0);
        let row = |signal: f64| {
            format!(
                "{},{}\n",
                (signal * f64::from(white)).round(),
                0.2 + 200.0 * signal.powf(1.5)
            )
        };
        "grey,cd/m2\n".to_owned() + &signals.map(row).collect::<String>()
    };
    // L* of 1.5th and 2.2nd powers differ most at a quarter of the signal: 42.1 against 26.2.
    for white in [63, 255, 1023] {
        let run = tune(ramp(white), six_bits, "");
        assert!(
            (run.figure("measured: ") - 15.9).abs() < 0.4,
            "{}",
            run.stderr
        );
        assert!(run.stdout.starts_with("/// Gamma 2.2 at 6 bits"));
    }
    tune(ramp(63), RELEASED_TABLE, "").assert_refused("give --ramp-bits");
    assert!(
        (tune(ramp(63), RELEASED_TABLE, "--ramp-bits 6").figure("measured: ") - 15.9).abs() < 0.4
    );

    tune(ramp(255), six_bits, "--bits 8").assert_refused("the taps stop at grey 63");
    tune(ramp(1023), RELEASED_TABLE, "--bits 10").assert_refused("far short of white");
    fit(clean(), "--taps 0,16,32,48,63").assert_refused("far short of white");
    fit(clean(), "--taps 128,192,255").assert_refused("far above black");
}
