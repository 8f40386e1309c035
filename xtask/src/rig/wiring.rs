//! The wires between the Pico's pins and the simulated chips.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use display_chips::mx82c171::DataPin;
use display_chips::sim::{Pin, SpiBus};
use embedded_hal::digital::PinState;
use embedded_hal::spi::SpiBus as _;

use super::emulator::{PadState, SpiByte};

/// From the RP2040's datasheet, and the Pico's.
const FIRST_ADC_GPIO: u8 = 26;
const ADC_COUNTS: f64 = 4_096.0;
const ADC_REFERENCE_VOLTS: f64 = 3.3;

/// Gives a voltage at a time, if that is known.
type AnalogSource = Box<dyn FnMut(Duration) -> Option<f64>>;

#[derive(Default)]
pub struct Wiring {
    wires: BTreeMap<u8, Wire>,
    buttons: BTreeMap<u8, Vec<Range<Duration>>>,
    analog_sources: BTreeMap<u8, AnalogSource>,
    spi: Option<(SpiBus, Vec<u8>)>,
    pads: BTreeMap<u8, PadState>,
    allows_loose_ends: bool,
}

struct Wire {
    pin: Pin,
    /// The line's idle level, if it has one, until the Pico first drives it.
    first_level: Option<PinState>,
}

impl Wiring {
    pub fn connect(&mut self, gpio: u8, pin: Pin) {
        let first_level = pin.level();
        self.wires.insert(gpio, Wire { pin, first_level });
    }

    /// Puts `bus` on SPI0, through these pins in rising order.
    pub fn connect_spi(&mut self, gpios: &[u8], bus: SpiBus) {
        self.spi = Some((bus, gpios.to_vec()));
    }

    /// Adds a button to ground, which is closed during `presses`.
    pub fn connect_button(&mut self, gpio: u8, presses: &[Range<Duration>]) {
        self.buttons.insert(gpio, presses.to_vec());
    }

    /// Puts a voltage on a pin of the ADC. `volts` gets the time of each conversion.
    pub fn connect_analog(
        &mut self,
        gpio: u8,
        volts: impl FnMut(Duration) -> Option<f64> + 'static,
    ) {
        self.analog_sources.insert(gpio, Box::new(volts));
    }

    /// Lets the Pico drive pins and send bytes that no chip is wired to. MISO then reads as zeros.
    pub fn allow_loose_ends(&mut self) {
        self.allows_loose_ends = true;
    }

    pub fn set_pad(&mut self, gpio: u8, state: PadState) -> Result<()> {
        self.pads.insert(gpio, state);
        match (driven_level(state), self.wires.get_mut(&gpio)) {
            (None, None) => {}
            (Some(_), None) if self.allows_loose_ends => {}
            (None, Some(wire)) => wire.pin.float()?,
            (Some(level), wire) => {
                let wire = wire.with_context(|| format!("GP{gpio} is driven, but not wired"))?;
                ensure!(
                    wire.first_level.take() != Some(!level),
                    "GP{gpio} starts {level:?}, which is not its idle level"
                );
                wire.pin.drive(level)?;
            }
        }
        Ok(())
    }

    /// The level of each pin, with GPn in bit n.
    pub fn read_pins(&mut self, now: Duration) -> Result<u32> {
        let mut levels = 0;
        for (gpio, wire) in &mut self.wires {
            let level = match self.pads.get(gpio).copied().and_then(driven_level) {
                Some(level) => level,
                None => wire.pin.sample()?,
            };
            levels |= u32::from(level == PinState::High) << gpio;
        }
        for (gpio, presses) in &self.buttons {
            let pulled_up = self.pads.get(gpio) == Some(&PadState::InputPullUp);
            let pressed = presses.iter().any(|press| press.contains(&now));
            levels |= u32::from(pulled_up && !pressed) << gpio;
        }
        Ok(levels)
    }

    pub fn read_adc(&mut self, input: u8, now: Duration) -> Result<u32> {
        let gpio = FIRST_ADC_GPIO + input;
        let source = self.analog_sources.get_mut(&gpio);
        let source =
            source.with_context(|| format!("the ADC reads GP{gpio}, which is not wired"))?;
        let volts = source(now).with_context(|| format!("the voltage on GP{gpio} is unknown"))?;
        Ok((volts / ADC_REFERENCE_VOLTS * ADC_COUNTS).min(ADC_COUNTS - 1.0) as u32)
    }

    /// Starts a byte, which leaves bit by bit as the board's clock advances.
    pub fn send(&mut self, sent: &SpiByte) -> Result<()> {
        let Some((bus, gpios)) = &mut self.spi else {
            ensure!(self.allows_loose_ends, "SPI0 is used, but not wired");
            return Ok(());
        };
        ensure!(
            sent.period_ns > 0,
            "a chip is wired to SPI0, which has no clock"
        );
        ensure!(
            sent.gpios == *gpios,
            "SPI is on GP{:?}, but wired to GP{gpios:?}",
            sent.gpios
        );
        ensure!(
            (sent.mode, sent.bits) == (0, 8),
            "SPI sends {} bits in mode {}, not 8 in mode 0",
            sent.bits,
            sent.mode
        );
        bus.set_clock_hz(1_000_000_000 / sent.period_ns);
        Ok(bus.write(&[sent.byte])?)
    }

    pub fn read_miso(&self) -> Result<u8> {
        let Some((bus, _)) = &self.spi else {
            return Ok(0);
        };
        bus.last_miso_byte().context("no byte has come in on MISO")
    }
}

fn driven_level(state: PadState) -> Option<PinState> {
    match state {
        PadState::Low => Some(PinState::Low),
        PadState::High => Some(PinState::High),
        _ => None,
    }
}
