//! Bit-banged sequences that the tests share.

use display_chips::el920x::{Ctl, CtlLevel};
use display_chips::mx82c171::DataPin;
use display_chips::sim::{Board, El920x, Max6978, Mx82c171, Pin, Rule, SpiDevice, Violation};
use embedded_hal::digital::{OutputPin, PinState};
use embedded_hal::spi::{SpiBus as _, SpiDevice as _};

pub(crate) const US: u64 = 1_000;
pub(crate) const MS: u64 = 1_000_000;

pub(crate) fn set(mut pin: Pin, high: bool) {
    pin.set_state(high.into()).unwrap();
}

/// Sets a pin, then lets `ns` pass.
pub(crate) fn hold(board: &Board, pin: Pin, high: bool, ns: u64) {
    set(pin, high);
    board.advance_ns(ns);
}

/// Takes a pin to a level for `ns`, and back.
pub(crate) fn pulse(board: &Board, pin: Pin, high: bool, ns: u64) {
    hold(board, pin.clone(), high, ns);
    set(pin, !high);
}

/// The rules broken, each once.
pub(crate) fn broken(board: &Board) -> Vec<Rule> {
    let mut rules: Vec<_> = board.violations().iter().map(Violation::rule).collect();
    rules.sort();
    rules.dedup();
    rules
}

#[track_caller]
pub(crate) fn assert_volts(volts: Option<f64>, expected: f64) {
    assert!(
        volts.is_some_and(|volts| (volts - expected).abs() < 1e-6),
        "{volts:?} is not {expected}"
    );
}

/// Sends words in one ENA window, and returns those that came back.
pub(crate) fn frame(mut device: SpiDevice, words: &[u16]) -> Vec<u16> {
    let mut bytes: Vec<_> = words.iter().flat_map(|word| word.to_be_bytes()).collect();
    device.transfer_in_place(&mut bytes).unwrap();
    bytes
        .chunks(2)
        .map(|pair| u16::from_be_bytes([pair[0], pair[1]]))
        .collect()
}

/// Shifts and latches bytes, and returns those that came back.
pub(crate) fn show(board: &Board, leds: &Max6978, bytes: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    leds.spi_bus().transfer_in_place(&mut bytes).unwrap();
    leds.spi_bus().flush().unwrap();
    pulse(board, leds.le(), true, 20);
    bytes
}

/// An EL920x at setting 64 that is ready for pulses.
pub(crate) fn enabled_el920x(board: &Board) -> El920x {
    let vcom = El920x::new(board, 64);
    hold(board, vcom.ce(), true, MS);
    vcom
}

pub(crate) fn unfiltered_el920x(board: &Board) -> El920x {
    let vcom = enabled_el920x(board);
    vcom.set_filter(0.0, 0.0);
    vcom
}

pub(crate) fn ctl_pulse(board: &Board, vcom: &El920x, level: CtlLevel, width: u64, rest: u64) {
    for (level, ns) in [(level, width), (CtlLevel::Rest, rest)] {
        vcom.ctl().set_level(level).unwrap();
        board.advance_ns(ns);
    }
}

pub(crate) fn steps(board: &Board, vcom: &El920x, level: CtlLevel, count: usize) {
    (0..count).for_each(|_| ctl_pulse(board, vcom, level, 220 * US, 30 * US));
}

pub(crate) fn store(board: &Board, vcom: &El920x) {
    pulse(board, vcom.program_switch(), true, 250 * US);
    board.advance_ns(100 * MS);
}

pub(crate) const WRITE_ADDRESS: u8 = 0b00;
pub(crate) const COLOR: u8 = 0b01;
pub(crate) const MASK: u8 = 0b10;
pub(crate) const READ_ADDRESS: u8 = 0b11;

/// An MX82C171 whose pixel clock has a period of 100 ns, and has settled.
pub(crate) struct Dac {
    pub(crate) board: Board,
    pub(crate) chip: Mx82c171,
}

impl Dac {
    pub(crate) fn new(board: &Board) -> Self {
        let chip = Mx82c171::new(board, 10_000_000);
        board.advance_ns(20 * US);
        Self {
            board: board.clone(),
            chip,
        }
    }

    pub(crate) fn select(&self, register: u8, setup: u64) {
        set(self.chip.rs0(), register & 1 != 0);
        hold(&self.board, self.chip.rs1(), register & 2 != 0, setup);
    }

    pub(crate) fn put(&self, byte: u8) {
        for (bit, line) in self.chip.data().into_iter().enumerate() {
            set(line, (byte >> bit) & 1 == 1);
        }
    }

    /// Moves a strobe, then lets `ns` pass.
    pub(crate) fn not_wr(&self, high: bool, ns: u64) {
        hold(&self.board, self.chip.not_wr(), high, ns);
    }

    pub(crate) fn not_rd(&self, high: bool, ns: u64) {
        hold(&self.board, self.chip.not_rd(), high, ns);
    }

    pub(crate) fn write(&self, register: u8, bytes: &[u8]) {
        for &byte in bytes {
            self.put(byte);
            self.select(register, 15);
            self.not_wr(false, 50);
            self.not_wr(true, 600);
        }
    }

    pub(crate) fn read(&self, register: u8) -> u8 {
        self.chip
            .data()
            .iter_mut()
            .for_each(|line| line.float().unwrap());
        self.select(register, 15);
        self.not_rd(false, 50);
        let bits = self
            .chip
            .data()
            .map(|mut line| line.sample().unwrap() == PinState::High);
        self.not_rd(true, 600);
        bits.iter()
            .rev()
            .fold(0, |byte, &bit| (byte << 1) | u8::from(bit))
    }
}
