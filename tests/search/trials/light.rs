//! A synthetic panel behind a photodiode and a 12-bit ADC.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use display_chips::flicker::{Error, Meter};
use rand::{RngExt, SeedableRng, rngs::SmallRng};
use rand_distr::StandardNormal;

pub const FULL_SCALE: u16 = 4_095;

/// The share of light that a normally black panel passes at a drive in volts.
fn transmission(drive: f64) -> f64 {
    1.0 - 1.0 / (1.0 + (drive / 3.0).powi(6))
}

/// A pixel's light in odd and in even frames, as multiples of mid-grey's. A VCOM error adds to the
/// drive in one frame, and takes from it in the next.
fn frames(error_volts: f64) -> [f64; 2] {
    [error_volts, -error_volts]
        .map(|error| transmission(MID_GREY_VOLTS + error) / transmission(MID_GREY_VOLTS))
}

/// This drive passes 22 % of the light.
const MID_GREY_VOLTS: f64 = 2.42;

/// The flicker that no VCOM cancels, as a share of the light, with the right pattern.
const LEAST_FLICKER: f64 = 0.005;

const SETTLING_SECONDS: f64 = 0.1;

/// One count of the ADC's noise, which at these low sample rates disturbs a reading as much as four
/// counts do at 4 kHz. It is drawn once, since a debug build draws slowly.
static NOISE: LazyLock<Vec<f64>> = LazyLock::new(|| {
    let samples = SmallRng::seed_from_u64(7).sample_iter(StandardNormal);
    samples.take(1 << 16).collect()
});

#[derive(Clone, Copy)]
pub struct Light {
    pub frame_hz: u32,
    /// The pattern's light at the best VCOM, as a share of the ADC's full scale.
    pub level: f64,
    /// The share of the right pattern's flicker that this pattern shows.
    pub pattern: f64,
    /// The hum's amplitude, as a share of `level`.
    pub hum: f64,
    pub mains_hz: f64,
    /// When the next reading starts. Its first value sets the phase of the hum against the flicker.
    pub seconds: f64,
}

impl Light {
    /// The lowest rate that the meter takes, which keeps the trials quick.
    pub fn sample_hz(&self) -> u32 {
        4 * self.frame_hz
    }

    /// The plain picture lights all the pixels, and so is twice as bright as the pattern.
    pub fn read_plain_picture(
        &mut self,
        meter: Meter,
        error_volts: f64,
        random: &mut SmallRng,
    ) -> Result<u32, Error> {
        let [odd, even] = frames(error_volts);
        self.read(meter, odd + even, 0.0, random)
    }

    pub fn read_pattern(
        &mut self,
        meter: Meter,
        error_volts: f64,
        random: &mut SmallRng,
    ) -> Result<u32, Error> {
        let [odd, even] = frames(error_volts);
        let swing = (odd - even) / 2.0;
        let wave = self.pattern * swing.hypot(LEAST_FLICKER).copysign(swing);
        self.read(meter, (odd + even) / 2.0, wave, random)
    }

    fn read(
        &mut self,
        mut meter: Meter,
        mean: f64,
        wave: f64,
        random: &mut SmallRng,
    ) -> Result<u32, Error> {
        let (flicker_hz, interval) = (
            f64::from(self.frame_hz) / 2.0,
            1.0 / f64::from(self.sample_hz()),
        );
        let counts = self.level * f64::from(FULL_SCALE);
        self.seconds += SETTLING_SECONDS;
        for noise in &NOISE[random.random_range(0..NOISE.len() - 1_000)..] {
            if meter.is_done() {
                break;
            }
            let angle = TAU * self.seconds;
            let light =
                mean + wave * (angle * flicker_hz).sin() + self.hum * (angle * self.mains_hz).sin();
            meter.push((counts * light + noise).min(FULL_SCALE.into()) as u16);
            self.seconds += interval;
        }
        meter.result()
    }
}
