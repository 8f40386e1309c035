//! What the program says when it cannot do its job. No test opens a real device.

use std::path::{Path, PathBuf};
use std::process::Command;

const GOOD: &str = "--chip el5525 --refl 2 --refh 13 A=7.5";

fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

#[track_caller]
fn assert_refused(device: &Path, words: &str, message: &str) {
    let output = Command::new(env!("CARGO_BIN_EXE_set-gamma"))
        .arg("--device")
        .arg(device)
        .args(words.split(' '))
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(
        said.starts_with("error: ") && said.contains(message),
        "`{words}` gave: {said}"
    );
    assert!(!output.status.success() && output.stdout.is_empty());
}

#[test]
fn a_missing_device_is_named_with_the_cure() {
    let device = scratch("no-such-spidev");
    assert_refused(&device, GOOD, "no-such-spidev does not exist");
    assert_refused(&device, GOOD, "raspi-config");
}

#[test]
fn an_ordinary_file_is_refused_and_left_alone() {
    let file = scratch("not-a-spidev");
    std::fs::write(&file, "kept").unwrap();
    assert_refused(&file, GOOD, "not-a-spidev is no SPI device");
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "kept");
}

#[test]
fn any_other_failure_to_open_gives_its_cause() {
    assert_refused(&scratch(""), GOOD, "Is a directory");
}

/// The device is missing too, so these messages show that the arguments are checked first.
#[test]
fn bad_arguments_are_explained_before_the_device_is_opened() {
    let device = scratch("no-such-spidev");
    for (extra, message) in [
        ("B", "such as A=7.5"),
        ("S=5", "there is no channel 'S': they run from A to R"),
        ("B=", "'' is not a voltage"),
        ("B=7,5", "'7,5' is not a voltage"),
        ("B=-1", "'-1' is not a voltage"),
        ("B=NaN", "'NaN' is not a voltage"),
        ("B=1e9", "'1e9' is not a voltage"),
        ("B=13.001", "cannot set B to 13.001 V between 2 V and 13 V"),
        ("B=1.999", "cannot set B to 1.999 V between 2 V and 13 V"),
        ("B=7A", "'7A' is not a voltage: the unit is not V, mV or µV"),
        ("B=7500", "for millivolts, add mV"),
        ("VCOM=7", "only the EL5625 has VCOM"),
        ("a=3", "channel A is given twice"),
        ("--clock 5000001", "1..=5000000"),
    ] {
        assert_refused(&device, &format!("{GOOD} {extra}"), message);
    }
    for (words, message) in [
        ("--chip el5525 --refl 2 --refh 13", "<CHANNEL=VOLTS>"),
        (
            "--chip el5625 --refl 2 --refh 13 --check-link VCOM=7",
            "give one from A to R",
        ),
        ("--chip el5725 --refl 2 --refh 13 A=3", "el5525, el5625"),
        (
            "--chip el5625 --refl 13 --refh 2 A=3",
            "cannot use REFL = 13 V and REFH = 2 V",
        ),
        (
            "--chip el5625 --refl 2 --refh 17 A=3",
            "cannot use REFL = 2 V and REFH = 17 V",
        ),
    ] {
        assert_refused(&device, words, message);
    }
}
