//! Merging what the lanes have found.

use std::{format, string::String, vec::Vec};

use super::lane::Lane;
use super::phrases::how_often;
use crate::sim::{Rule, Summary};

/// All the cases of one rule, with their line in the report.
#[derive(Clone, Debug)]
pub(super) struct RuleCases {
    pub(super) rule: Rule,
    pub(super) count: u64,
    pub(super) line: String,
}

/// Adds the names of the lane's interpretations to a line that holds only under them.
fn with_interpretations(line: &str, lane: &Lane) -> String {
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

/// The chip's final state: the first lane's lines, and then any line in which another lane differs.
pub(super) fn states(lanes: &[Lane]) -> Vec<String> {
    let mut lines = Vec::new();
    for (index, lane) in lanes.iter().enumerate() {
        let is_new = |line: &&String| {
            !lanes[..index]
                .iter()
                .any(|earlier| earlier.state.contains(line))
        };
        lines.extend(
            lane.state
                .iter()
                .filter(is_new)
                .map(|line| with_interpretations(line, lane)),
        );
    }
    lines
}

/// The cases of each rule that is in any lane's `summary`, taken from the first lane that has it.
pub(super) fn groups(lanes: &[Lane], summary: impl Fn(&Lane) -> Summary) -> Vec<RuleCases> {
    let mut groups = Vec::<RuleCases>::new();
    for lane in lanes {
        for (first, count) in summary(lane).groups {
            let rule = first.rule;
            if groups.iter().all(|group| group.rule != rule) {
                let when = how_often(count, &lane.log.timeline.show(first.time_ns));
                let line =
                    with_interpretations(&format!("{rule:?}, {when}: {}", first.detail), lane);
                groups.push(RuleCases { rule, count, line });
            }
        }
    }
    groups
}
