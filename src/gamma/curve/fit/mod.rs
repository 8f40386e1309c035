//! Turns a measured sweep into a curve that only rises or only falls.
//!
//! `readings` averages the repeats and leaves out the glitches that `faults` detects. `survey` finds
//! black and white, or refuses the sweep. `isotonic` smooths the points between them, and `flat_end`
//! trims the result. `limits` has every threshold, and defines the terms.

mod faults;
mod flat_end;
mod isotonic;
mod limits;
mod readings;
mod sort;
mod survey;
mod window;

use core::cell::Cell;

use super::{CurveError, Panel};
use crate::Voltage;
use crate::input::require;
use readings::Readings;

/// The voltage across a pixel, and the light that came through.
type Point = (Voltage, u32);

impl<'a> Panel<'a> {
    /// The most points that [`fit`](Self::fit) takes.
    pub const MAX_POINTS: usize = u16::MAX as usize;

    /// Makes a panel from a sweep: measurements of its light at a series of voltages. `white` is the
    /// grey level of white, which is 255 for an 8-bit column driver.
    ///
    /// Each point is the voltage across a pixel and the light that came through, in any linear
    /// unit, such as ADC counts. The points may be noisy and in any order. The fit works inside
    /// `points` and overwrites them. If it refuses the sweep, it has only sorted them.
    ///
    /// ```
    /// use display_chips::{Voltage, gamma::Panel};
    ///
    /// let mut points = [
    ///     (0, 3_002), (500, 2_997), (1_000, 3_001), (1_500, 3_300), (2_000, 4_000), // up to a peak
    ///     (2_500, 3_100), (3_000, 1_410), (3_000, 1_390), (3_500, 300), // down
    ///     (4_000, 11), (4_500, 8), (5_000, 12), (5_500, 7), // flat
    /// ]
    /// .map(|(millivolts, counts)| (Voltage::from_millivolts(millivolts), counts));
    ///
    /// let panel = Panel::fit(&mut points, 255)?;
    /// assert_eq!(panel.points().first(), Some(&(Voltage::from_volts(2), 4_000)));
    /// assert_eq!(panel.points().last(), Some(&(Voltage::from_volts(4), 11)));
    /// assert_eq!(panel.transmission(Voltage::from_volts(3)), 1_400);
    /// # Ok::<(), display_chips::gamma::CurveError>(())
    /// ```
    ///
    /// # Method
    ///
    /// Without noise, a reading on a slope lies between the two readings beside it. So the fit
    /// measures noise by how far readings lie above or below both. It looks at only eight readings
    /// on each side, because the dark end often has far less noise than the bright end.
    ///
    /// 1. Readings at the same voltage are averaged. A single reading is left out if it differs
    ///    from its neighbours by more than noise or a real peak explains.
    /// 2. Only the points from the darkest reading to the brightest are kept.
    /// 3. Those points are replaced by the nearest curve, by least squares, that only rises or only
    ///    falls. This is isotonic regression. It changes nothing if the readings are already in order.
    /// 4. At each end, the points whose light differs only by noise are cut down to one.
    ///
    /// The black that the fit chooses can be lighter than the panel's best by a few times the noise
    /// there. For the deepest black, take several readings at each voltage near it.
    ///
    /// The fit cannot see what the panel does between two points. With fewer than about 15 points,
    /// it may also accept the readings of a faulty sensor. Steps of 50 mV are fine enough. The
    /// manual's page [Accuracy](crate::manual::accuracy) shows how often a fit is refused or wrong.
    ///
    /// # Errors
    /// - [`CurveError::NoContrast`] if the light changes by under 8 units, or by under a sixteenth
    ///   of its highest reading. Subtract any large offset of the sensor first.
    /// - [`CurveError::TooNoisy`], [`CurveError::TurnsBack`] or [`CurveError::Jumps`] if no panel
    ///   could give these readings, as when the sensor drops to zero before the panel is black.
    /// - [`CurveError::TooManyPoints`] above [`MAX_POINTS`](Self::MAX_POINTS).
    pub fn fit(points: &'a mut [(Voltage, u32)], white: u16) -> Result<Self, CurveError> {
        require!(
            u16::try_from(points.len()).is_ok(),
            CurveError::TooManyPoints
        );
        require!(white > 0, CurveError::NoContrast);
        sort::heapsort(points);

        // Cells let the cleaned readings overwrite the points while those are still being read.
        let cells = Cell::from_mut(&mut *points).as_slice_of_cells();
        let (dark, bright) = survey::ends(cells)?;
        for (cell, reading) in cells.iter().zip(&mut Readings::of(cells)) {
            cell.set(reading);
        }

        let rising = dark.index < bright.index;
        let (first, last) = if rising {
            (dark, bright)
        } else {
            (bright, dark)
        };
        let stretch = points.get_mut(first.index..last.index + 1);
        let stretch = stretch.ok_or(CurveError::NoContrast)?;
        isotonic::regress(stretch, rising);

        let from_start = |index: usize| Some(stretch.get(index)?.1);
        let from_end = |index: usize| Some(stretch.iter().nth_back(index)?.1);
        let range = (from_start(0).zip(from_end(0))).map_or(0, |(a, b)| a.abs_diff(b));
        let start = flat_end::points_to_cut(&from_start, range, first.noise);
        let end = stretch.len() - flat_end::points_to_cut(&from_end, range, last.noise);
        Self::new(stretch.get(start..end).unwrap_or_default(), white)
    }
}
