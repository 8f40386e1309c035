//! One captured pin, and what the capture shows of its quality.

use std::{format, string::String};

use super::follower::{PinSpec, Role, counted};
use crate::sim::engine::{NEVER, NetId, World};

pub(super) struct Wire {
    pub(super) pin: usize,
    pub(super) spec: PinSpec,
    pub(super) net: NetId,
    pub(super) edges: u64,
    idle: Option<bool>,
    last_edge: Option<u64>,
    shortest_pulse: u64,
    was_undefined: bool,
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
            shortest_pulse: NEVER,
            was_undefined: false,
        }
    }

    /// The level that the chip sees.
    pub(super) fn resolve(&mut self, captured: Option<bool>) -> Option<bool> {
        self.was_undefined |= captured.is_none() && self.idle.is_some();
        captured.or(self.idle)
    }

    pub(super) fn note_edge(&mut self, time: u64) {
        self.edges += 1;
        if let Some(last) = self.last_edge.replace(time) {
            self.shortest_pulse = self.shortest_pulse.min(time - last);
        }
    }

    pub(super) fn activity(&self) -> String {
        format!("{} has {}", self.spec.name, counted(self.edges, "edge"))
    }

    /// Reasons to trust the replay of this pin less.
    pub(super) fn warnings(&self, sample_ns: u64) -> impl Iterator<Item = String> {
        let name = self.spec.name;
        let blurred =
            self.spec.role == Role::Strobe && sample_ns > 0 && self.shortest_pulse <= sample_ns;
        let blurred = blurred.then(|| {
            format!(
                "{name} has pulses of one sample. Shorter ones may be missing from the capture, \
                 which would falsify the traffic and all that follows from it. Sample faster."
            )
        });
        let undefined = self.was_undefined.then(|| {
            format!("{name} is x or z in places. There it was taken to be at its idle level.")
        });
        blurred.into_iter().chain(undefined)
    }
}
