//! A panel's response: how much light it passes at each voltage.

use super::exponent::FRACTION_BITS;
use super::tap::Tap;
use super::{CurveError, Gamma};
use crate::Voltage;
use crate::input::require;
use crate::math::div_nearest;

/// A panel's response: the light that it transmits against the *drive*, which is the voltage across
/// a pixel. It may be normally white (the drive darkens it) or normally black.
///
/// Make it from a measured sweep with [`fit`](Self::fit), or from a clean table with
/// [`new`](Self::new). Then [`table`](Self::table) gives the codes for one chip. See the
/// [recipe](crate::gamma#recipe-a-correct-grey-scale).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Panel<'a> {
    /// Without flat ends.
    points: &'a [(Voltage, u32)],
    pub(super) white: u16,
    /// The transmissions of the first and last points.
    ends: (u32, u32),
}

impl<'a> Panel<'a> {
    /// From a clean table of drive and transmission, and the grey level of white (255 for an 8-bit
    /// column driver). For raw measurements, use [`fit`](Self::fit).
    ///
    /// Voltages must rise. Transmission is in any linear unit, and may stay level but not turn
    /// back. Straight lines join the points, and the two ends become black and white. Of a flat
    /// end only the inner point counts, so that no grey level is spent where nothing changes.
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
            points: without_flat_ends(points),
            white,
            ends: (first, last),
        })
    }

    /// The points in use, by rising voltage. One end is black and the other white.
    #[must_use]
    pub const fn points(&self) -> &'a [(Voltage, u32)] {
        self.points
    }

    /// The transmission at `drive`, on the straight lines between the [`points`](Self::points).
    /// Beyond either end it is that of the end.
    #[must_use]
    pub const fn transmission(&self, drive: Voltage) -> u32 {
        let (first, last) = self.ends;
        let change = div_nearest(self.change_at(drive), 1 << FRACTION_BITS);
        if last > first {
            first + change
        } else {
            first - change
        }
    }

    pub(super) const fn is_normally_white(&self) -> bool {
        self.ends.0 > self.ends.1
    }

    /// The brightness at `drive`, from 0 for black to `full_scale` for white.
    pub(super) const fn brightness(&self, drive: Voltage, full_scale: u32) -> u32 {
        let (first, last) = self.ends;
        let contrast = (first.abs_diff(last) as u128) << FRACTION_BITS;
        let share = div_nearest(self.change_at(drive) * full_scale as u128, contrast);
        if last > first {
            share
        } else {
            full_scale - share
        }
    }

    /// How far `transmission` is from the first point's, in fixed point. On either kind of panel
    /// this only grows with the drive.
    const fn change(&self, transmission: u32) -> u128 {
        (self.ends.0.abs_diff(transmission) as u128) << FRACTION_BITS
    }

    const fn change_at(&self, drive: Voltage) -> u128 {
        let (mut below, mut below_change) = (Voltage::from_microvolts(0), 0);
        let mut rest = self.points;
        while let &[(above, transmission), ref after @ ..] = rest {
            let change = self.change(transmission);
            if above.microvolts() > drive.microvolts() {
                let into = drive.abs_diff(below).microvolts() as u128;
                let width = above.abs_diff(below).microvolts() as u128;
                if let Some(more) = ((change - below_change) * into).checked_div(width) {
                    return below_change + more;
                }
            }
            (below, below_change, rest) = (above, change, after);
        }
        below_change
    }

    /// Gives each of `taps` the drive that has `gamma` at its grey level.
    pub(super) const fn set_drives(
        &self,
        greys: &[u16],
        gamma: Gamma,
        taps: &mut [Tap],
    ) -> Result<(), CurveError> {
        let mut lowest_allowed = 0;
        let mut tap = 0;
        while tap < greys.len() && tap < taps.len() {
            let grey = greys[tap];
            let in_order = lowest_allowed <= grey as u32 && grey <= self.white;
            require!(in_order, CurveError::GreyOutOfOrder { tap });
            taps[tap].drive = self.drive(gamma.brightness(grey, self.white));
            lowest_allowed = grey as u32 + 1;
            tap += 1;
        }
        Ok(())
    }

    /// The lowest drive at which the panel has the given share of its contrast.
    const fn drive(&self, brightness: u64) -> Voltage {
        let (first, last) = self.ends;
        let share = if last > first {
            brightness
        } else {
            (1 << FRACTION_BITS) - brightness
        };
        let wanted = share as u128 * first.abs_diff(last) as u128;

        let (mut below, mut below_change) = (Voltage::from_microvolts(0), 0);
        let mut rest = self.points;
        while let &[(above, transmission), ref after @ ..] = rest {
            let change = self.change(transmission);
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

const fn without_flat_ends(mut points: &[(Voltage, u32)]) -> &[(Voltage, u32)] {
    loop {
        points = match points {
            [end, inner @ ..] if matches!(inner, [next, ..] if next.1 == end.1) => inner,
            [inner @ .., end] if matches!(inner, [.., next] if next.1 == end.1) => inner,
            _ => return points,
        };
    }
}
