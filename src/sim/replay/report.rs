//! The result of a replay.

use core::fmt;
use std::{format, string::String, vec::Vec};

use super::clean_parts::CleanParts;
use super::follower::Role;
use super::lane::Lane;
use super::merge::{self, RuleCases};
use super::output;
use super::phrases::{counted, how_often};
use super::wire::Wire;
use crate::sim::Rule;

/// Whether a capture passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// The capture has a whole frame, pulse or access, and no rule was seen to be broken. Some times
    /// may have been too coarse to judge.
    Clean,
    /// A rule was broken, or the chip's output fits no interpretation of the datasheet. A
    /// [strict](Report::strict) report also fails for a caveat.
    Failed,
    /// The capture has no whole frame, pulse or access, so it proves nothing.
    NoTraffic,
    /// The bits are a guess, because the SPI mode is wrong or the capture is too coarse. Either the
    /// data changes in the sample where the clock rises, and its other changes do not fit SPI mode 0.
    /// Or the only faults could come from lost pulses or misread bits.
    Unreadable,
    /// A time measures too short by more than sampling explains, but the capture's times are rounded
    /// too coarsely to prove a violation. Only [`Report::with_sampling_error_ns`] leads to this.
    TooCoarse,
}

/// What a [`Replay`](super::Replay) found. `Display` prints it all: the state at the end, the
/// violations, the times that were too coarse to judge, the comparison of the chip's output, and the
/// verdict.
#[derive(Clone, Debug)]
pub struct Report {
    state: Vec<String>,
    violations: Vec<RuleCases>,
    /// The times that are within one sample of their limit.
    too_coarse: Vec<RuleCases>,
    /// The most that any of those measured under its limit.
    shortfall_ns: u64,
    /// The violations that a wrong [`Guess`](super::Guess) could explain.
    unproven: Vec<RuleCases>,
    output: Vec<String>,
    output_differs: bool,
    warnings: Vec<String>,
    /// If the capture has no whole transfer, a description of the edges that it does have.
    no_traffic: Option<String>,
    /// Why the bits cannot be trusted, if they cannot.
    unreadable: Option<String>,
    /// The largest shortfall that sampling alone explains.
    sampling_error_ns: u64,
    callers_caveats: Vec<String>,
    is_strict: bool,
}

impl Report {
    pub(super) fn new(lanes: &[Lane], wires: &[Wire], clean_parts: &CleanParts) -> Self {
        let log = &lanes[0].log;
        let output_pin = wires.iter().any(|wire| wire.spec.role == Role::Output);
        let differs = !lanes.iter().any(|lane| lane.log.output_agrees());
        let unproven = merge::groups(lanes, |lane| lane.unproven.clone());
        let guesses = log.guesses.iter().map(|&(guess, first)| {
            format!("{}, first at {}", guess.reason(), log.timeline.show(first))
        });
        let guesses = guesses.collect::<Vec<_>>().join(", and ");
        let rests_on_guess = !guesses.is_empty() && (differs || !unproven.is_empty());

        let shortfalls = lanes
            .iter()
            .map(|lane| lane.board.world().sampling.shortfall_ns);
        let activity: Vec<_> = wires.iter().map(Wire::activity).collect();
        let missing = match log.transfers {
            0 => "no traffic reached the chip",
            _ => "no whole frame was seen",
        };
        let advice = clean_parts.advice(log);
        let wire_warnings = wires
            .iter()
            .flat_map(|wire| wire.warnings(log.sample_ns, log.timeline, &advice));
        let chip_warnings = log.warnings.iter().filter(|(_, holds)| *holds);
        let suspects = log.suspects.iter().map(|&(what, first, count)| {
            format!(
                "{what} Seen {}.",
                how_often(count, &log.timeline.show(first))
            )
        });
        Self {
            state: merge::states(lanes),
            violations: merge::groups(lanes, |lane| lane.violations.clone()),
            too_coarse: merge::groups(lanes, |lane| lane.board.world().sampling.doubts.clone()),
            shortfall_ns: shortfalls.max().unwrap_or(0),
            unproven,
            output: output::describe(lanes, output_pin),
            output_differs: differs && !rests_on_guess,
            warnings: wire_warnings
                .chain(chip_warnings.map(|(text, _)| text.clone()))
                .chain(suspects)
                .collect(),
            no_traffic: (!log.has_whole_transfer)
                .then(|| format!("{missing} ({})", activity.join(", "))),
            unreadable: (log.unreadable.clone()).or_else(|| {
                rests_on_guess.then(|| format!("the bits are a guess, because {guesses}"))
            }),
            sampling_error_ns: u64::MAX,
            callers_caveats: Vec::new(),
            is_strict: false,
        }
    }

    /// Makes a capture that would pass fail if it [has caveats](Self::has_caveats), as
    /// `display-chips check --strict` does.
    #[must_use]
    pub fn strict(mut self) -> Self {
        self.is_strict = true;
        self
    }

    /// Adds a caveat of your own to the verdict's line, such as that you dropped spikes from the
    /// capture.
    #[must_use]
    pub fn with_caveat(mut self, text: impl Into<String>) -> Self {
        self.callers_caveats.push(text.into());
        self
    }

    /// Says that sampling alone can shorten a measured time by at most `ns`. Call it if
    /// [`set_sample_ns`](super::Replay::set_sample_ns) also had to allow for times that were rounded.
    /// A capture with a larger [shortfall](Self::shortfall_ns) is then [`Verdict::TooCoarse`], where
    /// it would have passed.
    #[must_use]
    pub fn with_sampling_error_ns(mut self, ns: u64) -> Self {
        self.sampling_error_ns = ns;
        self
    }

    /// Whether the capture passes.
    #[must_use]
    pub fn verdict(&self) -> Verdict {
        if self.has_fault() {
            Verdict::Failed
        } else if self.no_traffic.is_some() {
            Verdict::NoTraffic
        } else if self.unreadable.is_some() {
            Verdict::Unreadable
        } else if self.is_strict && self.has_caveats() {
            Verdict::Failed
        } else if self.shortfall_ns > self.sampling_error_ns {
            Verdict::TooCoarse
        } else {
            Verdict::Clean
        }
    }

    /// How often `rule` was broken. A rule that is broken under only one
    /// [`Reading`](crate::sim::Reading) counts too.
    #[must_use]
    pub fn count(&self, rule: Rule) -> u64 {
        count(&self.violations, rule)
    }

    /// How often the capture was too coarse to show whether `rule` was kept.
    #[must_use]
    pub fn too_coarse_count(&self, rule: Rule) -> u64 {
        count(&self.too_coarse, rule) + count(&self.unproven, rule)
    }

    /// Of the times that were too coarse to judge, the largest amount by which one measured under
    /// its limit.
    #[must_use]
    pub fn shortfall_ns(&self) -> u64 {
        self.shortfall_ns
    }

    /// Whether there is a warning, a rule that was not judged, or a caveat of your own.
    #[must_use]
    pub fn has_caveats(&self) -> bool {
        let all_judged = self.too_coarse.is_empty() && self.unproven.is_empty();
        !(all_judged && self.warnings.is_empty() && self.callers_caveats.is_empty())
    }

    fn has_fault(&self) -> bool {
        !self.violations.is_empty() || self.output_differs
    }

    fn conclusion(&self) -> String {
        let rules = |groups: &[RuleCases]| counted(groups.len() as u64, "rule");
        let mut findings = Vec::new();
        if !self.violations.is_empty() {
            findings.push(format!("{} broken", rules(&self.violations)));
        }
        if self.output_differs {
            findings.push("the chip's output differs".into());
        }
        if findings.is_empty() {
            findings.extend(self.no_traffic.clone());
        }
        findings.extend(self.unreadable.clone());
        if findings.is_empty() {
            findings.push("no violations".into());
        }
        if !self.too_coarse.is_empty() {
            findings.push(format!("{} too coarse to judge", rules(&self.too_coarse)));
        }
        if !self.warnings.is_empty() {
            findings.push(counted(self.warnings.len() as u64, "warning"));
        }
        findings.extend(self.callers_caveats.iter().cloned());
        let verdict = match self.verdict() {
            Verdict::Clean => "PASS:",
            Verdict::Failed if self.has_fault() => "FAIL:",
            Verdict::Failed => "FAIL: --strict allows no doubt;",
            Verdict::NoTraffic | Verdict::Unreadable => "NOT CHECKED:",
            Verdict::TooCoarse => {
                "NOT CHECKED: a time measures too short, but the file is too coarse to prove that;"
            }
        };
        format!("{verdict} {}", findings.join("; "))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = |groups: &[RuleCases]| groups.iter().map(|group| group.line.clone()).collect();
        let sections: [(_, &Vec<String>); 6] = [
            (
                "State at the end (? is not known from this capture)",
                &self.state,
            ),
            ("Violations", &lines(&self.violations)),
            (
                "Within one sample of the limit, so too coarse to judge",
                &lines(&self.too_coarse),
            ),
            (
                "Not judged, because the bits are a guess",
                &lines(&self.unproven),
            ),
            ("The chip's output", &self.output),
            ("Warnings", &self.warnings),
        ];
        for (title, lines) in sections {
            if !lines.is_empty() {
                writeln!(f, "{title}:\n  {}\n", lines.join("\n  "))?;
            }
        }
        f.write_str(&self.conclusion())
    }
}

fn count(groups: &[RuleCases], rule: Rule) -> u64 {
    let group = groups.iter().find(|group| group.rule == rule);
    group.map_or(0, |group| group.count)
}
