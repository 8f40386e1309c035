//! The DAC's pixel inputs. The simulator makes its own ideal PCLK, so the real one is checked here.

use anyhow::{Result, ensure};
use display_chips::sim::Mx82c171;
use embedded_hal::digital::OutputPin;

/// The simulator's clock until the real one is known. That change starts its settling time again.
pub const CLOCK_UNTIL_MEASURED_HZ: u32 = 100_000;

const P0_PIN: u32 = 12;
const PIXEL: u32 = 0xFF << P0_PIN;
const NOT_BLANK: u32 = 1 << 20;
const PCLK: u32 = 1 << 26;

// From the datasheet.
const SHORTEST_HALF_NS: u64 = 9;
const SETUP_AND_HOLD_NS: u64 = 4;

const STANDARD_HZ: f64 = 25_175_000.0;
/// Twice the standard's, to admit the 25 MHz that a Pico makes from 125 MHz.
const TOLERANCE: f64 = 0.01;

/// The voltages of red, green and blue, unless they are undefined.
pub type Volts = Option<[f64; 3]>;

pub struct PixelPort {
    chip: Mx82c171,
    levels: u32,
    inputs_changed_ns: u64,
    clock_changed_ns: u64,
    clock_rose_ns: Option<u64>,
    period_ns: Option<u64>,
}

impl PixelPort {
    pub fn new(chip: Mx82c171) -> Self {
        Self {
            chip,
            levels: NOT_BLANK,
            inputs_changed_ns: 0,
            clock_changed_ns: 0,
            clock_rose_ns: None,
            period_ns: None,
        }
    }

    /// Takes the levels of the Pico's pins. If PCLK rose, it returns the DAC's outputs.
    pub fn set_pins(&mut self, now_ns: u64, levels: u32) -> Result<Option<Volts>> {
        let changed = levels ^ self.levels;
        self.levels = levels;
        if changed & (PIXEL | NOT_BLANK) != 0 {
            let hold = now_ns - self.clock_rose_ns.unwrap_or(0);
            ensure!(hold >= SETUP_AND_HOLD_NS, "a pixel is held for {hold} ns");
            self.inputs_changed_ns = now_ns;
            self.chip.set_pixel((levels >> P0_PIN) as u8);
        }
        if changed & NOT_BLANK != 0 {
            let level = levels & NOT_BLANK != 0;
            self.chip.not_blank().set_state(level.into())?;
        }
        if changed & PCLK == 0 {
            return Ok(None);
        }
        let half = now_ns - self.clock_changed_ns;
        ensure!(half >= SHORTEST_HALF_NS, "PCLK has a pulse of {half} ns");
        self.clock_changed_ns = now_ns;
        if levels & PCLK == 0 {
            return Ok(None);
        }
        self.clock_rises(now_ns)?;
        Ok(Some(self.chip.output_volts()))
    }

    fn clock_rises(&mut self, now_ns: u64) -> Result<()> {
        let setup = now_ns - self.inputs_changed_ns;
        ensure!(
            setup >= SETUP_AND_HOLD_NS,
            "a pixel is set up for {setup} ns"
        );
        let Some(before_ns) = self.clock_rose_ns.replace(now_ns) else {
            ensure!(self.chip.write_count() == 0, "a write comes before PCLK");
            return Ok(());
        };
        let period = now_ns - before_ns;
        if let Some(usual) = self.period_ns.replace(period) {
            ensure!(
                period == usual,
                "PCLK's period changes from {usual} to {period} ns"
            );
        } else {
            let hz = 1e9 / period as f64;
            ensure!(
                (hz / STANDARD_HZ - 1.0).abs() <= TOLERANCE,
                "PCLK is {hz:.0} Hz, not within 1 % of 25.175 MHz"
            );
            self.chip.set_pixel_clock_hz(hz.round() as u32);
        }
        Ok(())
    }

    pub fn expect_clock_until(&self, end_ns: u64) -> Result<()> {
        let last_ns = self.clock_changed_ns;
        ensure!(
            self.period_ns.is_some_and(|ns| end_ns - last_ns <= ns),
            "PCLK does not run after {last_ns} ns"
        );
        Ok(())
    }
}
