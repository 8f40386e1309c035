//! Violations, grouped by rule.

use core::fmt;
use std::vec::Vec;

use super::{Rule, Violation};

/// The violations on a board, with one line for each chip and rule. From
/// [`Board::summary`](super::Board::summary).
///
/// ```
/// use display_chips::el5525::{Code, El5525};
/// use display_chips::sim::{self, Board, Rule};
///
/// let board = Board::new();
/// let chip = sim::El5525::new(&board, 1);
/// chip.spi_bus().set_clock_hz(8_000_000);
/// El5525::new(chip.spi_device()).set_all(&[Code::MIN; 18]).unwrap();
///
/// let summary = board.summary();
/// assert_eq!(summary.count(Rule::ClockPeriod), 18 * 15);
/// assert_eq!(
///     summary.to_string(),
///     "EL5525 ClockWidth, 558 times, first at 249 ns: measured 62 ns, required at least 100 ns\n\
///      EL5525 ClockPeriod, 270 times, first at 312 ns: measured 125 ns, required at least 200 ns"
/// );
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Summary {
    /// The first violation of each group, oldest first, and the group's size.
    pub(super) groups: Vec<(Violation, u64)>,
}

impl Summary {
    pub(super) fn of(violations: &[Violation]) -> Self {
        let mut summary = Self { groups: Vec::new() };
        for violation in violations {
            summary.add(violation.chip, violation.rule, || violation.clone());
        }
        summary
    }

    /// Counts a violation. `first` spells it out, and is only called if it begins a group.
    pub(super) fn add(&mut self, chip: &str, rule: Rule, first: impl FnOnce() -> Violation) {
        let mut groups = self.groups.iter_mut();
        match groups.find(|(first, _)| (first.rule, first.chip) == (rule, chip)) {
            Some((_, count)) => *count += 1,
            None => self.groups.push((first(), 1)),
        }
    }

    /// Whether no rule was broken.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    /// How often `rule` was broken, on all chips.
    #[must_use]
    pub fn count(&self, rule: Rule) -> u64 {
        let groups = self.groups.iter().filter(|(first, _)| first.rule == rule);
        groups.map(|(_, count)| count).sum()
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("no violations");
        }
        for (index, (first, count)) in self.groups.iter().enumerate() {
            let separator = if index == 0 { "" } else { "\n" };
            write!(f, "{separator}{} {:?}, ", first.chip, first.rule)?;
            match count {
                1 => write!(f, "once,")?,
                _ => write!(f, "{count} times, first")?,
            }
            write!(f, " at {} ns: {}", first.time_ns, first.detail)?;
        }
        Ok(())
    }
}

/// The same as `Display`, so that a failed assertion stays short.
impl fmt::Debug for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
