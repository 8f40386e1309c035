//! What the pins send, and the filter keeps from the chip. The chip sees nothing wrong, yet the
//! setting ends up wrong.

use std::format;

use super::NAME;
use super::filter::Zone;
use super::pulse::{ACCEPTED_FROM, MIN_REST};
use crate::sim::Rule;
use crate::sim::engine::World;

/// In a capture, anything shorter may be noise, which the filter is there to swallow.
const SHORTEST_MEANT: u64 = 1_000;

#[derive(Default)]
pub(super) struct Swallowed {
    /// The zone that the pins drive CTL to, and since when, while the chip is listening for pulses.
    driven: Option<(Zone, u64)>,
    /// How long the pins' last pulse was, from its end until they move again.
    sent_width: u64,
    /// The chip's count of pulses when the pins began their last one.
    count_at_start: Option<u64>,
    lost_pulses: u64,
    /// Rests that were swallowed, and may have been noise.
    pub(super) brief_rests: u64,
}

impl Swallowed {
    /// Call it after each change of a pin. `driven` is `None` while the chip is not listening, and
    /// `reached` is the zone that CTL has got to behind the filter.
    pub(super) fn follow(
        &mut self,
        world: &mut World,
        driven: Option<Zone>,
        reached: Zone,
        pulse_count: u64,
    ) {
        let Some(zone) = driven else {
            (self.driven, self.count_at_start, self.sent_width) = (None, None, 0);
            return;
        };
        let (before, since) = *self.driven.get_or_insert((zone, world.now));
        if zone == before {
            return;
        }
        (self.driven, self.sent_width) = (Some((zone, world.now)), 0);
        let lasted = world.now - since;
        if zone == Zone::Rest {
            self.count_at_start.take_if(|_| lasted < SHORTEST_MEANT);
            self.sent_width = lasted;
            if reached != before {
                self.pulse_rejected(world);
            }
        } else if zone != reached {
            self.lost_pulses = self.lost_pulses(reached, pulse_count);
            self.count_at_start = Some(pulse_count);
        } else if lasted < SHORTEST_MEANT && world.sampling.error_ns > 0 {
            self.brief_rests += 1;
        } else {
            world.judge(NAME, Rule::CtlRest, [0, MIN_REST], || {
                format!(
                    "the filter swallows a rest of {lasted} ns, required {MIN_REST} ns behind it"
                )
            });
        }
    }

    /// The chip takes the last pulse for noise. That is a fault if the pins meant it to count.
    pub(super) fn pulse_rejected(&mut self, world: &mut World) {
        let width = core::mem::take(&mut self.sent_width);
        if world.reaches(width, ACCEPTED_FROM) == Some(true) {
            self.count_at_start = None;
            let detail = format!(
                "the filter swallows a pulse of {width} ns, required {ACCEPTED_FROM} ns behind it"
            );
            world.report(NAME, Rule::CtlWidth, detail);
        }
    }

    /// How many pulses were too short for the chip to notice.
    pub(super) fn lost_pulses(&self, reached: Zone, pulse_count: u64) -> u64 {
        let unnoticed = self.count_at_start == Some(pulse_count);
        self.lost_pulses + u64::from(unnoticed && reached == Zone::Rest)
    }
}
