//! A console that is wired to a simulated chip. The desk tool's tests use this file too.

use std::array;

use console_commands::{Adc, Board, Console, Hal, LONGEST_REPLY};
use display_chips::{Voltage, sim};
use embedded_hal::digital::PinState;

pub struct Simulated;

impl Hal for Simulated {
    type Pin = sim::Pin;
    type Spi = sim::SpiBus;
    type Adc = Divider;
    type Delay = sim::Delay;
}

/// The manual's divider on a 12-bit ADC. The function gives the volts above the divider.
pub struct Divider(pub Box<dyn FnMut() -> f64>);

impl Adc for Divider {
    fn read(&mut self) -> Option<Voltage> {
        let step = 3.3 / 4_096.0;
        let counts = (self.0() * 20.0 / 120.0 / step).clamp(0.0, 4_095.0).floor();
        Some(Voltage::from_microvolts((counts * step * 1e6) as u32))
    }
}

/// Wires that lead to no chip, and a divider at 0 V.
pub fn loose_wires(board: &sim::Board) -> Board<Simulated> {
    let pin = || board.spare_pin("spare", PinState::Low);
    let bus_owner = sim::Max6978::new(board, 1);
    bus_owner.dout().set_stuck(Some(PinState::Low));
    Board {
        spi: bus_owner.spi_bus(),
        ena_or_le: pin(),
        reset_or_oe: pin(),
        data: array::from_fn(|_| pin()),
        rs0: pin(),
        rs1: pin(),
        not_wr_or_ctl_a: pin(),
        not_rd_or_ctl_b: pin(),
        ce: pin(),
        adc: Divider(Box::new(|| 0.0)),
        // As embassy-time's delay on the Pico.
        delay: board.delay().with_tick_hz(1_000_000),
    }
}

pub fn el5525(board: &sim::Board, chain: &sim::El5525) -> Board<Simulated> {
    Board {
        spi: chain.spi_bus(),
        ena_or_le: chain.ena(),
        ..loose_wires(board)
    }
}

pub fn el5625(board: &sim::Board, chain: &sim::El5625) -> Board<Simulated> {
    Board {
        spi: chain.spi_bus(),
        ena_or_le: chain.ena(),
        reset_or_oe: chain.reset(),
        ..loose_wires(board)
    }
}

/// Types `bytes`, and returns all that the terminal shows.
pub fn send(console: &mut Console<Simulated>, bytes: &[u8]) -> String {
    let shown = bytes.iter().map(|&byte| {
        let mut shown = String::new();
        console.receive(byte, &mut shown);
        assert!(shown.len() <= LONGEST_REPLY, "{shown}");
        shown
    });
    shown.collect()
}
