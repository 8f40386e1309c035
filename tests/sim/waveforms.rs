//! The exported waveforms, parsed again.

use display_chips::sim::{Board, El5525, Max6978};
use embedded_hal::pwm::SetDutyCycle;
use vcd::{Command, Parser, TimescaleUnit, Value};

use crate::bench::frame;

fn changes(board: &Board, module: &str, wire: &str) -> Vec<(u64, Value)> {
    let mut dump = Vec::new();
    board.write_vcd(&mut dump).unwrap();
    let mut parser = Parser::new(&dump[..]);
    let header = parser.parse_header().unwrap();
    assert_eq!(header.timescale, Some((1, TimescaleUnit::NS)));
    let wire = header.find_var(&["board", module, wire]).unwrap().code;
    let (mut now, mut changes) = (0, Vec::new());
    for command in parser {
        match command.unwrap() {
            Command::Timestamp(time) => now = time,
            Command::ChangeScalar(code, value) if code == wire => changes.push((now, value)),
            _ => {}
        }
    }
    changes
}

#[test]
fn a_word_can_be_read_off_the_wires() {
    let board = Board::new();
    board.start_recording();
    frame(El5525::new(&board, 1).spi_device(), &[0x0A01]);
    let [sclk, sdi, sdo] = ["SCLK", "SDI", "SDO"].map(|wire| changes(&board, "EL5525_0", wire));
    let rises = sclk.iter().filter(|&&(_, value)| value == Value::V1);
    let bits =
        rises.map(|(rise, _)| sdi.iter().rfind(|(time, _)| time < rise).unwrap().1 == Value::V1);
    assert_eq!(
        bits.fold(0, |word, bit| (word << 1) | u16::from(bit)),
        0x0A01
    );
    assert_eq!(sdo, [(0, Value::X), (17_010, Value::V0)]);
}

#[test]
fn pwm_edges_are_written_out() {
    let board = Board::new();
    Max6978::new(&board, 1)
        .oe_pwm(100, 10)
        .set_duty_cycle(3)
        .unwrap();
    board.advance_ns(110);
    board.start_recording();
    board.advance_ns(120);
    let expected = [
        (110, Value::V1),
        (130, Value::V0),
        (200, Value::V1),
        (230, Value::V0),
    ];
    assert_eq!(changes(&board, "MAX6978_0", "OE"), expected);
}

#[test]
fn exporting_without_a_recording_says_what_to_do() {
    let error = Board::new().write_vcd(Vec::new()).unwrap_err();
    assert!(error.to_string().contains("start_recording"));
}
