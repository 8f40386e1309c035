//! What a search finds, and why it may fail.

use core::fmt;

/// The least flicker that a search found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Minimum<T> {
    /// Where it is: a setting of the EL920x, or a VCOM code of the EL5625.
    pub at: T,
    /// The last reading there, in the sensor's own unit. With averaging, it is the mean.
    pub flicker: u32,
}

/// Why a search has no result that is fit to use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum SearchError {
    /// The search still wants measurements.
    Unfinished,
    /// Every reading was the same. The sensor is dead or covered, or it clips wherever it was tried.
    Flat,
    /// The readings vary, but no single dip stands out and repeats. The pattern may be the wrong one
    /// for this panel. The sensor may see noise, drift or mains hum, or need more time to settle. The
    /// range may also hold a second dip.
    NoClearMinimum,
    /// The least flicker is above the limit given to `with_max_flicker`.
    TooMuchFlicker {
        /// The flicker that was reached.
        flicker: u32,
    },
    /// With `refusing_ends`: the least flicker is near the range's `first`, and the true minimum may
    /// be beyond it. Lower `first`. That is a higher VCOM on an EL920x, and a lower one on an EL5625.
    NearFirst,
    /// With `refusing_ends`: the least flicker is near the range's `last`, and the true minimum may
    /// be beyond it. Raise `last`. That is a lower VCOM on an EL920x, and a higher one on an EL5625.
    NearLast,
}

impl fmt::Display for SearchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unfinished => f.write_str("the search is not finished"),
            Self::Flat => f.write_str(
                "the flicker reading never changed: the sensor is dead, covered or clipping",
            ),
            Self::NoClearMinimum => f.write_str(
                "the flicker has no clear minimum: check the pattern and the sensor, or average",
            ),
            Self::TooMuchFlicker { flicker } => {
                write!(f, "the least flicker, {flicker}, is above the limit")
            }
            Self::NearFirst => f.write_str(
                "the least flicker is near the range's start: widen the range to lower settings or codes",
            ),
            Self::NearLast => f.write_str(
                "the least flicker is near the range's end: widen the range to higher settings or codes",
            ),
        }
    }
}

impl core::error::Error for SearchError {}

/// Why a calibration stopped. `M` is the measurement's error, and `D` the driver's.
///
/// VCOM is left somewhere along the search, so set it to a value that suits the panel. Until you
/// do, an EL920x refuses to `store`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum CalibrationError<M, D> {
    /// The flicker measurement failed.
    Sensor(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] M),
    /// Moving the chip failed.
    Driver(D),
    /// The readings show no minimum that is fit to use.
    Search(SearchError),
}

impl<M: fmt::Debug, D: core::error::Error> fmt::Display for CalibrationError<M, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sensor(cause) => write!(f, "the flicker measurement failed: {cause:?}"),
            Self::Driver(error) => fmt::Display::fmt(error, f),
            Self::Search(error) => fmt::Display::fmt(error, f),
        }
    }
}

impl<M: fmt::Debug, D: core::error::Error> core::error::Error for CalibrationError<M, D> {}
