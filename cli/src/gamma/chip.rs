//! The gamma chip between its references, and the pair of its codes that feeds a tap.

use std::fmt;

use anyhow::Result;
use clap::{Args, ValueEnum};
use display_chips::gamma::{Code, Part, References};
use display_chips::{Voltage, el5525, el5625};

/// A chip has 18 channels, and a tap takes two.
pub const MOST_TAPS: usize = 9;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Name {
    El5525,
    El5625,
}

impl Name {
    /// The chip's module in the library.
    pub fn module(self) -> &'static str {
        match self {
            Self::El5525 => "el5525",
            Self::El5625 => "el5625",
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.module().to_uppercase())
    }
}

#[derive(Args)]
pub struct ChipOptions {
    /// The gamma chip
    #[arg(long, ignore_case = true)]
    chip: Name,
    /// The voltage on the REFL pin, such as 1, 1.5V or 1500mV
    #[arg(long, value_name = "VOLTAGE")]
    refl: Voltage,
    /// The voltage on the REFH pin
    #[arg(long, value_name = "VOLTAGE")]
    refh: Voltage,
}

impl ChipOptions {
    pub fn chip(&self) -> Result<Chip> {
        let (low, high) = (self.refl, self.refh);
        Ok(match self.chip {
            Name::El5525 => Chip::new(self.chip, &el5525::References::new(low, high)?),
            Name::El5625 => Chip::new(self.chip, &el5625::References::new(low, high)?),
        })
    }
}

/// A tap's grey level, and the codes of its two references.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Tap {
    pub grey: u16,
    pub upper: u16,
    pub lower: u16,
}

impl Tap {
    /// The tap's *span*: how many codes lie between its two references. Each adds half a step to the
    /// drive.
    pub fn span(self) -> u16 {
        self.upper - self.lower
    }

    /// Whether both references are at or inside those of `other`, as a column driver needs.
    pub fn is_inside(self, other: Self) -> bool {
        self.upper <= other.upper && self.lower >= other.lower
    }
}

/// Whether the drive falls from the first tap to the last.
pub fn is_normally_white(taps: &[Tap]) -> bool {
    taps[0].span() > taps[taps.len() - 1].span()
}

/// Whether `brighter` may be the tap after `darker`.
pub fn is_in_order(darker: Tap, brighter: Tap, normally_white: bool) -> bool {
    match normally_white {
        true => brighter.is_inside(darker),
        false => darker.is_inside(brighter),
    }
}

/// The first two neighbouring taps whose references pass each other.
pub fn first_crossed(taps: &[Tap]) -> Option<[Tap; 2]> {
    let crosses = |pair: &&[Tap]| !is_in_order(pair[0], pair[1], is_normally_white(taps));
    taps.windows(2).find(crosses).map(|pair| [pair[0], pair[1]])
}

pub struct Chip {
    pub name: Name,
    pub low: Voltage,
    pub high: Voltage,
    pub code_count: u16,
}

impl Chip {
    fn new<P: Part>(name: Name, references: &References<P>) -> Self {
        Self {
            name,
            low: references.low(),
            high: references.high(),
            code_count: Code::<P>::MAX.get() + 1,
        }
    }

    /// The volts from one code to the next.
    pub fn step(&self) -> f64 {
        volts(self.high.abs_diff(self.low)) / f64::from(self.code_count)
    }

    pub fn output(&self, code: u16) -> f64 {
        volts(self.low) + f64::from(code) * self.step()
    }

    /// The code nearest to `output`.
    pub fn code(&self, output: f64) -> u16 {
        // The small offset makes both references of a tap round a tie upwards, despite rounding
        // errors.
        let steps = (output - volts(self.low)) / self.step() + 1e-6;
        (steps.round() as u16).min(self.code_count - 1)
    }

    /// The drive of a tap with this [span](Tap::span).
    pub fn drive(&self, span: u16) -> f64 {
        f64::from(span) * self.step() / 2.0
    }

    /// The span whose drive is nearest.
    pub fn span(&self, drive: f64) -> u16 {
        (2.0 * drive / self.step()).round() as u16
    }

    /// The centre of a tap's references. One between two codes rounds down here, and up again in
    /// [`tap`](Self::tap), so that it cannot creep from one table to the next.
    pub fn centre(&self, tap: Tap) -> f64 {
        self.output((tap.upper + tap.lower) / 2)
    }

    /// The greatest drive on both sides of `centre`.
    pub fn reach(&self, centre: Voltage) -> Option<Voltage> {
        let is_between = (self.low..=self.high).contains(&centre);
        is_between.then(|| centre.abs_diff(self.low).min(centre.abs_diff(self.high)))
    }

    /// The codes nearest to `drive` above and below `centre`.
    pub fn tap(&self, grey: u16, centre: f64, drive: f64) -> Tap {
        let [upper, lower] = [centre + drive, centre - drive].map(|output| self.code(output));
        Tap { grey, upper, lower }
    }
}

pub fn volts(voltage: Voltage) -> f64 {
    f64::from(voltage.microvolts()) / 1e6
}
