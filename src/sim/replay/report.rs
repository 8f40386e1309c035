//! The result of a replay.

use core::fmt;
use std::{format, string::String, vec::Vec};

use super::lane::Lane;
use super::wire::Wire;
use super::{Replay, Role, counted, output};
use crate::sim::{Rule, Summary};

/// Whether a capture passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// The chip was told something, and no rule was seen to be broken. Some times may have been too
    /// coarse to judge.
    Clean,
    /// A rule was broken, or the chip's output fits no reading of the datasheet.
    Failed,
    /// The chip was told nothing, so the capture proves nothing.
    NoTraffic,
    /// The data only ever changes in the sample where the clock rises, so the bits are a guess.
    /// Either the SPI mode is wrong, or the capture is too coarse.
    Unreadable,
}

/// What a [`Replay`] found. `Display` prints it all: the state at the end, the violations, the
/// times that were too coarse to judge, the comparison of the chip's output, and the verdict.
#[derive(Clone, Debug)]
pub struct Report {
    state: Vec<String>,
    violations: Vec<Group>,
    doubts: Vec<Group>,
    output: Vec<String>,
    output_differs: bool,
    warnings: Vec<String>,
    /// If there was no traffic, how active each pin was.
    silence: Option<String>,
    unreadable: Option<String>,
}

/// All the cases of one rule.
#[derive(Clone, Debug)]
struct Group {
    rule: Rule,
    count: u64,
    line: String,
}

impl Report {
    /// `states` has the lines of each lane.
    pub(super) fn new(replay: &Replay, states: &[Vec<String>]) -> Self {
        let Replay { lanes, wires, .. } = replay;
        let output_pin = wires.iter().any(|wire| wire.spec.role == Role::Output);
        let activity: Vec<_> = wires.iter().map(Wire::activity).collect();
        let log = &lanes[0].log;
        let suspects = log.suspects.iter().map(|&(what, first, count)| {
            format!("{what} Seen {}.", how_often(count, &log.clock.show(first)))
        });
        Self {
            state: merge_states(lanes, states),
            violations: merge_groups(lanes, |lane| lane.violations.clone()),
            doubts: merge_groups(lanes, |lane| lane.board.world().sampling.doubts.clone()),
            output: output::describe(lanes, output_pin),
            output_differs: !lanes.iter().any(|lane| lane.log.fits()),
            warnings: wires
                .iter()
                .flat_map(|wire| wire.warnings(replay.sample_ns))
                .chain(log.warnings.clone())
                .chain(suspects)
                .collect(),
            silence: (log.transfers == 0).then(|| activity.join(", ")),
            unreadable: log.unreadable.clone(),
        }
    }

    /// Whether the capture passes.
    #[must_use]
    pub fn verdict(&self) -> Verdict {
        if !self.violations.is_empty() || self.output_differs {
            Verdict::Failed
        } else if self.silence.is_some() {
            Verdict::NoTraffic
        } else if self.unreadable.is_some() {
            Verdict::Unreadable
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
        count(&self.doubts, rule)
    }

    fn conclusion(&self) -> String {
        let rules = |groups: &[Group]| counted(groups.len() as u64, "rule");
        let mut findings = Vec::new();
        if !self.violations.is_empty() {
            findings.push(format!("{} broken", rules(&self.violations)));
        }
        if self.output_differs {
            findings.push("the chip's output differs".into());
        }
        if let Some(activity) = &self.silence {
            findings.push(format!("no traffic reached the chip ({activity})"));
        }
        findings.extend(self.unreadable.clone());
        if findings.is_empty() {
            findings.push("no violations".into());
        }
        if !self.doubts.is_empty() {
            findings.push(format!("{} too coarse to judge", rules(&self.doubts)));
        }
        if !self.warnings.is_empty() {
            findings.push(counted(self.warnings.len() as u64, "warning"));
        }
        let verdict = match self.verdict() {
            Verdict::Clean => "PASS",
            Verdict::Failed => "FAIL",
            Verdict::NoTraffic | Verdict::Unreadable => "NOT CHECKED",
        };
        format!("{verdict}: {}", findings.join("; "))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = |groups: &[Group]| groups.iter().map(|group| group.line.clone()).collect();
        let sections: [(_, &Vec<String>); 5] = [
            (
                "State at the end (? is not known from this capture)",
                &self.state,
            ),
            ("Violations", &lines(&self.violations)),
            (
                "Within one sample of the limit, so too coarse to judge",
                &lines(&self.doubts),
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

fn count(groups: &[Group], rule: Rule) -> u64 {
    let group = groups.iter().find(|group| group.rule == rule);
    group.map_or(0, |group| group.count)
}

pub(super) fn how_often(count: u64, first: &str) -> String {
    match count {
        1 => format!("once, at {first}"),
        _ => format!("{count} times, first at {first}"),
    }
}

/// Marks a line that holds only under a lane's second readings.
fn qualify(line: &str, lane: &Lane) -> String {
    let readings: Vec<_> = lane
        .readings
        .iter()
        .map(|reading| format!("{reading:?}"))
        .collect();
    if readings.is_empty() {
        return line.into();
    }
    format!("{line} (under the reading {})", readings.join(" and "))
}

/// The first lane's lines, and those in which the others differ.
fn merge_states(lanes: &[Lane], states: &[Vec<String>]) -> Vec<String> {
    let mut lines = Vec::new();
    for (index, (lane, state)) in lanes.iter().zip(states).enumerate() {
        let is_new = |line: &&String| !states[..index].iter().any(|earlier| earlier.contains(line));
        lines.extend(state.iter().filter(is_new).map(|line| qualify(line, lane)));
    }
    lines
}

/// Each rule, from the first lane that has it.
fn merge_groups(lanes: &[Lane], summary: impl Fn(&Lane) -> Summary) -> Vec<Group> {
    let mut groups = Vec::<Group>::new();
    for lane in lanes {
        for (first, count) in summary(lane).groups {
            let rule = first.rule;
            if groups.iter().all(|group| group.rule != rule) {
                let when = how_often(count, &lane.log.clock.show(first.time_ns));
                let line = qualify(&format!("{rule:?}, {when}: {}", first.detail), lane);
                groups.push(Group { rule, count, line });
            }
        }
    }
    groups
}
