//! Where a sweep's useful stretch lies, how noisy it is, and whether it is a panel's at all.

use super::readings::outside;
use super::{Point, jump};
use crate::Voltage;
use crate::gamma::CurveError;
use crate::input::require;
use crate::math::div_down;

/// A smaller change is a sensor's last bits.
const LEAST_CONTRAST: u32 = 8;

/// The noise at an end of the stretch is judged from this many readings on each side. It is often
/// far lower at the dark end than at the bright one.
const NEARBY_READINGS: usize = 16;

pub(super) struct Survey {
    /// The darkest and the brightest reading, in the order of their voltages.
    pub(super) ends: [End; 2],
    /// Whether the darkest is the first.
    pub(super) rising: bool,
}

#[derive(Clone, Copy)]
pub(super) struct End {
    pub(super) index: usize,
    pub(super) noise: Noise,
}

/// About one standard deviation.
#[derive(Clone, Copy)]
pub(super) struct Noise {
    pub(super) likely: u32,
    /// Allows for a few readings that happened to lie close together.
    pub(super) at_most: u32,
    /// Whether any reading of the sweep turns back a little, even the darkest or the brightest.
    pub(super) is_seen: bool,
}

impl Survey {
    pub(super) fn of(
        readings: impl Iterator<Item = Point> + Clone,
        with_glitches: impl Iterator<Item = Point> + Clone,
    ) -> Result<Self, CurveError> {
        let levels = readings.clone().map(|point| point.1).enumerate();
        let darkest = levels.clone().min_by_key(|level| level.1);
        let brightest = levels.clone().max_by_key(|level| level.1);
        let (darkest, brightest) = darkest.zip(brightest).ok_or(CurveError::NoContrast)?;
        let contrast = brightest.1 - darkest.1;
        require!(
            contrast >= LEAST_CONTRAST.max(brightest.1 / 16),
            CurveError::NoContrast
        );
        let rising = darkest.0 < brightest.0;
        let (first, last) = if rising {
            (darkest, brightest)
        } else {
            (brightest, darkest)
        };

        // A real peak or trough sticks out too, and is no noise.
        let zigzags = |wanted: &dyn Fn(Level) -> bool| {
            Zigzags::among(levels.clone(), |level| {
                level != first && level != last && wanted(level)
            })
        };
        let everywhere = zigzags(&|_| true);
        require!(
            !everywhere.drown(contrast) && !is_wild(with_glitches, contrast),
            CurveError::TooNoisy
        );

        let slack = (contrast / 10).saturating_add(everywhere.noise().saturating_mul(8));
        let should_rise = |index| (first.0 < index && index <= last.0) == rising;
        if let Some(voltage) = first_turn(readings.clone(), should_rise, slack) {
            return Err(CurveError::TurnsBack { voltage });
        }
        if let Some(voltage) = jump::first(readings.clone(), contrast) {
            return Err(CurveError::Jumps { voltage });
        }

        let is_seen = stick_outs(readings).any(|by| 0 < by && by <= contrast / 25);
        let end = |(index, level): Level| {
            let nearby = zigzags(&|other| {
                other.0.abs_diff(index) <= NEARBY_READINGS
                    && other.1.abs_diff(level) <= contrast / 4
            });
            let judged = if nearby.count > 0 { nearby } else { everywhere };
            let likely = judged.noise();
            let doubt = div_down(3 * u128::from(likely), judged.count.max(1).into());
            let noise = Noise {
                likely,
                at_most: likely.saturating_add(doubt),
                is_seen,
            };
            End { index, noise }
        };
        let ends = [end(first), end(last)];
        Ok(Self { ends, rising })
    }
}

/// Whether more readings stick far out than a peak and the odd glitch explain. Pure noise can look
/// like a panel once its glitches are left out.
fn is_wild(points: impl Iterator<Item = Point> + Clone, contrast: u32) -> bool {
    let far_out = stick_outs(points.clone()).filter(|&by| by > contrast / 6);
    far_out.count() > 2 + points.count() / 16
}

/// How far each reading is from lying between its two neighbours.
fn stick_outs(points: impl Iterator<Item = Point> + Clone) -> impl Iterator<Item = u32> {
    let levels = points.map(|point| point.1);
    let pairs = levels.clone().zip(levels.clone().skip(1));
    let triples = pairs.zip(levels.skip(2));
    triples.map(|((before, this), after)| outside(this, before, after))
}

/// Where the light first goes the wrong way by more than `slack`. Before the stretch and after it,
/// the right way is the opposite of that inside it.
fn first_turn(
    readings: impl Iterator<Item = Point>,
    should_rise: impl Fn(usize) -> bool,
    slack: u32,
) -> Option<Voltage> {
    let mut farthest = None;
    for (index, (voltage, level)) in readings.enumerate() {
        let farthest = farthest.get_or_insert(level);
        if (level > *farthest) == should_rise(index) {
            *farthest = level;
        } else if level.abs_diff(*farthest) > slack {
            return Some(voltage);
        }
    }
    None
}

/// A reading's index and transmission.
type Level = (usize, u32);

/// The readings that are not between their two neighbours, and by how much in all. A clean slope
/// has none, however steep or curved it is.
#[derive(Clone, Copy, Default)]
struct Zigzags {
    count: u64,
    total: u64,
}

impl Zigzags {
    fn among(levels: impl Iterator<Item = Level>, wanted: impl Fn(Level) -> bool) -> Self {
        let mut zigzags = Self::default();
        let mut last_two: (Option<Level>, Option<Level>) = (None, None);
        for after in levels {
            if let (Some(before), Some(this)) = last_two {
                let by = outside(this.1, before.1, after.1);
                if by > 0 && wanted(this) {
                    zigzags.count += 1;
                    zigzags.total += u64::from(by);
                }
            }
            last_two = (last_two.1, Some(after));
        }
        zigzags
    }

    /// In Gaussian noise on a flat stretch, the mean zigzag is 0.85 standard deviations.
    fn noise(&self) -> u32 {
        let (total, count) = (u128::from(self.total), u128::from(self.count.max(1)));
        div_down(6 * total + 5 * count - 1, 5 * count)
    }

    /// Whether the noise is over a twentieth of `contrast`. One or two zigzags prove less than many.
    fn drown(&self, contrast: u32) -> bool {
        24 * self.total > u64::from(contrast) * (self.count + 2)
    }
}
