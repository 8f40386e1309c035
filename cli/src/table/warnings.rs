//! What a column driver forbids of its references, and what looks like a typing error.

use super::{Table, letter};
use crate::gamma::chip::{Chip, Tap};

/// These two are the limits of NEC's µPD16754, in volts.
const LEAST_ABOVE_GROUND: f64 = 0.2;
const LEAST_INNER_GAP: f64 = 0.3;
/// A maker's centres drift steadily with the drive, and stray from that by fewer volts than this.
const MOST_STRAY: f64 = 0.1;

impl Table {
    pub fn warnings(&self, chip: &Chip) -> Vec<String> {
        let (taps, mut warnings) = (self.taps(), Vec::new());
        let volts = |channel: usize| chip.output(self.codes[channel]);
        for pair in self.wiring.windows(2) {
            for (a, b) in [
                (pair[0].upper, pair[1].upper),
                (pair[0].lower, pair[1].lower),
            ] {
                if self.codes[a] == self.codes[b] {
                    warnings.push(format!(
                        "channels {} and {}, for greys {} and {}, are equal at {:.3} V. A column \
                         driver needs its references strictly in order",
                        letter(a),
                        letter(b),
                        pair[0].grey,
                        pair[1].grey,
                        volts(a)
                    ));
                }
            }
        }
        // A voltage that is given at a limit may be rounded to a code just past it.
        for wiring in &self.wiring {
            if volts(wiring.lower) < LEAST_ABOVE_GROUND - chip.step() / 2.0 {
                warnings.push(format!(
                    "channel {} is at {:.3} V. A column driver needs its references \
                     {LEAST_ABOVE_GROUND} V above ground",
                    letter(wiring.lower),
                    volts(wiring.lower)
                ));
            }
        }
        if let Some(inner) = taps.iter().min_by_key(|tap| tap.span()) {
            let gap = 2.0 * chip.drive(inner.span());
            if gap < LEAST_INNER_GAP - chip.step() {
                warnings.push(format!(
                    "the inner pair, for grey {}, is {gap:.3} V apart. A column driver needs \
                     {LEAST_INNER_GAP} V between its upper and lower references",
                    inner.grey
                ));
            }
        }
        warnings.extend(stray_centres(&taps, chip));
        warnings.extend(self.missing_end(&taps));
        warnings.extend(self.stray_vcom(&taps, chip));
        warnings
    }

    /// Some column drivers have their outer taps one level inside black and white.
    fn missing_end(&self, taps: &[Tap]) -> Option<String> {
        let (first, last, white) = (taps.first()?.grey, taps.last()?.grey, self.white());
        (first > 1 || last < white - 1).then(|| {
            format!(
                "the taps run only from grey {first} to grey {last}, and white is {white}. A tap \
                 may be missing. No table can set the greys beyond them"
            )
        })
    }

    /// Outside the references, every pixel has the same polarity in every frame.
    fn stray_vcom(&self, taps: &[Tap], chip: &Chip) -> Option<String> {
        let (vcom, outer) = (self.vcom?, taps.iter().max_by_key(|tap| tap.span())?);
        (!(outer.lower..=outer.upper).contains(&vcom)).then(|| {
            format!(
                "VCOM is {:.3} V, outside the references, which run from {:.3} V to {:.3} V. That \
                 would put DC on the panel",
                chip.output(vcom),
                chip.output(outer.lower),
                chip.output(outer.upper)
            )
        })
    }
}

/// An inner tap's centre should lie between its neighbours'. The first and the last may go on
/// drifting by as much as the inner ones do.
fn stray_centres(taps: &[Tap], chip: &Chip) -> Vec<String> {
    let centre = |tap: &Tap| (chip.output(tap.upper) + chip.output(tap.lower)) / 2.0;
    let centres: Vec<f64> = taps.iter().map(centre).collect();
    let [_, inner @ .., _] = &centres[..] else {
        return Vec::new();
    };
    let steps = inner.windows(2).map(|pair| (pair[1] - pair[0]).abs());
    let drift = steps.sum::<f64>().max(MOST_STRAY);
    let warning = |at: usize| {
        let (expected, allowed) = match (centres.get(at.wrapping_sub(1)), centres.get(at + 1)) {
            (Some(&a), Some(&b)) => (centres[at].clamp(a.min(b), a.max(b)), MOST_STRAY),
            (a, b) => (*a.or(b)?, MOST_STRAY + drift),
        };
        ((centres[at] - expected).abs() > allowed).then(|| {
            format!(
                "the centre of grey {} is {:.3} V, but its neighbour's is {expected:.3} V. A typing \
                 error there would put DC on the panel",
                taps[at].grey, centres[at]
            )
        })
    };
    (0..taps.len()).filter_map(warning).collect()
}
