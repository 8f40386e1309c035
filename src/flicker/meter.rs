//! One bin of a Fourier transform, a sample at a time.

use super::Error;
use super::cosine::{self, cosines};
use crate::Frequency;
use crate::input::require;

/// A frame rate that is 1 % off lowers the result by 3 % over this many periods of the flicker.
const MAX_PERIODS: u32 = 20;

/// Twice the frequency of the fastest room light, so that room light does not alias.
const MIN_SAMPLE_HZ: u32 = 240;

/// Keeps the sums inside 64 bits.
const MAX_SAMPLE_HZ: u32 = 1_000_000;

/// A mean sample under this counts as dark, since an ADC's own offset and noise can come near it.
const DARK_COUNTS: u32 = 32;

/// Takes one reading of flicker. The [module's page](super) has an example, and what the circuit
/// must do. For the next reading, make another, or copy one that has had no samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Meter {
    samples: u32,
    samples_left: u32,
    /// The window's angle makes one turn over all the samples.
    angle_per_sample: u32,
    /// How many periods of the flicker the samples span. It is a whole number, so steady light cancels.
    periods: u32,
    /// A sample at or above this has clipped.
    full_scale: u32,
    has_clipped: bool,
    /// The sum of the samples.
    light: u64,
    /// The sums of the windowed samples, times a cosine and a sine at the flicker's frequency.
    in_phase: i64,
    quadrature: i64,
}

impl Meter {
    /// For samples taken at `sample_rate`, of a panel that shows `frame_rate` frames a second.
    ///
    /// # Errors
    /// [`Error::FrameRateTooLow`], [`Error::FrameRateNearRoomLight`] and [`Error::SampleRate`].
    pub const fn new(sample_rate: Frequency, frame_rate: Frequency) -> Result<Self, Error> {
        let (sample_hz, frame_hz) = (sample_rate.hz(), frame_rate.hz());
        require!(frame_hz >= 20, Error::FrameRateTooLow);
        // The window rejects only waves whose frequency differs from the flicker's by a fifth or more.
        require!(!matches!(frame_hz, 167..300), Error::FrameRateNearRoomLight);
        require!(
            matches!(sample_hz, MIN_SAMPLE_HZ..=MAX_SAMPLE_HZ) && sample_hz / 4 >= frame_hz,
            Error::SampleRate
        );
        // A period is two frames, so the number of periods in 0.4 s is a fifth of the frame rate.
        let periods = match frame_hz / 5 {
            periods @ ..MAX_PERIODS => periods,
            _ => MAX_PERIODS,
        };
        let samples = (2 * periods * sample_hz + frame_hz / 2) / frame_hz;
        let Some(angle_per_sample) = u32::MAX.checked_div(samples) else {
            return Err(Error::SampleRate);
        };
        Ok(Self {
            samples,
            samples_left: samples,
            angle_per_sample,
            periods,
            full_scale: u32::MAX,
            has_clipped: false,
            light: 0,
            in_phase: 0,
            quadrature: 0,
        })
    }

    /// Fails the reading with [`Error::Clipped`] if a sample is at or above `counts`. Clipped light
    /// reads as too little flicker, so a search could settle on it. Give the ADC's highest count, or
    /// a lower one if the sensor's amplifier saturates first. Call this before the first sample.
    pub const fn with_full_scale(mut self, counts: u16) -> Self {
        self.full_scale = counts as u32;
        self
    }

    /// Whether the meter has all its samples.
    #[must_use]
    pub const fn is_done(&self) -> bool {
        self.samples_left == 0
    }

    /// Takes the next sample, from an ADC of any width. Once the meter is done, it ignores them.
    pub fn push(&mut self, sample: u16) {
        if self.is_done() {
            return;
        }
        self.samples_left -= 1;
        if u32::from(sample) >= self.full_scale {
            self.has_clipped = true;
            return;
        }
        let window_angle = self.samples_left.wrapping_mul(self.angle_per_sample);
        self.light += u64::from(sample);
        // The window is 1 − cos. That leaves a sample under 2¹⁷, so its product with a cosine fits.
        let sample = i32::from(sample);
        let windowed = sample - ((sample * cosines(window_angle).0) >> cosine::BITS);
        let (in_phase, quadrature) = cosines(window_angle.wrapping_mul(self.periods));
        self.in_phase += i64::from(windowed * in_phase);
        self.quadrature += i64::from(windowed * quadrature);
    }

    /// The amplitude at half the frame rate, in parts per million of the mean light.
    ///
    /// # Errors
    /// [`Error::Unfinished`], [`Error::Clipped`] and [`Error::Dark`].
    pub fn result(&self) -> Result<u32, Error> {
        require!(self.is_done(), Error::Unfinished);
        require!(!self.has_clipped, Error::Clipped);
        require!(
            self.light >= u64::from(DARK_COUNTS * self.samples),
            Error::Dark
        );
        // A wave as large as the mean sums to 2¹³ times the light, and 10⁶ / 2¹³ is 15,625 / 128.
        let ppm = |sum: i64| {
            let scaled = sum.unsigned_abs() * 15_625 / 128;
            largest_where(|ppm| ppm * self.light <= scaled)
        };
        let square = ppm(self.in_phase).pow(2) + ppm(self.quadrature).pow(2);
        Ok(largest_where(|root| root * root <= square) as u32)
    }
}

/// The largest number under 2²³ that `fits`. On a small processor, this takes far less flash than a
/// wide division and a square root.
fn largest_where(fits: impl Fn(u64) -> bool) -> u64 {
    let with_bit = |found: u32, bit: u32| match found | 1 << bit {
        larger if fits(larger.into()) => larger,
        _ => found,
    };
    (0..23).rev().fold(0, with_bit).into()
}
