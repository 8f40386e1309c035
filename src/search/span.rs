//! A stretch of positions.

/// The positions from `first` to `last`. They are signed, so that one past an end can be named.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Span {
    pub(super) first: i32,
    pub(super) last: i32,
}

impl Span {
    pub(super) const fn new(first: i32, last: i32) -> Self {
        Self { first, last }
    }

    /// How far `last` is from `first`.
    pub(super) const fn length(self) -> i32 {
        self.last - self.first
    }

    pub(super) const fn middle(self) -> i32 {
        (self.first + self.last) >> 1
    }

    pub(super) fn contains(self, position: i32) -> bool {
        self.first <= position && position <= self.last
    }

    pub(super) fn nearest_to(self, position: i32) -> i32 {
        position.max(self.first).min(self.last)
    }
}
