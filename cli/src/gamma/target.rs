//! The light that each grey level should have, and how the eye sees a difference.

use std::fmt;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};
use display_chips::{constant, gamma::Gamma};

/// The luminances for which DICOM defines its function, in cd/m².
const DICOM_RANGE: std::ops::RangeInclusive<f64> = 0.05..=4_000.0;

#[derive(Args)]
pub struct TargetChoice {
    /// A power law as the target [default: the table's target, or else 2.2]
    #[arg(long)]
    gamma: Option<Gamma>,
    /// A standard's curve as the target; bt1886 and dicom need luminance in cd/m²
    #[arg(long, ignore_case = true, conflicts_with = "gamma")]
    target: Option<Standard>,
}

impl TargetChoice {
    /// The target that the user named, or else `earlier`.
    pub fn or(&self, earlier: Target) -> Target {
        let named = (self.target.map(Target::Standard)).or(self.gamma.map(Target::Power));
        named.unwrap_or(earlier)
    }
}

/// For the commands that compare measured light with the target.
#[derive(Args)]
pub struct TargetOptions {
    #[command(flatten)]
    choice: TargetChoice,
    /// Take the light as cd/m² where the file states no unit
    #[arg(long)]
    nits: bool,
}

impl TargetOptions {
    /// The target that the user named, or else `earlier`.
    pub fn target(&self, earlier: Target, is_in_nits: bool) -> Result<Target> {
        let target = self.choice.or(earlier);
        let needs_nits = matches!(target, Target::Standard(Standard::Bt1886 | Standard::Dicom));
        ensure!(
            !needs_nits || is_in_nits || self.nits,
            "{target} needs luminance in cd/m². If that is the file's unit, put cd/m2 in the \
             light's heading, or give --nits"
        );
        Ok(target)
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Standard {
    Srgb,
    #[value(alias = "bt.1886")]
    Bt1886,
    #[value(alias = "gsdf")]
    Dicom,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Power(Gamma),
    Standard(Standard),
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Power(gamma) => write!(f, "Gamma {}", exponent(*gamma)),
            Self::Standard(Standard::Srgb) => f.write_str("sRGB"),
            Self::Standard(Standard::Bt1886) => f.write_str("BT.1886"),
            Self::Standard(Standard::Dicom) => f.write_str("DICOM"),
        }
    }
}

impl Target {
    pub const USUAL: Self = Self::Power(constant!(Gamma::from_thousandths(2_200)));

    /// The light of each grey level up to `white_grey`, on a panel with this black and white.
    pub fn lights(self, black: f64, white: f64, white_grey: u16) -> Result<Vec<f64>> {
        ensure!(
            !matches!(self, Self::Standard(Standard::Dicom))
                || DICOM_RANGE.contains(&black) && DICOM_RANGE.contains(&white),
            "DICOM's function is defined from 0.05 to 4,000 cd/m², but black is {black:.3} and \
             white is {white:.1}. Its luminance includes the room's light that the screen reflects"
        );
        let between = |from: f64, to: f64, share: f64| from + (to - from) * share;
        let curve = |signal: f64| match self {
            Self::Power(gamma) => signal.powf(exponent(gamma)),
            Self::Standard(Standard::Srgb) if signal <= 0.04045 => signal / 12.92,
            Self::Standard(Standard::Srgb) => ((signal + 0.055) / 1.055).powf(2.4),
            Self::Standard(Standard::Bt1886) => {
                between(black.powf(1.0 / 2.4), white.powf(1.0 / 2.4), signal).powf(2.4)
            }
            Self::Standard(Standard::Dicom) => {
                dicom_luminance(between(dicom_index(black), dicom_index(white), signal))
            }
        };
        // The curve is scaled to run from black to white. Even DICOM's needs that, because its two
        // formulas are not exact inverses.
        let (first, last) = (curve(0.0), curve(1.0));
        let signals = (0..=white_grey).map(|grey| f64::from(grey) / f64::from(white_grey));
        let shares = signals.map(|signal| (curve(signal) - first) / (last - first));
        Ok(shares.map(|share| between(black, white, share)).collect())
    }
}

/// CIE L* of a share of white: 0 for no light and 100 for white. A difference of 1 is just visible.
pub fn lightness(share: f64) -> f64 {
    match share > 216.0 / 24_389.0 {
        true => 116.0 * share.cbrt() - 16.0,
        false => share * 24_389.0 / 27.0,
    }
}

/// The share of white that has this L*.
pub fn share_of_white(lightness: f64) -> f64 {
    match lightness > 8.0 {
        true => ((lightness + 16.0) / 116.0).powi(3),
        false => lightness * 27.0 / 24_389.0,
    }
}

fn exponent(gamma: Gamma) -> f64 {
    f64::from(gamma.thousandths()) / 1e3
}

/// DICOM PS3.14: the luminance at an index of just-noticeable differences.
fn dicom_luminance(index: f64) -> f64 {
    let above = [
        -1.3011877,
        8.0242636e-2,
        1.3646699e-1,
        -2.5468404e-2,
        1.3635334e-3,
    ];
    let below = [
        1.0,
        -2.5840191e-2,
        -1.0320229e-1,
        2.8745620e-2,
        -3.1978977e-3,
        1.2992634e-4,
    ];
    10_f64.powf(polynomial(&above, index.ln()) / polynomial(&below, index.ln()))
}

/// DICOM PS3.14: the index at a luminance.
fn dicom_index(luminance: f64) -> f64 {
    let terms = [
        71.498068,
        94.593053,
        41.912053,
        9.8247004,
        0.28175407,
        -1.1878455,
        -0.18014349,
        0.14710899,
        -0.017046845,
    ];
    polynomial(&terms, luminance.log10())
}

fn polynomial(terms: &[f64], x: f64) -> f64 {
    terms.iter().rfold(0.0, |sum, term| sum * x + term)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_within(value: f64, published: f64, share: f64) {
        assert!(
            (value / published - 1.0).abs() <= share,
            "{value} is not {published}"
        );
    }

    fn lights(standard: Standard, black: f64, white: f64, white_grey: u16) -> Vec<f64> {
        Target::Standard(standard)
            .lights(black, white, white_grey)
            .unwrap()
    }

    #[test]
    fn srgb_has_the_usual_table_of_8_bit_values() {
        let lights = lights(Standard::Srgb, 0.0, 1.0, 255);
        for (grey, published) in [
            (5, 0.0015176349),
            (10, 0.0030352698),
            (11, 0.0033465358),
            (16, 0.0051815167),
            (32, 0.0144438436),
            (128, 0.2158605001),
        ] {
            assert_within(lights[grey], published, 1e-7);
        }
    }

    /// BT.1886 gives only its formula. These are the colour-science library's values of it.
    #[test]
    fn bt1886_lifts_its_curve_with_black() {
        assert_within(
            lights(Standard::Bt1886, 0.0, 1.0, 100)[18],
            0.016317514686,
            1e-9,
        );
        assert_within(
            lights(Standard::Bt1886, 64.0, 940.0, 100)[18],
            136.58617957,
            1e-9,
        );
    }

    #[test]
    fn dicom_has_the_luminances_of_table_b_1() {
        let lights = lights(Standard::Dicom, 0.05, 3_993.404, 1_022);
        for (index, published) in [
            (2, 0.0547),
            (100, 1.8508),
            (300, 23.3990),
            (500, 119.1326),
            (700, 480.5052),
            (1_000, 3_439.221),
        ] {
            assert_within(lights[index - 1], published, 1e-3);
        }
    }

    /// The standard's worked example is a film on a box of 2,000 cd/m², which reflects 10 cd/m².
    #[test]
    fn dicom_has_the_densities_of_table_d_2_1() {
        let luminance = |density: f64| 10.0 + 2_000.0 * 10_f64.powf(-density);
        let lights = lights(Standard::Dicom, luminance(3.0), luminance(0.2), 255);
        for (grey, density) in [(12, 2.506), (60, 1.742), (120, 1.186), (240, 0.304)] {
            assert_within(lights[grey], luminance(density), 2e-3);
        }
    }
}
