//! Judges rounds whose readings do not agree, and follows the minimum until it rests.

use super::rounds::Round;
use super::{Limits, Span};

/// A round shows the dip if its depth exceeds the drift, plus the noise divided by this. Noise alone
/// often does that too, but not in round after round.
const NOISE_PER_DEPTH: i64 = 8;

/// Stands for the rise of a side that is outside the range. A reading has at most 40 bits.
const STEEP: i64 = 1 << 48;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Tracker {
    /// Goes up by one for a round that shows the dip, and down by one for a round that does not.
    score: u8,
    /// A running mean, of about three and a half standard deviations of a reading.
    noise: i64,
    /// The running mean of the change from a round's first reading to its last.
    change: i64,
    /// The part of the last round's changes that a steady drift does not explain.
    last_mismatch: Option<i64>,
    /// The running mean of each rise since the centre last moved.
    rises: [i64; 2],
    /// The lower rise in the first round since the centre last moved.
    first_lower: Option<i64>,
}

impl Tracker {
    /// Takes a round around `centre`. Returns the next round's centre, or `None` once the score is
    /// high enough and the centre has no reason to move.
    pub(super) fn follow<L: Limits>(
        &mut self,
        round: &Round,
        centre: i32,
        range: Span,
    ) -> Option<i32> {
        self.update_means(round);
        self.score = if (round.depth - self.drift()) * NOISE_PER_DEPTH > self.noise {
            L::SCORE_NEEDED.min(self.score + 1)
        } else {
            self.score.saturating_sub(1)
        };
        let next = range.nearest_to(centre + self.step(centre, range, L::REACH));
        if next != centre {
            self.first_lower = None;
        }
        (next != centre || self.score < L::SCORE_NEEDED).then_some(next)
    }

    fn update_means(&mut self, round: &Round) {
        let [over_four_readings, over_two_readings] = round.changes;
        // Lag adds the same to each round's mismatch, so only noise changes it from round to round.
        let mismatch = over_four_readings - 2 * over_two_readings;
        let last = self.last_mismatch.replace(mismatch);
        let blend = |mean: i64, new: i64| last.map_or(new, |_| mean + ((new - mean + 2) >> 2));
        self.noise = blend(self.noise, (mismatch - last.unwrap_or(0)).abs());
        self.change = blend(self.change, over_four_readings);
        for (mean, rise) in self.rises.iter_mut().zip(round.rises) {
            *mean = self.first_lower.map_or(rise, |_| (*mean + rise) >> 1);
        }
    }

    /// The drift from one reading to the next, doubled because a rise is the sum of two readings. A
    /// smaller rise proves nothing: a drift that slows down makes one, and so does a slow sensor.
    fn drift(&self) -> i64 {
        self.change.abs() >> 1
    }

    /// How far to move the centre, towards the side that rises less.
    ///
    /// On a V, the rises are as 1 to 2 when the centre is a quarter of the reach from the minimum, and
    /// as -1 to 2 when it is three quarters of the reach away.
    fn step(&mut self, centre: i32, range: Span, reach: i32) -> i32 {
        let noise = self.noise;
        // The centre moves towards an end of the range only if that end clearly reads lower.
        let slope = |side, rise: i64| {
            let end_reads_lower = 2 * rise < -noise && range.nearest_to(side) != centre;
            if range.contains(side) || end_reads_lower {
                rise
            } else {
                STEEP
            }
        };
        let left = slope(centre - reach, self.rises[0]);
        let right = slope(centre + reach, self.rises[1]);
        let (lower, higher) = (left.min(right), left.max(right));
        // An uneven V has unequal rises at its very minimum, and the centre should stay there. Its
        // lower rise lasts, whereas the lower rise shrinks when the minimum is creeping away.
        let first_lower = *self.first_lower.get_or_insert(lower);
        let lower_rise_lasts = lower > noise + self.drift() && lower + noise >= first_lower;
        let distance = if lower_rise_lasts || 2 * lower >= higher {
            0
        } else if self.score > 0 || 2 * lower >= -higher {
            (reach as u32).div_ceil(3) as i32
        } else {
            reach
        };
        if left < right { -distance } else { distance }
    }
}
