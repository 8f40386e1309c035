//! The EL5525 and the EL5625, through the SPI decoder. Each string is one ENA window.

use display_chips::gamma::{Channel, Oscillator};
use display_chips::{el5525, el5625, sim};

use crate::sigrok::{Capture, recording_board};

fn windows(board: &sim::Board, name: &str) -> Vec<String> {
    let decoder = "spi:clk=SCLK:mosi=SDI:cs=ENA:cpol=0:cpha=0:bitorder=msb-first";
    Capture::save(board, name).decode(decoder, "spi=mosi-transfer")
}

#[test]
fn el5525_sends_the_datasheets_examples() {
    use Channel::{A, C, H, R};

    let board = recording_board();
    let mut gamma = el5525::El5525::new(sim::El5525::new(&board, 1).spi_device());
    for (channel, code) in [(A, 0), (A, 1023), (A, 512), (C, 513), (H, 31), (R, 31)] {
        gamma
            .set(channel, el5525::Code::new(code).unwrap())
            .unwrap();
    }
    assert_eq!(
        windows(&board, "el5525"),
        ["00 00", "03 FF", "02 00", "0A 01", "1C 1F", "44 1F"]
    );
}

#[test]
fn a_chain_gets_one_window_with_the_farthest_chip_first() {
    let board = recording_board();
    let mut chain = el5525::Chain::new(sim::El5525::new(&board, 2).spi_device());
    let words = [(Channel::C, 513), (Channel::R, 31)];
    chain
        .set_each(&words.map(|(channel, code)| (channel, el5525::Code::new(code).unwrap())))
        .unwrap();
    assert_eq!(windows(&board, "el5525-chain"), ["44 1F 0A 01"]);
}

#[test]
fn el5625_sends_gamma_vcom_and_control_words() {
    let board = recording_board();
    let mut gamma = el5625::El5625::new(sim::El5625::new(&board, 1).spi_device());
    gamma.set(Channel::Q, el5625::Code::MIN).unwrap();
    gamma.set(Channel::R, el5625::Code::MAX).unwrap();
    gamma.set_vcom(el5625::Code::new(1024).unwrap()).unwrap();
    gamma.set_oscillator(Oscillator::External).unwrap();
    gamma.set_oscillator(Oscillator::Internal).unwrap();
    assert_eq!(
        windows(&board, "el5625"),
        ["80 00", "8F FF", "94 00", "98 80", "98 00"]
    );
}
