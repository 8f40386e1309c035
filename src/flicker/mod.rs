//! Measures a panel's flicker from the samples of a light sensor, for the VCOM searches of the
//! [EL920x](crate::el920x::Search) and the [EL5625](crate::el5625::VcomSearch).
//!
//! When VCOM is wrong, odd and even frames differ, so the light has a wave at half the frame rate.
//! [`Meter`] gives that wave's amplitude, in parts per million of the mean light. The backlight's
//! brightness and the sensor's gain therefore cancel.
//!
//! ```
//! use display_chips::{Frequency, flicker::Meter};
//! # let mut light = (0..).map(|n| 2_000.0 + 40.0 * (f64::from(n) * 0.015 * std::f64::consts::PI).sin());
//! # let mut next_sample = || light.next().unwrap().round() as u16;
//!
//! let mut meter = Meter::new(Frequency::from_khz(4), Frequency::from_hz(60))?.with_full_scale(4_095);
//! while !meter.is_done() {
//!     meter.push(next_sample()); // here, 2,000 counts with a wave of 40 counts at 30 Hz
//! }
//! assert!(meter.result()?.abs_diff(20_000) < 200); // 2 %, to within a hundredth of that
//! # Ok::<(), display_chips::flicker::Error>(())
//! ```
//!
//! # Method and accuracy
//!
//! The meter multiplies up to 0.4 s of samples by a cosine and a sine at half the frame rate, under a
//! Hann window. It reads within 5 % plus 1,000 ppm, at any phase. That holds with the frame rate 1 %
//! off, room light of 20 % at 100 or 120 Hz, and backlight ripple of 30 %, all at once. The ripple
//! must be at 200 Hz or more, and no slower than the frame rate. It is tested on synthetic light with a
//! mean of 500 counts or more.
//!
//! # What the circuit must do
//!
//! - **Filter out what would alias.** Ripple gives the very same samples as flicker if its frequency
//!   is a multiple of the sample rate, plus or minus half the frame rate. At 4 kHz and 60 frames a
//!   second, that is 3,970 Hz, 4,030 Hz, 7,970 Hz and so on.
//!   Put a low-pass filter before the ADC. Two RC stages at 200 Hz cut
//!   30 % of ripple at 4 kHz to 750 ppm, and cost 2 % of a wave at 30 Hz.
//! - **Sample evenly**, from a timer or the ADC's own clock, and lose no sample. A wrong sample rate
//!   or frame rate lowers the result: at 55 frames a second for 60, it halves.
//! - **Read 0 in the dark, and never clip.** An offset, steady room light and clipping all lower the
//!   result. **A clipping ADC reads like a perfect panel**, so tell the meter where yours clips, with
//!   [`with_full_scale`](Meter::with_full_scale).
//! - **Keep mains hum out.** From 80 to 150 frames a second, the meter takes hum at 50 or 60 Hz for
//!   flicker. Take a reading on a plain picture, and give it to the search's
//!   [`with_background`](crate::el920x::Search::with_background).
//!
//! # Beside a commercial meter
//!
//! These conversions hold if the wave at half the frame rate is a sine, and nothing else changes the light.
//!
//! | figure | what it is | from `ppm` | 10,000 ppm at 60 frames a second |
//! |---|---|---|---|
//! | contrast | the light's peak-to-peak swing over its mean | `ppm` / 5,000, in per cent | 2 % |
//! | JEITA | the strongest wave over the mean, weighted as the eye sees it | 20 log₁₀(`ppm` / 10⁶) − 3 dB, plus the weight | −46 dB |
//!
//! The first 3 dB turn an amplitude into an RMS value; the VESA figure leaves them out. The weight is
//! 0 dB at 20 Hz, −3 dB at 30 Hz, −6 dB at 40 Hz, −12 dB at 50 Hz and −40 dB at 60 Hz. A contrast meter
//! also counts other waves, and so reads higher near the best VCOM.

mod cosine;
mod error;
mod meter;

pub use error::Error;
pub use meter::Meter;
