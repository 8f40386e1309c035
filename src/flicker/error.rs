//! Why a meter has no reading.

use core::fmt;

/// Why a [`Meter`](super::Meter) cannot be made, or has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// The frame rate is under 20 Hz, which leaves too few frames to measure.
    FrameRateTooLow,
    /// The frame rate is from 167 to 299 Hz, where flicker cannot be told from room light at 100 or
    /// 120 Hz. Run the panel at another rate while you measure.
    FrameRateNearRoomLight,
    /// The sample rate is under 240 Hz, under four times the frame rate, or over 1 MHz.
    SampleRate,
    /// The meter still wants samples.
    Unfinished,
    /// The mean sample is under 32 counts. The sensor is covered, or the backlight is off.
    Dark,
    /// A sample reached the limit given to `with_full_scale`. Lower the sensor's gain.
    Clipped,
}

impl Error {
    /// What was wrong, in words. [`Display`](fmt::Display) prints the same.
    #[must_use]
    pub const fn message(self) -> &'static str {
        match self {
            Self::FrameRateTooLow => "frame rate is under 20 Hz",
            Self::FrameRateNearRoomLight => {
                "at 167 to 299 frames a second, flicker cannot be told from room light"
            }
            Self::SampleRate => {
                "sample rate must be from 240 Hz to 1 MHz, and at least four times the frame rate"
            }
            Self::Unfinished => "the meter needs more samples",
            Self::Dark => "the light sensor is dark: check it and the backlight",
            Self::Clipped => "the light sensor clips: lower its gain",
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl core::error::Error for Error {}
