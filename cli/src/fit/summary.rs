//! The summary of a fit, for the user to check.

use std::io::Write;

use anyhow::Result;
use display_chips::Voltage;

use super::response::{Response, turns_back_at};
use crate::gamma::chip::{Tap, is_normally_white, volts};
use crate::gamma::{model::Model, target::Target};

/// The darkest and the brightest light that was measured. Each is the middle one of three readings
/// in a row, or an end of the fit, so that no glitch counts.
pub fn extremes(points: &[(Voltage, f64)], response: &Response) -> (f64, f64) {
    let middles = points.windows(3).map(|three| {
        let [a, b, c] = [0, 1, 2].map(|index| three[index].1);
        c.clamp(a.min(b), a.max(b))
    });
    let levels = middles.chain(response.curve.ends().map(|end| end.1));
    (
        levels.clone().fold(f64::MAX, f64::min),
        levels.fold(0.0, f64::max),
    )
}

/// `points` is the whole sweep, by rising drive.
pub fn print(
    points: &[(Voltage, f64)],
    response: &Response,
    target: Target,
    model: &Model<'_>,
    taps: &[Tap],
) -> Result<()> {
    let mut stderr = std::io::stderr();
    let [low, high] = response.stretch;
    writeln!(
        stderr,
        "{} points; fitted from {low} to {high}",
        points.len()
    )?;
    if !response.turns.is_empty() {
        let turns = turns_back_at(&response.turns);
        writeln!(stderr, "{turns}. --from and --to choose another")?;
    }
    let (kind, way) = match is_normally_white(taps) {
        true => ("white", "falls"),
        false => ("black", "rises"),
    };
    writeln!(
        stderr,
        "normally {kind}: the reading {way} with the drive. If the drive turns the panel {kind}, the \
         sensor inverts, and the picture will be a negative"
    )?;

    let (darkest, brightest) = extremes(points, response);
    let [black, white] = [taps[0], taps[taps.len() - 1]].map(|tap| model.light(tap));
    let kept = 100.0 * white / brightest;
    let contrast = match darkest > 0.0 {
        true => format!(
            "{} kept of {} measured",
            ratio(white / black),
            ratio(brightest / darkest)
        ),
        false => "unknown, since the darkest reading is zero or less".to_owned(),
    };
    writeln!(stderr, "contrast: {contrast}; white: {kept:.1} % kept")?;

    writeln!(
        stderr,
        "these errors assume an even ladder in the column driver. On a curved one they can be far \
         larger, and --exact-taps may do better. Measure a ramp, and give it to `tune`"
    )?;
    let (grey, error) = model.worst(taps, |shade| shade.error);
    writeln!(
        stderr,
        "worst grey: {error:.2} L* from {target}, at grey {grey}"
    )?;
    let (grey, error) = model.worst(taps, |shade| shade.linear_error);
    let percent = 100.0 * error;
    writeln!(
        stderr,
        "worst error: {percent:.2} % of full scale, at grey {grey}"
    )?;
    if ends_early(points, response) {
        writeln!(
            stderr,
            "warning: the light is still changing where the sweep ends, so the table may not use \
             the panel's whole contrast"
        )?;
    }
    Ok(())
}

fn ratio(contrast: f64) -> String {
    format!("{contrast:.*}:1", usize::from(contrast < 10.0))
}

/// Whether the sweep's last tenth holds more than a twentieth of the panel's range of light.
fn ends_early(points: &[(Voltage, f64)], response: &Response) -> bool {
    let last_tenth = 0.9 * points.last().map_or(0.0, |point| volts(point.0));
    let [(_, first), (_, last)] = response.curve.ends();
    (response.curve.at(last_tenth) - last).abs() > (first - last).abs() / 20.0
}
