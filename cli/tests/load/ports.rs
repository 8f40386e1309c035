//! Ports that lead to no console.

use rustix::fs::{FlockOperation, flock};

use crate::desk::{Desk, EL5625, pico};
use crate::rig::send;

/// Drops an unfinished line, and asks the console for its name.
const GREETING: &[u8] = b"\x15\r";

#[test]
fn a_silent_port_gets_no_table() {
    let run = Desk::new().load(EL5625, |_| Some(String::new()));
    run.assert(2, "nothing answers");
    assert_eq!(run.sent, GREETING);
}

#[test]
fn a_device_that_keeps_saying_ok_gets_no_table() {
    let run = Desk::new().load(EL5625, |_| Some("ok\r\n".into()));
    run.assert(2, "something other than the console");
    assert_eq!(run.sent, GREETING);
}

#[test]
fn a_device_that_never_ends_its_line_is_given_up() {
    let run = Desk::new().load(EL5625, |_| Some("ÿ".repeat(500)));
    run.assert(2, "something other than the console");
}

#[test]
fn a_console_that_falls_silent_is_no_success() {
    let (_, chip, mut console) = pico();
    let run = Desk::new().load(EL5625, |bytes| {
        let answer = send(&mut console, bytes);
        Some(if chip.frame_count() == 0 {
            answer
        } else {
            String::new()
        })
    });
    run.assert(
        2,
        "stopped answering. The chip may hold the old table or the new one",
    );
}

#[test]
fn a_port_that_another_program_has_locked_is_left_alone() {
    let mut desk = Desk::new();
    flock(&desk.host, FlockOperation::LockExclusive).unwrap();
    let run = desk.load(EL5625, |_| Some(String::new()));
    run.assert(2, "it is in use");
    assert_eq!(run.sent, []);
}

#[test]
fn a_path_that_is_no_device_is_named_and_left_unchanged() {
    let mut cases = vec![
        ("--port missing", "missing: there is no such port"),
        ("--port empty", "empty: it cannot be used as a serial port"),
        ("", "required"),
        ("--port empty --spidev empty", "cannot be used with"),
    ];
    if cfg!(target_os = "linux") {
        cases.push(("--spidev missing", "missing: there is no such device"));
        cases.push(("--spidev empty", "empty: it is no SPI device"));
    }
    for (option, message) in cases {
        let mut desk = Desk::new();
        let line = format!("touch empty && display-chips load table.csv {EL5625} {option}");
        desk.run(&line, |_| None).assert(2, message);
        assert_eq!(desk.path("empty").metadata().unwrap().len(), 0);
    }
}
