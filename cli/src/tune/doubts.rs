//! Signs that a ramp does not show the whole grey scale. Each one keeps a unit from passing.

use super::ramp::Ramp;
use super::scale::Grey;
use super::unit::Unit;
use crate::gamma::chip::is_normally_white;
use crate::gamma::target::{lightness, share_of_white};

/// Fewer greys cannot show the error between each two of nine taps.
const ENOUGH_GREYS: usize = 17;

/// A grey may read like black or white if the target puts it within this many L* of that end.
const LEAST_WANTED_GAP: f64 = 1.5;
/// A grey reads like black or white if it has less than this share of the gap that it should have,
/// and differs from it by less than `NOISE` of the light.
const FLAT_SHARE: f64 = 0.125;
const NOISE: f64 = 0.025;
/// A panel that eases into a flat top has `EASED` of its white at this share of the grey scale below.
const APPROACH: f64 = 0.11;
const EASED: f64 = 0.9;

/// Four shares of white. A normally black panel is steepest between the first two, has begun to ease
/// between the next two, and then creeps up to white.
const LANDMARKS: [f64; 4] = [0.4, 0.6, 0.72, 0.86];
/// No such panel keeps this share of its steepest slope up to the last landmark...
const MOST_SLOPE_KEPT: f64 = 0.8;
/// ...and then takes this many times as much drive again to reach white.
const LONGEST_PLATEAU: f64 = 8.0;

/// Black may differ by this many L* between two rounds, which is what the eye can just see.
const MOST_CHANGE_IN_BLACK: f64 = 1.0;

/// The sensor's resolution gets a warning if half its step is more than this many L* at black.
const COARSE: f64 = 0.5;

/// The doubts about the ramp of `round`, with what the other rounds show about the sensor.
pub fn find(unit: &Unit<'_>, round: usize) -> Vec<String> {
    let greys = &unit.greys[round];
    let mut doubts = Vec::new();
    if greys.len() < ENOUGH_GREYS {
        doubts.push(format!(
            "with under {ENOUGH_GREYS} greys, errors between them can be missed"
        ));
    }
    let (bottom, top) = (flat_end(greys.iter()), flat_end(greys.iter().rev()));
    if let Some(grey) = bottom {
        doubts.push(format!(
            "the ramp is flat from black to grey {grey:.0}. The panel may be below its threshold \
             there. If instead the sensor cannot see so little light, or the pattern is in video \
             levels (16 to 235), the table is wrong"
        ));
    }
    let clip_advice = "If the sensor clips there, the table is wrong: dim the backlight, and \
                       measure again";
    if let Some(grey) = top {
        doubts.push(format!(
            "the ramp is flat from grey {grey:.0} to white. {clip_advice}. A pattern in video \
             levels (16 to 235) does the same"
        ));
    } else if unit.greys.iter().any(|greys| hits_a_ceiling(greys)) {
        // Tuning moves the greys out of a flat top, which hides it from the later ramps.
        doubts.push(format!(
            "a ramp of this history rises steeply into a flat top. {clip_advice}. If it does not, \
             measure again with less noise, and start a new history"
        ));
    } else if !is_normally_white(&unit.rounds[round].taps) && stops_short(unit, round) {
        doubts.push(format!(
            "the light rises steeply almost to white, and then is flat over much of the drive. \
             {clip_advice}. If it does not, give white less drive"
        ));
    }
    if black_has_changed(unit) {
        doubts.push(
            "black has changed between rounds, though its voltages have not. Either the pattern is \
             in video levels (16 to 235), and the table is wrong, or the room's light reaches the \
             sensor. Mend that, measure again, and start a new history"
                .to_owned(),
        );
    } else if unit.looks_like_video_levels {
        doubts.push(
            "the greys move with the taps as if the pattern were in video levels (16 to 235). If \
             it is, the table is wrong: set its source to full range, and start a new history"
                .to_owned(),
        );
    }
    doubts
}

/// Names the sensor's resolution, if it hides errors that can be seen.
pub fn coarse_resolution(ramp: &Ramp, greys: &[Grey]) -> Option<String> {
    (greys[0].slack > COARSE).then(|| {
        format!(
            "the readings have a resolution of {}, which hides errors of up to {:.1} L* near \
             black. Use a finer range, or a brighter backlight",
            ramp.resolution as f32, greys[0].slack
        )
    })
}

/// The farthest grey level that reads like the first of `greys`, though it should not.
fn flat_end<'a>(mut greys: impl Iterator<Item = &'a Grey>) -> Option<f64> {
    let end = greys.next()?;
    let is_flat = |grey: &&Grey| {
        let inwards = (grey.wanted - end.wanted).signum();
        let (gap, wanted) = (
            inwards * (grey.lightness - end.lightness),
            inwards * (grey.wanted - end.wanted),
        );
        let [light, end_light] = [grey, end].map(|grey| share_of_white(grey.lightness));
        wanted > LEAST_WANTED_GAP + 2.0 * grey.slack
            && gap < FLAT_SHARE * wanted
            && inwards * (light - end_light) <= NOISE * end_light
    };
    greys.filter(is_flat).last().map(|grey| grey.level)
}

/// Every round has the same voltages for black. So if its light changes, the pattern's black may be a
/// grey that the other taps move.
fn black_has_changed(unit: &Unit<'_>) -> bool {
    let blacks = |half_steps: f64| {
        let ramps = unit.rounds.iter().map(|round| &round.ramp);
        ramps.map(move |ramp| {
            lightness((ramp.black() + half_steps * ramp.resolution / 2.0) / ramp.white())
        })
    };
    let brightest = blacks(-1.0).fold(f64::MIN, f64::max);
    blacks(1.0).any(|black| brightest - black > MOST_CHANGE_IN_BLACK)
}

/// Whether a ramp has a flat top that it does not ease into.
fn hits_a_ceiling(greys: &[Grey]) -> bool {
    flat_end(greys.iter().rev()).is_some_and(|start| {
        let approach = start - APPROACH * greys[greys.len() - 1].level;
        let below = greys.iter().rfind(|grey| grey.level <= approach);
        below.is_some_and(|grey| share_of_white(grey.lightness) < EASED)
    })
}

/// Whether a normally black panel's response ends in a corner. Only a sensor makes one there, but
/// the threshold of a normally white panel can look the same.
fn stops_short(unit: &Unit<'_>, round: usize) -> bool {
    let taps = &unit.rounds[round].taps;
    let response = unit.estimate.response(unit.chip, 1.0);
    let drives = LANDMARKS.map(|light| response.solve(light));
    let slope =
        |from: usize| (LANDMARKS[from + 1] - LANDMARKS[from]) / (drives[from + 1] - drives[from]);
    let plateau = unit.chip.drive(taps[taps.len() - 1].span()) - drives[3];
    slope(2) > MOST_SLOPE_KEPT * slope(0) && plateau > LONGEST_PLATEAU * (drives[3] - drives[2])
}
