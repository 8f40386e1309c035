//! What reaches the chip.

use std::fs;

use console_commands::Console;
use display_chips::sim;

use crate::desk::{Desk, EL5625, TAPS, pico, straight_drive, straight_table};
use crate::rig::{self, send};

#[track_caller]
fn assert_straight(found: [Option<f64>; 18], step: f64) {
    let upper = TAPS
        .into_iter()
        .rev()
        .map(|grey| 8.0 + straight_drive(grey));
    let lower = TAPS.into_iter().map(|grey| 8.0 - straight_drive(grey));
    for (found, expected) in found.into_iter().zip(upper.chain(lower).chain([3.3, 12.0])) {
        // The file has whole millivolts.
        assert!(
            (found.unwrap() - expected).abs() <= step / 2.0 + 0.0005,
            "{found:?}, {expected}"
        );
    }
}

#[test]
fn a_table_in_any_form_arrives_with_its_vcom() {
    for format in ["csv", "rust", "record"] {
        let (board, chip, mut console) = pico();
        let mut desk = Desk::new();
        let line = format!(
            "display-chips table table.csv {EL5625} --format {format} > other && \
             display-chips load other {EL5625} --port {}",
            desk.port
        );
        desk.run(&line, |bytes| Some(send(&mut console, bytes)))
            .assert(0, "1 chip answered");
        assert_straight(chip.output_volts(0), 14.0 / 2048.0);
        assert_eq!((chip.vcom_code(0), chip.control(0)), (Some(951), Some(0)));
        board.assert_no_violations();
    }
}

#[test]
fn an_el5525_takes_a_table() {
    let board = sim::Board::new();
    let chip = sim::El5525::new(&board, 1);
    chip.set_references(0, 0.123_456, 14.5);
    let (mut console, mut desk) = (Console::new(rig::el5525(&board, &chip)), Desk::new());
    fs::write(
        desk.path("table.csv"),
        straight_table().replace("VCOM,,7.5\n", ""),
    )
    .unwrap();
    let options = "--chip el5525 --refl 0.123456 --refh 14500mV";
    desk.load(options, |bytes| Some(send(&mut console, bytes)))
        .assert(0, "1 chip answered");
    assert_straight(chip.output_volts(0), 14.4 / 1024.0);
}

#[test]
fn a_mistake_anywhere_in_the_table_sends_nothing() {
    for (sound, faulty) in [
        ("R,,12", "R,,15.1"),
        ("VCOM,,7.5", "VCOM,,0.5"),
        ("Q,,", "R,,"),
        ("I,0,6.500", "I,0,six"),
    ] {
        let mut desk = Desk::new();
        assert!(straight_table().contains(sound));
        fs::write(
            desk.path("table.csv"),
            straight_table().replace(sound, faulty),
        )
        .unwrap();
        let run = desk.load(EL5625, |_| Some(String::new()));
        run.assert(2, "table.csv");
        assert_eq!(run.sent, []);
    }
}

#[test]
fn a_chip_that_does_not_answer_is_an_error_unless_the_link_is_unchecked() {
    let ((_, chip, mut console), mut desk) = (pico(), Desk::new());
    chip.sdo().set_stuck(Some(false.into()));
    let mut device = |bytes: &[u8]| Some(send(&mut console, bytes));
    desk.load(EL5625, &mut device).assert(2, "stuck low");
    desk.load(EL5625, &mut device).assert(2, "add --unchecked");
    desk.load(&format!("{EL5625} --unchecked"), &mut device)
        .assert(0, "unchecked");
    assert_straight(chip.output_volts(0), 14.0 / 2048.0);
}

#[test]
fn what_an_earlier_user_left_behind_does_no_harm() {
    let ((_, chip, mut console), mut desk) = (pico(), Desk::new());
    let mut unread = send(&mut console, b"\rchip el5625 1 15\rtest\ryes");
    let run = desk.load(EL5625, |bytes| {
        Some(std::mem::take(&mut unread) + &send(&mut console, bytes))
    });
    run.assert(0, "1 chip answered");
    assert_straight(chip.output_volts(0), 14.0 / 2048.0);
    // The control word, 18 channels and VCOM, and no test.
    assert_eq!(chip.frame_count(), 20);
}

#[test]
fn a_cable_that_is_pulled_at_any_point_leaves_all_of_the_table_or_none() {
    let mut console = pico().2;
    let length = Desk::new()
        .load(EL5625, |bytes| Some(send(&mut console, bytes)))
        .sent
        .len();
    for arrived in (0..length).step_by(9).chain([length - 1, length]) {
        let ((_, chip, mut console), mut left) = (pico(), arrived);
        let run = Desk::new().load(EL5625, |bytes| {
            let taken = bytes.len().min(left);
            left -= taken;
            let answer = send(&mut console, &bytes[..taken]);
            (left > 0 || bytes.is_empty()).then_some(answer)
        });
        run.assert(2, "Check the cable");
        assert_eq!(chip.frame_count(), if arrived == length { 20 } else { 0 });
    }
}
