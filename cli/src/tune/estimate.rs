//! The panel's response and the column driver's ladder, from a ramp and the table behind it.
//!
//! The drive is known only at the taps. A bump between two taps may be the panel's, and stay at its
//! voltage when they move, or the ladder's, and stay at its grey level. One ramp cannot tell, so
//! each gets half. Either way the loaded table gives back the ramp, and so the rounds converge.

use crate::gamma::chip::{Chip, Tap};
use crate::gamma::spline::Spline;

/// Of each bump between two taps. The rest is the panel's.
const LADDERS_SHARE: f64 = 0.5;

pub struct Estimate {
    /// Light against drive.
    pub response: Spline,
    /// As [`Model`](crate::gamma::model::Model) takes it.
    pub unevenness: Vec<f64>,
}

pub fn estimate(ramp: &[(u16, f64)], chip: &Chip, taps: &[Tap]) -> Estimate {
    let drive = |tap: Tap| chip.drive(tap.span());
    // The drive at a grey level's even place, and the change of drive between its two taps.
    let even = |grey: u16| {
        let next = taps.partition_point(|tap| tap.grey < grey).max(1);
        let (from, to) = (taps[next - 1], taps[next]);
        let share = f64::from(grey - from.grey) / f64::from(to.grey - from.grey);
        let change = drive(to) - drive(from);
        (drive(from) * (1.0 - share) + drive(to) * share, change)
    };
    let light_at_tap = light_at_taps(ramp, taps, &|grey| even(grey).0);
    let at_taps: Vec<_> = taps
        .iter()
        .map(|&tap| drive(tap))
        .zip(light_at_tap)
        .collect();
    let through_taps = Spline::new(at_taps.clone());

    let mut response = at_taps;
    let mut unevenness: Vec<_> = taps.iter().map(|tap| (f64::from(tap.grey), 0.0)).collect();
    for (pair, index) in taps.windows(2).zip(0..) {
        let is_between = |point: &&(u16, f64)| pair[0].grey < point.0 && point.0 < pair[1].grey;
        let rises = response[index].1 < response[index + 1].1;
        let [a, b] = [drive(pair[0]), drive(pair[1])];
        for &(grey, light) in ramp.iter().filter(is_between).filter(|_| rises && a != b) {
            let (even, change) = even(grey);
            let by_ladder = through_taps.solve(light).clamp(a.min(b), a.max(b));
            let shift = (by_ladder - even) * LADDERS_SHARE;
            response.push((even + shift, light));
            unevenness.push((f64::from(grey), shift / change));
        }
    }
    let unevenness = Spline::new(unevenness);
    let greys = 0..=taps[taps.len() - 1].grey;
    Estimate {
        response: Spline::new(response),
        unevenness: greys.map(|grey| unevenness.at(grey.into())).collect(),
    }
}

/// The light at each tap, which the ramp need not have measured. The ramp has a corner at a tap, so
/// it is read against the drive, where it has none.
fn light_at_taps(ramp: &[(u16, f64)], taps: &[Tap], drive: &dyn Fn(u16) -> f64) -> Vec<f64> {
    let by_grey = Spline::new(
        ramp.iter()
            .map(|&(grey, light)| (grey.into(), light))
            .collect(),
    );
    let (first, last) = (taps[0].grey, taps[taps.len() - 1].grey);
    let inside = ramp
        .iter()
        .map(|point| point.0)
        .filter(|grey| (first..=last).contains(grey));
    let points = inside
        .chain([first, last])
        .map(|grey| (drive(grey), by_grey.at(grey.into())));
    let by_drive = Spline::new(points.collect());
    taps.iter()
        .map(|tap| by_drive.at(drive(tap.grey)))
        .collect()
}
