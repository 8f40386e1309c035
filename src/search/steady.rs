//! The short check, for a sensor whose readings repeat exactly.
//!
//! A flat bottom that runs into an end of the range needs care. A coarse sensor makes one, with the
//! minimum in its middle. So does a sensor that is stuck at zero on one side of the minimum, which is
//! then at the bottom's inner edge. Only the coarse sensor has another level step beside it.

use super::dip::Dip;
use super::round::Round;
use super::span::Span;

/// That step is at least a sixth as wide as the bottom. A parabola, the worst case, gives a fifth.
const BOTTOM_PER_STEP: u32 = 6;

/// The centre and the sides of the rounds that check a dip with this `bottom`.
pub(super) fn plan(bottom: Span, range: Span, reach: i32) -> (i32, Span) {
    let middle = bottom.middle();
    let around = Span::new(bottom.first - reach, bottom.last + reach);
    let (inner_edge, inwards) = match (bottom.first == range.first, bottom.last == range.last) {
        (true, false) => (bottom.last, 1),
        (false, true) => (bottom.first, -1),
        _ => return (middle, around),
    };
    let wall = inner_edge + inwards;
    if bottom.length() <= 2 * reach {
        // One centre is near enough to the minimum of either sensor.
        (
            Span::new(wall - reach, wall + reach).nearest_to(middle),
            around,
        )
    } else {
        let step = (bottom.length() as u32 + 1) / BOTTOM_PER_STEP;
        (middle, Span::new(wall + inwards * step as i32, wall))
    }
}

/// Whether the readings of such a round are just what `dip` promised.
pub(super) fn confirms(round: &Round, dip: &Dip, range: Span) -> bool {
    let [left, right] = round.rises();
    let is_a_dip = if round.sides.contains(round.centre) {
        // A side where the bottom meets the range's end has nothing to rise to.
        (left > 0 || dip.bottom.first == range.first)
            && (right > 0 || dip.bottom.last == range.last)
    } else {
        // Both sides are on the step beside the bottom.
        left == right && range.contains(round.sides.first)
    };
    let repeats = matches!(round.changes(), [0, 0]) && round.centre_reading() == dip.lowest;
    is_a_dip && left + right > 0 && repeats
}
