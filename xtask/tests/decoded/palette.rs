//! The MX82C171's bus, through the parallel decoder.

use display_chips::mx82c171::{Color, GpioReadBus, Mx82c171, PixelClock};
use display_chips::sim;

use crate::sigrok::{Capture, recording_board};

const PIXEL_CLOCK_HZ: u32 = 25_175_000;

// RS1 and RS0, from the datasheet's table of registers.
const WRITE_ADDRESS: u8 = 0b00;
const COLOR: u8 = 0b01;
const MASK: u8 = 0b10;
const READ_ADDRESS: u8 = 0b11;

/// The register and the byte at each rise of `strobe`.
fn accesses(capture: &Capture, strobe: &str) -> Vec<(u8, u8)> {
    let registers = values(capture, strobe, &["RS0", "RS1"]);
    let bytes = values(
        capture,
        strobe,
        &["D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7"],
    );
    registers.into_iter().zip(bytes).collect()
}

/// The number on `lines`, lowest bit first, at each rise of `strobe`.
fn values(capture: &Capture, strobe: &str, lines: &[&str]) -> Vec<u8> {
    let mut decoder = format!("parallel:clk={strobe}:clock_edge=rising");
    for (bit, line) in lines.iter().enumerate() {
        decoder += &format!(":d{bit}={line}");
    }
    let items = capture.decode(&decoder, "parallel=items");
    items
        .iter()
        .map(|item| u8::from_str_radix(item, 16).unwrap())
        .collect()
}

#[test]
fn colours_go_out_and_come_back_as_red_green_blue() {
    let board = recording_board();
    let chip = sim::Mx82c171::new(&board, PIXEL_CLOCK_HZ);
    let data: (_, _, _, _, _, _, _, _) = chip.data().into();
    let bus = GpioReadBus::new(data, (chip.rs0(), chip.rs1()), chip.not_wr(), chip.not_rd());
    let mut dac = Mx82c171::new(bus, PixelClock::from_hz(PIXEL_CLOCK_HZ).unwrap());
    let delay = &mut board.delay();

    let colors = [
        Color::new(63, 0, 21).unwrap(),
        Color::new(1, 42, 32).unwrap(),
    ];
    dac.init(delay).unwrap();
    dac.write_colors(0x90, &colors, delay).unwrap();
    dac.read_color(0x91, delay).unwrap();
    // The decoder reports an item only at the next edge of its clock.
    dac.read_mask(delay).unwrap();
    dac.write_mask(0, delay).unwrap();

    let capture = Capture::save(&board, "mx82c171");
    let mut writes = vec![(MASK, 0xFF), (WRITE_ADDRESS, 0x90)];
    writes.extend([63, 0, 21, 1, 42, 32].map(|level| (COLOR, level)));
    writes.push((READ_ADDRESS, 0x91));
    assert_eq!(accesses(&capture, "notWR"), writes);
    assert_eq!(
        accesses(&capture, "notRD"),
        [(COLOR, 1), (COLOR, 42), (COLOR, 32)]
    );
}
