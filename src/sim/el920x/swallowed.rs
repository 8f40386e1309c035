//! What the pins send in a capture, and the filter keeps from the chip. The chip cannot complain
//! of it, yet the setting ends up wrong.

use std::format;

use super::NAME;
use super::chip::{Chip, MIN_REST};
use super::filter::Zone;
use crate::el920x::CtlLevel;
use crate::sim::Rule;
use crate::sim::engine::World;

/// Anything shorter is taken for noise, which the filter is there to swallow.
const SHORTEST_MEANT: u64 = 1_000;

#[derive(Default)]
pub(super) struct Swallowed {
    /// What the pins send, and since when, while the chip is listening for pulses.
    driven: Option<(CtlLevel, u64)>,
    /// The chip's count of pulses when the pins began their last one.
    count_at_start: Option<u64>,
    lost_pulses: u64,
}

impl Swallowed {
    /// Call it at the start, and after each change of a pin, with the zone that CTL was in before.
    pub(super) fn follow(&mut self, chip: &Chip, zone_before: Zone, world: &mut World) {
        if !world.is_high(chip.ce) || world.is_high(chip.switch) {
            (self.driven, self.count_at_start) = (None, None);
            return;
        }
        let level = chip.driven_level(world);
        let (before, since) = *self.driven.get_or_insert((level, world.now));
        if level == before {
            return;
        }
        self.driven = Some((level, world.now));
        let lasted = world.now - since;
        let zone = match level {
            CtlLevel::Low => Zone::Low,
            CtlLevel::High => Zone::High,
            CtlLevel::Rest => {
                self.count_at_start.take_if(|_| lasted < SHORTEST_MEANT);
                return;
            }
        };
        if zone_before != zone {
            self.lost_pulses = self.lost_pulses(chip, zone_before);
            self.count_at_start = Some(chip.pulse_count);
        } else if lasted >= SHORTEST_MEANT {
            world.judge(NAME, Rule::CtlRest, [0, MIN_REST], || {
                format!(
                    "the filter swallows a rest of {lasted} ns, required {MIN_REST} ns behind it"
                )
            });
        }
    }

    /// How many pulses were too short for the chip to notice.
    pub(super) fn lost_pulses(&self, chip: &Chip, zone: Zone) -> u64 {
        let unnoticed = self.count_at_start == Some(chip.pulse_count);
        self.lost_pulses + u64::from(unnoticed && zone == Zone::Rest)
    }
}
