//! How badly the readings repeat, as running means over the rounds.

use super::round::Round;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Scatter {
    /// About three and a half standard deviations of a reading.
    pub(super) noise: i64,
    /// From the first reading of a round to its last.
    change: i64,
    last_mismatch: Option<i64>,
}

impl Scatter {
    pub(super) fn update(&mut self, round: &Round) {
        let [over_four_readings, over_two_readings] = round.changes();
        // Steady drift cancels in the mismatch. Lag adds the same to each round's, so only noise
        // changes it from one round to the next.
        let mismatch = over_four_readings - 2 * over_two_readings;
        let last = self.last_mismatch.replace(mismatch);
        let blend = |mean: i64, new: i64| last.map_or(new, |_| mean + ((new - mean + 2) >> 2));
        self.noise = blend(self.noise, (mismatch - last.unwrap_or(0)).abs());
        self.change = blend(self.change, over_four_readings);
    }

    /// The drift of one reading, doubled as a rise is. A smaller rise proves nothing: drift that
    /// slows down makes one, and so does a sensor that is still on its way from far off.
    pub(super) fn drift(&self) -> i64 {
        self.change.abs() >> 1
    }
}
