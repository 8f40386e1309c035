//! What every usable ramp has: black, white, and light that rises from one to the other.

use anyhow::{Result, bail, ensure};

use crate::gamma::target::lightness;

/// Fewer greys say next to nothing of the curve between them.
const LEAST_GREYS: usize = 5;
/// A ramp that falls by this many L* is refused. Noise of 1 % seldom makes it dip so far.
const LEAST_FALL: f64 = 2.0;
/// The least ratio of white to black. Less means a covered sensor, or a pattern that did not change.
const LEAST_CONTRAST: f64 = 1.5;
/// A panel eases into white, so its last step is never this many times as steep as all others.
const MOST_STEEPENING: f64 = 3.0;
/// The last step may rise by this many L* more. Many column drivers have a tap one level below white,
/// so that step is all noise. This is over five standard deviations of it, with noise of 1 %.
const LEAST_JUMP: f64 = 3.0;

/// `points` are grey level and light, by rising grey level. `white` is the highest grey level.
pub fn require_usable(points: &[(u16, f64)], white: u16) -> Result<()> {
    require_black_to_white(points, white)?;
    require_rising(points)?;
    require_a_likely_white(points)
}

fn require_black_to_white(points: &[(u16, f64)], white: u16) -> Result<()> {
    let &[(lowest, _), .., (highest, _)] = points else {
        bail!(
            "the ramp needs black, white and the greys between, but has {}",
            points.len()
        );
    };
    let video_levels = [16_u32, 235].map(|level| level * (u32::from(white) + 1) / 256);
    ensure!(
        [lowest, highest].map(u32::from) != video_levels,
        "the ramp lacks black and white: it has video levels, from {lowest} to {highest}. Set the \
         pattern's source to full range, and measure from 0 to {white}"
    );
    ensure!(
        lowest == 0,
        "the ramp lacks black: its lowest grey level is {lowest}. Measure grey 0 too"
    );
    ensure!(
        highest == white,
        "the ramp lacks white: its highest grey level is {highest}. Measure grey {white} too. If \
         the levels are in percent, put % in their heading. If they have fewer bits than the \
         table, give --ramp-bits"
    );
    ensure!(
        points.len() >= LEAST_GREYS,
        "the ramp has only {} greys; measure 17 or more",
        points.len()
    );
    Ok(())
}

fn require_rising(points: &[(u16, f64)]) -> Result<()> {
    let (black, white) = (points[0].1, points[points.len() - 1].1);
    ensure!(
        black <= white * LEAST_CONTRAST,
        "the light falls from black to white. Either the sensor inverts, or the loaded table is \
         the wrong way round for this panel"
    );
    let brightest = points.iter().map(|point| point.1).fold(0.0, f64::max);
    ensure!(
        brightest > black * LEAST_CONTRAST,
        "the light hardly changes from black to white. Check the sensor and the pattern"
    );
    let mut peak = points[0];
    for &point in points {
        ensure!(
            lightness(peak.1 / brightest) - lightness(point.1 / brightest) < LEAST_FALL,
            "the light falls from grey {} to grey {}. Measure those again. If it still falls, the \
             loaded table drives the panel past its darkest or brightest point: start from `fit`",
            peak.0,
            point.0
        );
        if point.1 >= peak.1 {
            peak = point;
        }
    }
    Ok(())
}

/// A wrong reading at any other grey makes the ramp fall. One at white would scale the whole target.
fn require_a_likely_white(points: &[(u16, f64)]) -> Result<()> {
    let white = points[points.len() - 1].1;
    let mut steps = points.windows(2).rev().map(|pair| {
        let rise = lightness(pair[1].1 / white) - lightness(pair[0].1 / white);
        (rise, f64::from(pair[1].0 - pair[0].0))
    });
    let (rise, greys) = steps.next().unwrap_or_default();
    let steepest = steps.map(|(rise, greys)| rise / greys).fold(0.0, f64::max);
    ensure!(
        rise < MOST_STEEPENING * steepest * greys + LEAST_JUMP,
        "the light jumps from grey {} to white. Measure white again, and more greys below it",
        points[points.len() - 2].0
    );
    Ok(())
}
