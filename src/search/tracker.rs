//! The long check, for readings that do not repeat exactly. It follows the minimum until that rests.

use super::round::Round;
use super::scatter::Scatter;
use super::span::Span;

/// A round shows the dip if each side rises by the drift and an eighth of the noise. Noise alone
/// often does that too, but not in round after round.
const NOISE_PER_RISE: i64 = 8;

/// Stands for the rise of a side that is outside the range, whose end bounds the result as well.
/// A reading has at most 40 bits.
const STEEP: i64 = 1 << 48;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Tracker {
    /// Up by one for a round that shows the dip, and down by one for a round that does not.
    score: u8,
    scatter: Scatter,
    /// Since the centre last moved: the running mean of each rise, and the first round's lower rise.
    rises: [i64; 2],
    first_lower: Option<i64>,
}

impl Tracker {
    /// Takes a round whose sides are `reach` from its centre. Returns the next round's centre, or
    /// `None` once the score is `goal` and the centre has no reason to move.
    pub(super) fn follow(
        &mut self,
        round: &Round,
        range: Span,
        reach: i32,
        goal: u8,
    ) -> Option<i32> {
        self.scatter.update(round);
        let (noise, drift) = (self.scatter.noise, self.scatter.drift());
        let sides = [round.sides.first, round.sides.last];
        let mut shows_the_dip = true;
        for ((side, rise), mean) in sides.into_iter().zip(round.rises()).zip(&mut self.rises) {
            *mean = self.first_lower.map_or(rise, |_| (*mean + rise) >> 1);
            if range.contains(side) {
                shows_the_dip &= (rise - drift) * NOISE_PER_RISE > noise;
            }
        }
        self.score = if shows_the_dip {
            goal.min(self.score + 1)
        } else {
            self.score.saturating_sub(1)
        };

        let centre = range.nearest_to(round.centre + self.step(round, range, reach));
        if centre != round.centre {
            self.first_lower = None;
        }
        (centre != round.centre || self.score < goal).then_some(centre)
    }

    /// How far to move the centre, towards the side that rises less.
    ///
    /// On a V, the rises are as 1 to 2 when the centre is a quarter of the reach off, and as -1 to 2
    /// at three quarters.
    fn step(&mut self, round: &Round, range: Span, reach: i32) -> i32 {
        let noise = self.scatter.noise;
        let slope = |side, rise: i64| {
            let reads_lower = 2 * rise < -noise && range.nearest_to(side) != round.centre;
            if range.contains(side) || reads_lower {
                rise
            } else {
                STEEP
            }
        };
        let left = slope(round.sides.first, self.rises[0]);
        let right = slope(round.sides.last, self.rises[1]);
        let (lower, higher) = (left.min(right), left.max(right));
        // An uneven V has unequal rises at its very minimum. Unlike those beside a minimum that is
        // creeping away, they last.
        let first_lower = *self.first_lower.get_or_insert(lower);
        let is_firm = lower > noise + self.scatter.drift() && lower + noise >= first_lower;
        let distance = if is_firm || 2 * lower >= higher {
            0
        } else if self.score > 0 || 2 * lower >= -higher {
            (reach as u32).div_ceil(3) as i32
        } else {
            reach
        };
        if left < right { -distance } else { distance }
    }
}
