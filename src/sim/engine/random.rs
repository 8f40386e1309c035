//! Numbers that look random, and are the same in every run.

use core::ops::RangeInclusive;

/// Knuth's MMIX generator.
#[derive(Default)]
pub(in crate::sim) struct Random(pub(in crate::sim) u64);

impl Random {
    fn next(&mut self) -> u64 {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        self.0
    }

    pub(in crate::sim) fn bit(&mut self) -> bool {
        self.next() >> 63 == 1
    }

    pub(in crate::sim) fn within(&mut self, range: &RangeInclusive<u64>) -> u64 {
        let choices = u128::from(range.end() - range.start()) + 1;
        range.start() + ((u128::from(self.next()) * choices) >> 64) as u64
    }
}
