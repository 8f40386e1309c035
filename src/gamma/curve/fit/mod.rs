//! From a sweep as it was measured to a response that never turns back.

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

/// A drive and a transmission.
type Point = (Voltage, u32);

impl<'a> Panel<'a> {
    /// The most points that [`fit`](Self::fit) takes.
    pub const MAX_POINTS: usize = u16::MAX as usize;

    /// From a sweep as it was measured, and the grey level of white (255 for an 8-bit column
    /// driver).
    ///
    /// Each point is the voltage across a pixel and the light that came through, in any linear
    /// unit, such as ADC counts. The points may be noisy and in any order. The fit works inside
    /// `points` and overwrites them. A sweep that is refused is only sorted.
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
    /// Each reading is judged among its eight neighbours on each side. Their noise is how far
    /// they stick out from between the two readings beside them, so each end has its own.
    ///
    /// 1. Readings at the same voltage are averaged. A lone reading that sticks out by more than
    ///    the noise or a real peak explains is a glitch, and is left out.
    /// 2. Only the stretch from the darkest reading to the brightest is used.
    /// 3. Isotonic regression replaces that stretch with the nearest curve, by least squares, that
    ///    never turns back. Readings that never turn back stay as they are.
    /// 4. Each end is cut back for as long as it is flat within its own noise.
    ///
    /// Noise at the dark end can raise black by a few times its size. For the deepest black,
    /// average more readings there.
    ///
    /// The fit knows nothing of the panel between two points, and a short sweep gives it little to
    /// judge by: under about 15 points, a faulty sensor can pass for a panel. Steps of 50 mV are
    /// fine enough. The manual's `docs/panel.md` has the measured limits.
    ///
    /// # Errors
    /// - [`CurveError::NoContrast`] if the light changes by under 8 units, or by under a sixteenth
    ///   of its highest reading. Subtract any large offset of the sensor first.
    /// - [`CurveError::TooNoisy`], [`CurveError::TurnsBack`] or [`CurveError::Jumps`] for data that
    ///   is no panel's response, such as that of a sensor that drops to zero before black.
    /// - [`CurveError::TooManyPoints`] above [`MAX_POINTS`](Self::MAX_POINTS).
    pub fn fit(points: &'a mut [(Voltage, u32)], white: u16) -> Result<Self, CurveError> {
        require!(
            u16::try_from(points.len()).is_ok(),
            CurveError::TooManyPoints
        );
        require!(white > 0, CurveError::NoContrast);
        sort::heapsort(points);

        // Cells, so that the readings can be written over the points that they came from.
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
        let start = flat_end::outer_points(&from_start, range, first.noise);
        let end = stretch.len() - flat_end::outer_points(&from_end, range, last.noise);
        Self::new(stretch.get(start..end).unwrap_or_default(), white)
    }
}
