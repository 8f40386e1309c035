//! From a panel's measured response to the codes for a target gamma.

use core::fmt;

use super::exponent::FRACTION_BITS;
use super::{Code, Gamma, Part, References};
use crate::Voltage;
use crate::input::{const_try, require};
use crate::math::div_nearest;

/// Why no curve could be made. Points and taps count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum CurveError {
    /// The table has under two points, its ends transmit alike, or white is grey level 0.
    NoContrast,
    /// A point's voltage is not above the one before.
    VoltageNotRising {
        /// Its index in the table.
        point: usize,
    },
    /// A point's transmission turns back, against the way from the first point to the last.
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
}

impl CurveError {
    /// What was wrong, in words. [`Display`](fmt::Display) adds the point or tap.
    #[must_use]
    pub const fn message(self) -> &'static str {
        match self {
            Self::NoContrast => "the panel has no contrast",
            Self::VoltageNotRising { .. } => "the table's voltage does not rise",
            Self::NotMonotonic { .. } => "the table's transmission is not monotonic",
            Self::GreyOutOfOrder { .. } => "the grey level does not rise, or is above white",
            Self::OutOfReach { .. } => "the voltage is outside the references",
        }
    }
}

impl fmt::Display for CurveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        match self {
            Self::NoContrast => Ok(()),
            Self::VoltageNotRising { point } | Self::NotMonotonic { point } => {
                write!(f, " at point {point}")
            }
            Self::GreyOutOfOrder { tap } | Self::OutOfReach { tap } => write!(f, " at tap {tap}"),
        }
    }
}

impl core::error::Error for CurveError {}

/// A panel's measured response, normally white or normally black. See the
/// [recipe](super#recipe-a-correct-grey-scale).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Panel<'a> {
    points: &'a [(Voltage, u32)],
    white: u16,
    /// The transmissions of the first and last points.
    ends: (u32, u32),
}

impl<'a> Panel<'a> {
    /// From points of voltage across the cell and transmission, and the grey level of white (255
    /// for an 8-bit column driver).
    ///
    /// Voltages must rise. Transmission is in any linear unit, and may stay level but not turn
    /// back. The table's two ends become black and white, and straight lines join its points.
    ///
    /// # Errors
    /// [`CurveError::VoltageNotRising`] or [`CurveError::NotMonotonic`] at the first bad point, or
    /// [`CurveError::NoContrast`].
    pub const fn new(points: &'a [(Voltage, u32)], white: u16) -> Result<Self, CurveError> {
        let &[(_, first), .., (_, last)] = points else {
            return Err(CurveError::NoContrast);
        };
        let mut rest = points;
        while let [before, after @ ..] = rest {
            let [this, ..] = after else { break };
            let point = points.len() - after.len();
            let rises = this.0.microvolts() > before.0.microvolts();
            require!(rises, CurveError::VoltageNotRising { point });
            let monotonic = this.1 == before.1 || (this.1 > before.1) == (last > first);
            require!(monotonic, CurveError::NotMonotonic { point });
            rest = after;
        }
        require!(first != last && white > 0, CurveError::NoContrast);
        Ok(Self {
            points,
            white,
            ends: (first, last),
        })
    }

    /// The voltages that give `gamma` at each of the column driver's taps, on both sides of
    /// `centre`. `greys` holds the taps' grey levels, rising.
    ///
    /// # Errors
    /// [`CurveError::GreyOutOfOrder`] at the first bad tap.
    pub const fn curve<const TAPS: usize>(
        &self,
        greys: &[u16; TAPS],
        gamma: Gamma,
        centre: Voltage,
    ) -> Result<Curve<TAPS>, CurveError> {
        let mut drives = [Voltage::from_microvolts(0); TAPS];
        let mut lowest_allowed = 0;
        let mut tap = 0;
        while tap < TAPS {
            let grey = greys[tap];
            let in_order = lowest_allowed <= grey as u32 && grey <= self.white;
            require!(in_order, CurveError::GreyOutOfOrder { tap });
            drives[tap] = self.drive(gamma.brightness(grey, self.white));
            lowest_allowed = grey as u32 + 1;
            tap += 1;
        }
        Ok(Curve { centre, drives })
    }

    /// The lowest voltage at which the panel has the given share of its contrast.
    const fn drive(&self, brightness: u64) -> Voltage {
        let (first, last) = self.ends;
        // Measured from the first point, transmission only grows, on either kind of panel.
        let share = if last > first {
            brightness
        } else {
            (1 << FRACTION_BITS) - brightness
        };
        let wanted = share as u128 * first.abs_diff(last) as u128;

        let (mut below, mut below_change) = (Voltage::from_microvolts(0), 0);
        let mut rest = self.points;
        while let &[(above, transmission), ref after @ ..] = rest {
            let change = (first.abs_diff(transmission) as u128) << FRACTION_BITS;
            if change == wanted {
                return above;
            }
            if change > wanted {
                let width = above.abs_diff(below).microvolts() as u128;
                let into = div_nearest((wanted - below_change) * width, change - below_change);
                return Voltage::from_microvolts(below.microvolts() + into);
            }
            (below, below_change, rest) = (above, change, after);
        }
        below
    }
}

/// The voltage of each tap in both polarities, from [`Panel::curve`].
///
/// Nine taps fill one chip: use [`table`](Curve::table). Up to 18 fit with a chip for each
/// polarity, and each may then have references of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Curve<const TAPS: usize> {
    centre: Voltage,
    drives: [Voltage; TAPS],
}

impl<const TAPS: usize> Curve<TAPS> {
    /// The codes above the centre, in the order of the taps.
    ///
    /// # Errors
    /// [`CurveError::OutOfReach`] at the first tap outside the references.
    pub const fn positive<P: Part>(
        &self,
        references: &References<P>,
    ) -> Result<[Code<P>; TAPS], CurveError> {
        self.codes(references, true)
    }

    /// The codes below the centre, in the order of the taps.
    ///
    /// # Errors
    /// [`CurveError::OutOfReach`] at the first tap outside the references.
    pub const fn negative<P: Part>(
        &self,
        references: &References<P>,
    ) -> Result<[Code<P>; TAPS], CurveError> {
        self.codes(references, false)
    }

    const fn codes<P: Part>(
        &self,
        references: &References<P>,
        positive: bool,
    ) -> Result<[Code<P>; TAPS], CurveError> {
        let centre = self.centre.microvolts();
        let mut codes = [Code::MIN; TAPS];
        let mut tap = 0;
        while tap < TAPS {
            let drive = self.drives[tap].microvolts();
            let sum = if positive {
                centre.checked_add(drive)
            } else {
                centre.checked_sub(drive)
            };
            let Some(microvolts) = sum else {
                return Err(CurveError::OutOfReach { tap });
            };
            let Ok(code) = references.code(Voltage::from_microvolts(microvolts)) else {
                return Err(CurveError::OutOfReach { tap });
            };
            codes[tap] = code;
            tap += 1;
        }
        Ok(codes)
    }
}

impl Curve<9> {
    /// Both polarities as one chip's table, from the highest voltage on A to the lowest on R.
    ///
    /// # Errors
    /// [`CurveError::OutOfReach`] at the first tap outside the references.
    pub const fn table<P: Part>(
        &self,
        references: &References<P>,
    ) -> Result<[Code<P>; 18], CurveError> {
        let positive = const_try!(self.positive(references));
        let negative = const_try!(self.negative(references));
        let normally_white = self.drives[0].microvolts() > self.drives[8].microvolts();
        let mut table = [Code::MIN; 18];
        let mut from_outside = 0;
        while from_outside < 9 {
            let tap = if normally_white {
                from_outside
            } else {
                8 - from_outside
            };
            table[from_outside] = positive[tap];
            table[17 - from_outside] = negative[tap];
            from_outside += 1;
        }
        Ok(table)
    }
}
