//! The record of one broken rule.

use core::fmt;
use std::string::String;

use super::Rule;

/// A broken [`Rule`]. Its `Display` says what was measured and what is required.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Violation {
    pub(super) rule: Rule,
    pub(super) time_ns: u64,
    pub(super) chip: &'static str,
    pub(super) detail: String,
}

impl Violation {
    /// The rule that was broken.
    #[must_use]
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// The board's time when the fault became certain, such as the end of a pulse that was too short.
    #[must_use]
    pub fn time_ns(&self) -> u64 {
        self.time_ns
    }

    /// The chip's part number, such as `"EL5525"`.
    #[must_use]
    pub fn chip(&self) -> &str {
        self.chip
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            rule,
            time_ns,
            chip,
            detail,
        } = self;
        write!(f, "{chip} at {time_ns} ns: {rule:?}: {detail}")
    }
}

impl core::error::Error for Violation {}
