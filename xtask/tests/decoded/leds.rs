//! A MAX6978 chain, through the SPI decoder.

use display_chips::{max6978::Max6978, sim};

use crate::sigrok::{Capture, recording_board};

#[test]
fn each_latch_follows_a_whole_frame_and_dout_returns_the_status() {
    let board = recording_board();
    let chain = sim::Max6978::new(&board, 3);
    chain.tie_oe_low();
    chain.set_open(1, 7, true);
    let mut leds = Max6978::new(chain.spi_bus(), chain.le());
    for _ in 0..3 {
        leds.write(&[0x01, 0x80, 0xFF], &mut board.delay()).unwrap();
    }

    // LE is low while a frame shifts, so as a chip select it closes a transfer at each latch.
    let decoder = "spi:clk=CLK:mosi=DIN:miso=DOUT:cs=LE:cpol=0:cpha=0:bitorder=msb-first";
    let capture = Capture::save(&board, "max6978");
    // The driver's marker, and then the farthest chip first.
    assert_eq!(
        capture.decode(decoder, "spi=mosi-transfer"),
        ["A5 FF 80 01"; 3]
    );
    // The previous frame, with D6 and D5 as the status: 11 once the open LED has been on, else 00.
    assert_eq!(
        capture.decode(decoder, "spi=miso-transfer"),
        ["00 00 00 A5", "9F 80 01 A5", "9F E0 01 A5"]
    );
}
