//! Measuring through the divider, and judging what a microcontroller's ADC can really tell.

use core::fmt::{self, Display};

use display_chips::Voltage;
use embedded_hal::delay::DelayNs;

use super::report::Report;
use crate::reply::{Cause, Outcome};
use crate::{Adc, Board, Hal};

/// 100 kΩ above 20 kΩ.
const DIVIDER_RATIO: u64 = 6;

/// For the divider's 10 nF, which has a time constant of 0.17 ms.
const SETTLE_MS: u32 = 2;

/// The samples are spread over 20 ms, which takes out most mains hum.
const SAMPLES: u32 = 200;
const SAMPLE_INTERVAL_US: u32 = 100;

/// The ADC's reference may be 4 % off, and each resistor 1 %.
const GAIN_ERROR_PERCENT: u32 = 6;

/// About 30 mV at the pin. It cancels in a difference.
const OFFSET_ERROR: u32 = 200_000;

/// The RP2040's ADC has a few codes that are about 10 counts wide.
pub const LINEARITY_ERROR: u32 = 60_000;

/// The mean voltage above the divider.
pub fn measure(board: &mut Board<impl Hal>) -> Outcome<Voltage> {
    board.delay.delay_ms(SETTLE_MS);
    let mut sum = 0;
    for _ in 0..SAMPLES {
        sum += u64::from(board.adc.read().ok_or("the ADC failed")?.microvolts());
        board.delay.delay_us(SAMPLE_INTERVAL_US);
    }
    let mean = u32::try_from(sum * DIVIDER_RATIO / u64::from(SAMPLES));
    Ok(Voltage::from_microvolts(mean?))
}

/// In microvolts. It is negative for a fall.
pub fn rise(from: Voltage, to: Voltage) -> i64 {
    i64::from(to.microvolts()) - i64::from(from.microvolts())
}

/// What an output should be at some settings in turn, and what it was.
pub struct Series<const N: usize> {
    pub expected: [Voltage; N],
    pub measured: [Voltage; N],
}

impl<const N: usize> Series<N> {
    /// Sets the output to each of `settings`, and measures it. `set` returns the ideal voltage.
    pub fn run<H: Hal, S>(
        board: &mut Board<H>,
        settings: [S; N],
        mut set: impl FnMut(&mut Board<H>, S) -> Outcome<Voltage>,
    ) -> Outcome<Self> {
        let [mut expected, mut measured] = [[Voltage::from_volts(0); N]; 2];
        for ((ideal, real), setting) in expected.iter_mut().zip(&mut measured).zip(settings) {
            (*ideal, *real) = (set(board, setting)?, measure(board)?);
        }
        Ok(Self { expected, measured })
    }

    /// Each voltage must be right, and so must each move from one to the next. `chip_error` is how
    /// far off a sound chip may be. Returns whether the step passed.
    pub fn judge(
        &self,
        chip_error: Voltage,
        advice: &'static str,
        report: &mut Report,
    ) -> Outcome<bool> {
        let allowed = |size: u64, adc_error: u32| {
            size * u64::from(GAIN_ERROR_PERCENT) / 100
                + u64::from(adc_error)
                + u64::from(chip_error.microvolts())
        };
        let points = self.expected.into_iter().zip(self.measured);
        let mut is_right = points.clone().all(|(ideal, real)| {
            rise(ideal, real).unsigned_abs() <= allowed(ideal.microvolts().into(), OFFSET_ERROR)
        });
        let mut is_telling = true;
        for (from, to) in points.clone().zip(points.skip(1)) {
            let (ideal, real) = (rise(from.0, to.0), rise(from.1, to.1));
            let allowed = allowed(ideal.unsigned_abs(), LINEARITY_ERROR);
            is_right &= ideal.abs_diff(real) <= allowed;
            // Otherwise an output that hardly moves would pass.
            is_telling &= ideal.unsigned_abs() >= 2 * allowed;
        }
        match (is_right, is_telling) {
            (false, _) => return Err(Cause::new(self, advice)),
            (true, false) => report.not_tested(format_args!("{self}. The ADC needs a wider range")),
            (true, true) => report.pass(self),
        }
        Ok(is_telling)
    }
}

impl<const N: usize> Display for Series<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (label, voltages) in [("measured", &self.measured), (", expected", &self.expected)] {
            f.write_str(label)?;
            (voltages.iter()).try_for_each(|&voltage| write!(f, " {}", Volts(voltage)))?;
            f.write_str(" V")?;
        }
        Ok(())
    }
}

/// Prints volts with two decimals, and no unit.
pub struct Volts(pub Voltage);

impl Display for Volts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hundredths = self.0.microvolts().saturating_add(5_000) / 10_000;
        write!(f, "{}.{:02}", hundredths / 100, hundredths % 100)
    }
}
