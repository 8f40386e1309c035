//! One captured pin, and what the capture shows of its quality.

use std::{format, string::String};

use super::follower::{PinSpec, Role};
use super::phrases::{counted, how_often};
use super::time::Timeline;
use crate::sim::engine::{NEVER, NetId, World};

/// About the shortest pulse that any of the chips takes on a strobe.
const SHORTEST_LEGAL_NS: u64 = 20;

/// A strobe's pulses that last only one sample.
#[derive(Clone, Copy)]
struct BriefPulses {
    first_start: u64,
    first_width: u64,
    count: u64,
}

pub(super) struct Wire {
    pub(super) pin: usize,
    pub(super) spec: PinSpec,
    pub(super) net: NetId,
    pub(super) edges: u64,
    idle: Option<bool>,
    last_edge: Option<u64>,
    brief: Option<BriefPulses>,
    /// The shortest of the other pulses, at the low and at the high level.
    shortest_pulses: [u64; 2],
    was_undefined: bool,
    /// Whether an undefined level was taken to be idle, in the step before and in this one.
    is_assumed_idle: [bool; 2],
    /// For each of the last two edges, whether it led to or from an undefined level.
    guessed_edges: [bool; 2],
}

impl Wire {
    pub(super) fn new(world: &World, pin: usize, spec: PinSpec) -> Self {
        let net = world
            .net_named(spec.name)
            .expect("each pin is a net of its simulator");
        let has_idle_level = matches!(spec.role, Role::Strobe | Role::Control);
        Self {
            pin,
            spec,
            net,
            edges: 0,
            idle: world.level(net).filter(|_| has_idle_level),
            last_edge: None,
            brief: None,
            shortest_pulses: [NEVER; 2],
            was_undefined: false,
            is_assumed_idle: [false; 2],
            guessed_edges: [false; 2],
        }
    }

    /// The level that the chip sees.
    pub(super) fn resolve(&mut self, captured: Option<bool>) -> Option<bool> {
        self.is_assumed_idle = [
            self.is_assumed_idle[1],
            captured.is_none() && self.idle.is_some(),
        ];
        self.was_undefined |= self.is_assumed_idle[1];
        captured.or(self.idle)
    }

    /// Whether a strobe has just become undefined, so that its pulses may go unseen.
    pub(super) fn strobe_becomes_undefined(&self) -> bool {
        self.is_assumed_idle == [false, true] && self.spec.role == Role::Strobe
    }

    /// Whether an undefined level began or ended the pulse that the latest edge ends.
    pub(super) fn pulse_is_guess(&self) -> bool {
        self.guessed_edges.contains(&true)
    }

    pub(super) fn note_edge(&mut self, time: u64, was_high: bool, sample_ns: u64) {
        self.edges += 1;
        self.guessed_edges = [self.guessed_edges[1], self.is_assumed_idle.contains(&true)];
        let Some(start) = self.last_edge.replace(time) else {
            return;
        };
        let width = time - start;
        if sample_ns > 0 && width <= sample_ns && self.spec.role == Role::Strobe {
            let first = BriefPulses {
                first_start: start,
                first_width: width,
                count: 0,
            };
            self.brief.get_or_insert(first).count += 1;
        } else {
            let shortest = &mut self.shortest_pulses[usize::from(was_high)];
            *shortest = width.min(*shortest);
        }
    }

    /// How many pulses of one sample a strobe has had.
    pub(super) fn brief_pulses(&self) -> u64 {
        self.brief.map_or(0, |brief| brief.count)
    }

    pub(super) fn forget_last_edge(&mut self) {
        (self.last_edge, self.guessed_edges) = (None, [false; 2]);
    }

    pub(super) fn activity(&self) -> String {
        format!("{} has {}", self.spec.name, counted(self.edges, "edge"))
    }

    /// Whether the brief pulses are spikes, and not traffic that is sampled too slowly. Such traffic
    /// also has pulses of two samples, or has only brief pulses at one of its levels.
    fn are_spikes(&self, sample_ns: u64) -> bool {
        let stand_alone = self.shortest_pulses.iter().all(|&ns| ns > 2 * sample_ns);
        let may_be_traffic =
            self.shortest_pulses.contains(&NEVER) && 2 * sample_ns > SHORTEST_LEGAL_NS;
        stand_alone && !may_be_traffic
    }

    /// The warnings about this pin's capture. `advice` ends the one about brief pulses.
    pub(super) fn warnings(
        &self,
        sample_ns: u64,
        timeline: Timeline,
        advice: &str,
    ) -> impl Iterator<Item = String> {
        let name = self.spec.name;
        let brief = self.brief.map(|brief| {
            let when = how_often(brief.count, &timeline.show(brief.first_start));
            let width = brief.first_width;
            if self.are_spikes(sample_ns) {
                format!(
                    "{name} has a spike of {width} ns, {when}. The chip may take it for a pulse. \
                     If it is only on the probe, drop it with --ignore-under {}ns.",
                    sample_ns + 1
                )
            } else {
                format!(
                    "{name} has pulses of one sample, {when}. Shorter ones may be missing from the \
                     capture, which would falsify the traffic and all that follows from it. \
                     {advice}"
                )
            }
        });
        let undefined = self.was_undefined.then(|| {
            format!("{name} is x or z in places. There it was taken to be at its idle level.")
        });
        brief.into_iter().chain(undefined)
    }
}
