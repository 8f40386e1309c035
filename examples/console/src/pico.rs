//! The Pico's pins, SPI port and ADC, as the commands want them.

use core::convert::Infallible;

use console_commands::{Adc, Board, Hal};
use display_chips::Voltage;
use display_chips::mx82c171::DataPin;
use embassy_rp::gpio::{self, Flex, Pull};
use embassy_rp::peripherals::{PIN_16, PIN_18, PIN_19, SPI0, USB};
use embassy_rp::{Peri, Peripherals, adc, spi};
use embassy_time::Delay;
use embedded_hal::digital::{self, OutputPin, PinState};
use embedded_hal::spi::{Error as _, ErrorKind, SpiBus};

/// The ADC's reference is the 3.3 V supply, and its result has 12 bits.
const REFERENCE_MICROVOLTS: u64 = 3_300_000;
const ADC_COUNTS: u64 = 4_096;

pub struct Pico;

impl Hal for Pico {
    type Pin = Line;
    type Spi = LateSpi;
    type Adc = AdcInput;
    type Delay = Delay;
}

/// Drives no pin. GP13, which closes the EL920x's programming switch, is left out on purpose.
pub fn split(p: Peripherals) -> (Board<Pico>, Peri<'static, USB>) {
    let board = Board {
        spi: LateSpi {
            parts: Some((p.SPI0, p.PIN_18, p.PIN_19, p.PIN_16)),
            running: None,
        },
        ena_or_le: Line::new(p.PIN_17),
        reset_or_oe: Line::new(p.PIN_20),
        data: [
            Line::new(p.PIN_0),
            Line::new(p.PIN_1),
            Line::new(p.PIN_2),
            Line::new(p.PIN_3),
            Line::new(p.PIN_4),
            Line::new(p.PIN_5),
            Line::new(p.PIN_6),
            Line::new(p.PIN_7),
        ],
        rs0: Line::new(p.PIN_8),
        rs1: Line::new(p.PIN_9),
        not_wr_or_ctl_a: Line::new(p.PIN_10),
        not_rd_or_ctl_b: Line::new(p.PIN_11),
        ce: Line::new(p.PIN_12),
        adc: AdcInput(
            adc::Adc::new_blocking(p.ADC, adc::Config::default()),
            adc::Channel::new_pin(p.PIN_26, Pull::None),
        ),
        delay: Delay,
    };
    (board, p.USB)
}

pub struct Line(Flex<'static>);

impl Line {
    fn new(pin: Peri<'static, impl gpio::Pin>) -> Self {
        let mut pin = Flex::new(pin);
        // `Flex` switches off the weak pull-down that the pin has after a reset.
        pin.set_pull(Pull::Down);
        Self(pin)
    }
}

impl digital::ErrorType for Line {
    type Error = Infallible;
}

impl DataPin for Line {
    fn drive(&mut self, state: PinState) -> Result<(), Infallible> {
        self.0.set_level(bool::from(state).into());
        self.0.set_as_output();
        Ok(())
    }

    fn float(&mut self) -> Result<(), Infallible> {
        self.0.set_as_input();
        Ok(())
    }

    fn sample(&mut self) -> Result<PinState, Infallible> {
        Ok(self.0.is_high().into())
    }
}

impl OutputPin for Line {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.drive(PinState::Low)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.drive(PinState::High)
    }
}

type Spi = spi::Spi<'static, SPI0, spi::Blocking>;
type SpiParts = (
    Peri<'static, SPI0>,
    Peri<'static, PIN_18>,
    Peri<'static, PIN_19>,
    Peri<'static, PIN_16>,
);

/// Starts the port at its first use, because a running port drives its clock and data pins.
pub struct LateSpi {
    parts: Option<SpiParts>,
    running: Option<Spi>,
}

impl LateSpi {
    fn port(&mut self) -> Result<&mut Spi, ErrorKind> {
        if let Some((port, clock, mosi, miso)) = self.parts.take() {
            // The default is mode 0 at 1 MHz, which suits every chip and jumper wires.
            let config = spi::Config::default();
            self.running = Some(Spi::new_blocking(port, clock, mosi, miso, config));
        }
        self.running.as_mut().ok_or(ErrorKind::Other)
    }
}

impl embedded_hal::spi::ErrorType for LateSpi {
    type Error = ErrorKind;
}

impl SpiBus for LateSpi {
    fn read(&mut self, words: &mut [u8]) -> Result<(), ErrorKind> {
        self.port()?.read(words).map_err(|error| error.kind())
    }

    fn write(&mut self, words: &[u8]) -> Result<(), ErrorKind> {
        self.port()?.write(words).map_err(|error| error.kind())
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), ErrorKind> {
        (self.port()?.transfer(read, write)).map_err(|error| error.kind())
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), ErrorKind> {
        (self.port()?.transfer_in_place(words)).map_err(|error| error.kind())
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        self.port()?.flush().map_err(|error| error.kind())
    }
}

pub struct AdcInput(adc::Adc<'static, adc::Blocking>, adc::Channel<'static>);

impl Adc for AdcInput {
    fn read(&mut self) -> Option<Voltage> {
        let counts = self.0.blocking_read(&mut self.1).ok()?;
        let microvolts = u64::from(counts) * REFERENCE_MICROVOLTS / ADC_COUNTS;
        Some(Voltage::from_microvolts(microvolts as u32))
    }
}
