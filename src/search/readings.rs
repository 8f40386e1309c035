//! The readings so far, and what their shape says.

/// A gap between two readings counts as wide if fewer than this many would fill the range.
const WIDE_GAPS_IN_RANGE: u16 = 12;

/// A position, and the sum of the samples taken there. One word holds both, to halve a search's size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Reading(u64);

impl Reading {
    /// 255 samples of 32 bits take 40 bits.
    pub(super) const fn new(position: u16, sum: u64) -> Self {
        Self(sum << u16::BITS | position as u64)
    }

    pub(super) const fn position(self) -> u16 {
        self.0 as u16
    }

    pub(super) const fn sum(self) -> u64 {
        self.0 >> u16::BITS
    }
}

/// Up to `N` readings, in order of position, from the range `first..=last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Readings<const N: usize> {
    slots: [Reading; N],
    count: u8,
    first: u16,
    last: u16,
}

impl<const N: usize> Readings<N> {
    pub(super) const fn new(first: u16, last: u16) -> Self {
        Self {
            slots: [Reading(0); N],
            count: 0,
            first,
            last,
        }
    }

    pub(super) const fn range(&self) -> (u16, u16) {
        (self.first, self.last)
    }

    pub(super) fn count(&self) -> usize {
        self.count.into()
    }

    pub(super) fn insert(&mut self, mut reading: Reading) {
        let count = self.count();
        for (index, slot) in self.slots.iter_mut().enumerate().take(count + 1) {
            if index == count || slot.position() > reading.position() {
                core::mem::swap(slot, &mut reading);
            }
        }
        self.count += 1;
    }

    /// The lowest reading. Of several, the one nearest to their middle.
    pub(super) fn best(&self) -> Reading {
        let (left, right) = self.bottom();
        let off_centre = |reading: &Reading| (2 * reading.position()).abs_diff(left + right);
        self.lowest().min_by_key(off_centre).unwrap_or_default()
    }

    pub(super) fn worst(&self) -> Reading {
        let highest = self.iter().max_by_key(|reading| reading.sum());
        highest.unwrap_or_default()
    }

    /// How far the worst reading is above the best.
    pub(super) fn depth(&self) -> u64 {
        self.worst().sum() - self.lowest_sum()
    }

    /// Whether `reading` is nearer to the best than to the worst.
    pub(super) fn is_low(&self, reading: Reading) -> bool {
        2 * reading.sum() < self.lowest_sum() + self.worst().sum()
    }

    /// Whether a `repeat` of the best is below every reading that is over `blur` from the bottom.
    /// A bottom that is wide and round cannot promise that, so a 32nd of the depth passes too.
    pub(super) fn is_still_lowest(&self, repeat: Reading, blur: u16) -> bool {
        let (left, right) = self.bottom();
        let near = left.saturating_sub(blur)..=right + blur;
        let mut far = self
            .iter()
            .filter(|other| !near.contains(&other.position()));
        repeat.sum() <= self.lowest_sum() + self.depth() / 32
            || far.all(|other| repeat.sum() <= other.sum())
    }

    /// Whether one dip stands out from the noise.
    pub(super) fn show_a_dip(&self) -> bool {
        self.depth() > 3 * self.highest_bump().unwrap_or(0)
    }

    /// Whether the readings only fall and then only rise, with no level stretch.
    pub(super) fn form_a_perfect_v(&self) -> bool {
        self.highest_bump().is_none()
    }

    pub(super) fn have_a_flat_bottom(&self) -> bool {
        self.lowest().count() > 2
    }

    /// The position that is farthest from every reading.
    pub(super) fn least_explored(&self) -> Option<u16> {
        let positions = || self.iter().map(Reading::position);
        let middles = positions()
            .zip(positions().skip(1))
            .map(|(left, right)| left + (right - left) / 2);
        middles
            .chain([self.first, self.last])
            .filter(|&position| self.is_unread(position))
            .max_by_key(|&position| positions().map(|read| read.abs_diff(position)).min())
    }

    /// Where a lower reading may still hide, or `None` once the dip's bottom is known.
    pub(super) fn next_in_dip(&self) -> Option<u16> {
        let (left, right) = self.bottom();
        let middle = Some(left + (right - left) / 2).filter(|&middle| self.is_unread(middle));
        if !self.have_a_flat_bottom() && middle.is_some() {
            // Two equal readings most likely face each other across the minimum.
            return middle;
        }

        // With coarse readings, a level stretch may only be the step around a deeper one.
        let positions = || self.iter().map(Reading::position);
        let wide = (self.last - self.first) / WIDE_GAPS_IN_RANGE + 1;
        let mut gaps = positions().zip(positions().skip(1));
        if let Some((from, to)) =
            gaps.find(|&(from, to)| left <= from && to <= right && to - from > wide)
        {
            return Some(from + (to - from) / 2);
        }

        // The unread positions on either side of the bottom.
        let start = positions().filter(|&read| read < left).last();
        let end = positions().find(|&read| read > right);
        let below = left - start.map_or(self.first, |read| read + 1);
        let above = end.map_or(self.last, |read| read - 1) - right;

        let gap = below.max(above) + 1;
        let stride = match right - left {
            0 => golden_section(gap), // the quickest way to a single point
            1 => 1,       // two equal neighbours most likely hold the minimum between them
            _ => gap / 2, // the quickest way to the edge of a flat bottom
        };
        match (below, above) {
            (0, 0) => middle,
            // Between two equal neighbours and a higher reading, one position is too few for a dip.
            (0 | 1, 0 | 1) if right - left == 1 && start.and(end).is_some() => None,
            _ if below > above => Some(left - stride),
            _ => Some(right + stride),
        }
    }

    /// A position `blur` from the bottom, on a side where only the bottom's neighbour has been read
    /// so near. If that one reading was a spike, the dip goes on behind it.
    pub(super) fn behind_a_lone_wall(&self, blur: u16) -> Option<u16> {
        let (left, right) = self.bottom();
        let below = left.saturating_sub(blur).max(self.first);
        let above = self.last.min(right + blur);
        let is_lone = |edge: u16, behind: u16| {
            let side = edge.min(behind)..=edge.max(behind);
            let read = self.iter().filter(|read| side.contains(&read.position()));
            self.is_unread(behind) && read.count() <= 2
        };
        [(left, below), (right, above)]
            .into_iter()
            .find_map(|(edge, behind)| is_lone(edge, behind).then_some(behind))
    }

    /// An unread position within `reach` of `centre`.
    pub(super) fn unread_near(&self, centre: u16, reach: u16) -> Option<u16> {
        let start = centre.saturating_sub(reach).max(self.first);
        (start..=self.last.min(centre + reach)).find(|&position| self.is_unread(position))
    }

    /// The most by which a reading stands above one on its left and one on its right. A true
    /// response has a single dip, so this measures the noise. A level stretch is a bump of 0.
    fn highest_bump(&self) -> Option<u64> {
        let sums = || self.iter().map(Reading::sum);
        let bump = |(index, sum): (usize, u64)| {
            let left = sums().take(index).min()?;
            let right = sums().skip(index + 1).min()?;
            sum.checked_sub(left.max(right))
        };
        sums().enumerate().filter_map(bump).max()
    }

    /// The first and the last position with the lowest reading.
    fn bottom(&self) -> (u16, u16) {
        let mut positions = self.lowest().map(Reading::position);
        let left = positions.next().unwrap_or(self.first);
        (left, positions.last().unwrap_or(left))
    }

    fn lowest(&self) -> impl Iterator<Item = Reading> {
        let lowest = self.lowest_sum();
        self.iter().filter(move |reading| reading.sum() == lowest)
    }

    fn lowest_sum(&self) -> u64 {
        self.iter().map(Reading::sum).min().unwrap_or(0)
    }

    fn is_unread(&self, position: u16) -> bool {
        self.iter().all(|reading| reading.position() != position)
    }

    fn iter(&self) -> impl Iterator<Item = Reading> {
        self.slots.iter().copied().take(self.count())
    }
}

/// 0.382 of `gap`, to the nearest whole number.
fn golden_section(gap: u16) -> u16 {
    ((u32::from(gap) * 391 + 512) >> 10) as u16
}
