//! A cliff in a sweep: the sensor dropped out, or changed its range.

use super::Point;
use super::readings::spread;
use crate::Voltage;

/// Where the light first moves by a quarter of `contrast` in one very steep step. A panel can be
/// steep too, but then so is a step beside it, and no one step has nearly all of the contrast.
pub(super) fn first(
    readings: impl Iterator<Item = Point> + Clone,
    contrast: u32,
) -> Option<Voltage> {
    let whole = Step {
        end: Voltage::default(),
        microvolts: spread(readings.clone().map(|point| point.0.microvolts())),
        light: contrast,
    };
    let steps = readings
        .clone()
        .zip(readings.skip(1))
        .map(|(from, to)| Step {
            end: to.0,
            microvolts: to.0.abs_diff(from.0).microvolts(),
            light: to.1.abs_diff(from.1),
        });

    let mut before: Option<Step> = None;
    let mut steps = steps.peekable();
    while let Some(step) = steps.next() {
        let sudden = step.light > contrast / 4 && step.is_steeper(10, whole);
        let dwarfs = |other: Option<Step>| other.is_some_and(|other| step.is_steeper(3, other));
        let alone = dwarfs(before) && dwarfs(steps.peek().copied());
        if sudden && (alone || step.light > contrast / 4 * 3) {
            return Some(step.end);
        }
        before = Some(step);
    }
    None
}

#[derive(Clone, Copy)]
struct Step {
    end: Voltage,
    microvolts: u32,
    light: u32,
}

impl Step {
    fn is_steeper(self, times: u64, other: Self) -> bool {
        u64::from(self.light) * u64::from(other.microvolts) / times
            > u64::from(other.light) * u64::from(self.microvolts)
    }
}
