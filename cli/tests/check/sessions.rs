//! A recording of each driver on its simulator.

use display_chips::gamma::Channel;
use display_chips::sim::{self, Board, Reading};
use display_chips::{el920x, el5525, el5625, max6978, mx82c171};

use crate::waveform::Waveform;

pub struct Session {
    /// The name of the chip, and of the tour's file for it.
    pub chip: &'static str,
    pub options: &'static str,
    drive: fn(&Board),
    /// Something that the report on the whole session says.
    pub result: &'static str,
    /// A pin, the level of its pulses, a width that is too short for them, and the rule that says so.
    pub short_pulse: (&'static str, bool, u64, &'static str),
    /// The longest sample period that misses no pulse.
    pub coarsest_ns: u64,
}

pub const SESSIONS: [Session; 5] = [
    Session {
        chip: "el5525",
        options: "--chip el5525 --chips 2",
        drive: gamma_chain,
        result: "chip 1: A=1023 B=? C=513",
        short_pulse: ("SCLK", true, 41, "ClockWidth"),
        coarsest_ns: 100,
    },
    Session {
        chip: "el5625",
        options: "--chip el5625",
        drive: gamma_and_vcom,
        result: "R=2047 VCOM=1024",
        short_pulse: ("SCLK", true, 41, "ClockWidth"),
        coarsest_ns: 100,
    },
    Session {
        chip: "el920x",
        options: "--chip el920x",
        drive: vcom,
        result: "EEPROM: setting 5, after 1 write",
        short_pulse: ("CTL_A", false, 100_001, "CtlWidth"),
        coarsest_ns: 20_000,
    },
    Session {
        chip: "mx82c171",
        options: "--chip mx82c171",
        drive: palette,
        result: "read entry 16 = 63,0,21",
        short_pulse: ("notWR", false, 21, "StrobeWidth"),
        coarsest_ns: 50,
    },
    Session {
        chip: "max6978",
        options: "--chip max6978 --chips 3",
        drive: leds,
        result: "chip 2 reports an open LED on OUT4",
        short_pulse: ("LE", true, 7, "LeWidth"),
        coarsest_ns: 20,
    },
];

impl Session {
    pub fn record(&self, readings: &[Reading]) -> String {
        let board = Board::with_readings(readings);
        board.start_recording();
        (self.drive)(&board);
        board.advance_ns(1_000);
        board.assert_no_violations();
        let mut vcd = Vec::new();
        board.write_vcd(&mut vcd).unwrap();
        String::from_utf8(vcd).unwrap()
    }

    pub fn waveform(&self) -> Waveform {
        Waveform::parse(&self.record(&[]))
    }
}

fn gamma_chain(board: &Board) {
    let chips = sim::El5525::new(board, 2);
    chips.spi_bus().set_clock_hz(5_000_000);
    let mut chain = el5525::Chain::new(chips.spi_device());
    chain
        .check_link(&[(Channel::A, el5525::Code::MAX); 2])
        .unwrap();
    chain
        .set(1, Channel::C, el5525::Code::new(513).unwrap())
        .unwrap();
}

fn gamma_and_vcom(board: &Board) {
    let chip = sim::El5625::new(board, 1);
    chip.spi_bus().set_clock_hz(5_000_000);
    let mut gamma = el5625::El5625::new(chip.spi_device());
    gamma.set_all(&[el5625::Code::MAX; 18]).unwrap();
    gamma.set_vcom(el5625::Code::new(1024).unwrap()).unwrap();
}

fn vcom(board: &Board) {
    let (chip, mut delay) = (sim::El920x::new(board, 100), board.delay());
    let ctl = el920x::TwoPinCtl::new(chip.ctl_a(), chip.ctl_b());
    let mut vcom = el920x::El920x::new(ctl, chip.ce()).with_program_switch(chip.program_switch());
    vcom.enable(&mut delay).unwrap();
    vcom.set(el920x::Setting::new(5).unwrap(), &mut delay)
        .unwrap();
    vcom.store(&mut delay).unwrap();
}

fn palette(board: &Board) {
    const HZ: u32 = 25_175_000;
    let (chip, mut delay) = (sim::Mx82c171::new(board, HZ), board.delay());
    let bus = mx82c171::GpioReadBus::new(
        chip.data(),
        (chip.rs0(), chip.rs1()),
        chip.not_wr(),
        chip.not_rd(),
    );
    let mut dac = mx82c171::Mx82c171::new(bus, mx82c171::PixelClock::from_hz(HZ).unwrap());
    dac.init(&mut delay).unwrap();
    dac.write_colors(0, &mx82c171::Palette::VGA.colors()[..32], &mut delay)
        .unwrap();
    dac.write_color(16, mx82c171::Color::new(63, 0, 21).unwrap(), &mut delay)
        .unwrap();
    dac.read_color(16, &mut delay).unwrap();
}

fn leds(board: &Board) {
    let (chips, mut delay) = (sim::Max6978::new(board, 3), board.delay());
    chips.set_open(2, 4, true);
    let mut leds = max6978::Max6978::new(chips.spi_bus(), chips.le()).with_oe_pin(chips.oe());
    leds.init(&mut delay).unwrap();
    leds.write(&[0x01, 0x80, 0xFF], &mut delay).unwrap();
    assert_eq!(leds.find_open_leds(&mut delay).unwrap().iter().count(), 1);
}
