//! Why a panel's measurements give no curve.

use core::fmt;

use crate::Voltage;

/// Why no curve could be made. Points and taps count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum CurveError {
    /// There are under two voltages, the transmission hardly changes, or white is grey level 0.
    NoContrast,
    /// A point's voltage is not above the one before. [`Panel::fit`](super::Panel::fit) takes
    /// points in any order.
    VoltageNotRising {
        /// Its index in the table.
        point: usize,
    },
    /// A point's transmission turns back, against the way from the first point to the last.
    /// [`Panel::fit`](super::Panel::fit) takes noisy points.
    NotMonotonic {
        /// Its index in the table.
        point: usize,
    },
    /// A tap's grey level is above white, or not above that of the tap before.
    GreyOutOfOrder {
        /// Its index among the taps.
        tap: usize,
    },
    /// A tap needs a voltage outside the references. Widen them, or move the centre.
    OutOfReach {
        /// Its index among the taps.
        tap: usize,
    },
    /// A sweep has more than [`Panel::MAX_POINTS`](super::Panel::MAX_POINTS) points.
    TooManyPoints,
    /// A sweep's noise is over about a twentieth of its contrast, or it has many wild readings.
    /// Look for a dead or covered sensor, or average more readings.
    TooNoisy,
    /// A sweep changes direction by more than noise explains, other than at its darkest and
    /// brightest points.
    TurnsBack {
        /// Where it shows first.
        voltage: Voltage,
    },
    /// A sweep's light jumps between two close voltages. The sensor dropped out or changed its
    /// range, or the steps are too coarse there.
    Jumps {
        /// The voltage after the jump.
        voltage: Voltage,
    },
    /// One chip's table needs 2 to 9 taps.
    TapCount,
    /// There is neither one centre for all the taps, nor one for each.
    CentreCount,
    /// A tap's centre is so far from that of the tap before that their voltages swap places.
    Crossed {
        /// Its index among the taps.
        tap: usize,
    },
}

impl CurveError {
    /// What was wrong, in words. [`Display`](fmt::Display) adds the point, voltage or tap.
    #[must_use]
    pub const fn message(self) -> &'static str {
        match self {
            Self::NoContrast => "the panel has no contrast",
            Self::VoltageNotRising { .. } => {
                "measured data needs `Panel::fit`: the table's voltage does not rise"
            }
            Self::NotMonotonic { .. } => {
                "measured data needs `Panel::fit`: the table's transmission is not monotonic"
            }
            Self::GreyOutOfOrder { .. } => "the grey level does not rise, or is above white",
            Self::OutOfReach { .. } => "the voltage is outside the references",
            Self::TooManyPoints => "the sweep has over 65,535 points",
            Self::TooNoisy => "the sweep's noise hides the panel's response: check the sensor",
            Self::TurnsBack { .. } => "the sweep is no panel's response: it turns back",
            Self::Jumps { .. } => "the sweep has a fault or too few points: it jumps",
            Self::TapCount => "one chip's table needs 2 to 9 taps",
            Self::CentreCount => "give one centre for all the taps, or one for each",
            Self::Crossed { .. } => "the centres put the voltages out of order",
        }
    }
}

impl fmt::Display for CurveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        match self {
            Self::VoltageNotRising { point } | Self::NotMonotonic { point } => {
                write!(f, " at point {point}")
            }
            Self::GreyOutOfOrder { tap } | Self::OutOfReach { tap } | Self::Crossed { tap } => {
                write!(f, " at tap {tap}")
            }
            Self::TurnsBack { voltage } | Self::Jumps { voltage } => write!(f, " at {voltage}"),
            _ => Ok(()),
        }
    }
}

impl core::error::Error for CurveError {}
