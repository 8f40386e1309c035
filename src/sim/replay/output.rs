//! What the real chip's own output says about the interpretations of its datasheet.

use std::{format, string::String, vec, vec::Vec};

use super::lane::Lane;
use super::phrases::how_often;
use crate::sim::Reading;

/// The lines of a report that compare the output. There are none if no output was captured.
pub(super) fn describe(lanes: &[Lane], output_pin: bool) -> Vec<String> {
    let Some(best) = lanes.iter().min_by_key(|lane| lane.log.differences) else {
        return Vec::new();
    };
    let log = &best.log;
    let mut lines = match &log.first_difference {
        Some((time, detail)) => {
            let when = how_often(log.differences, &log.timeline.show(*time));
            let mut lines = vec![format!("differs from the simulator's, {when}: {detail}")];
            if lanes.len() > 1 {
                lines.push("no reading of the datasheet fits".into());
            }
            if output_pin {
                lines.push(
                    "if that channel is not this chip's, leave it out with --pin PIN=none".into(),
                );
            }
            lines
        }
        None if log.compared > 0 => {
            let mut lines = vec![format!(
                "agrees with the simulator's: {} of {0} values",
                log.compared
            )];
            lines.extend(fitting_readings(lanes));
            lines
        }
        None if output_pin || log.unsettled > 0 => {
            vec!["not compared: the capture does not show what it should be".into()]
        }
        None => Vec::new(),
    };
    if log.unsettled > 0 {
        lines.push(format!(
            "values left out, because they may not have settled when sampled: {}",
            log.unsettled
        ));
    }
    lines
}

fn fitting_readings(lanes: &[Lane]) -> Vec<String> {
    let every_reading = lanes.last().map_or(&[][..], |lane| &lane.readings);
    if every_reading.is_empty() {
        return vec!["no open point of the datasheet shows in this output".into()];
    }
    let line = |reading: &Reading| {
        let fits = |second| {
            let mut fitting = lanes.iter().filter(|lane| lane.log.output_agrees());
            fitting.any(|lane| lane.readings.contains(reading) == second)
        };
        match (fits(false), fits(true), interpretations(*reading)) {
            (true, false, Some([first, _])) => format!("{reading:?} does not fit: {first}"),
            (false, true, Some([_, second])) => format!("{reading:?} fits: {second}"),
            _ => format!("{reading:?} stays open: both readings fit"),
        }
    };
    every_reading.iter().map(line).collect()
}

/// The default interpretation and the other one, for each point that an output can settle.
fn interpretations(reading: Reading) -> Option<[&'static str; 2]> {
    match reading {
        Reading::AddressReadsAhead => Some([
            "read address N reads back as N",
            "read address N reads back as N + 1",
        ]),
        Reading::StatusOfNewPattern => Some([
            "the status describes the outputs that were already on",
            "the status describes the pattern that is being latched",
        ]),
        Reading::WatchdogOnEachInput => Some([
            "any one input holds off the watchdog",
            "each of CLK, DIN and LE must move to hold off the watchdog",
        ]),
        _ => None,
    }
}
