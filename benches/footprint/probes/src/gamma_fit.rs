//! A panel from its sweep. Inputs: 100 points, each as millivolts and light. Outputs: the first and
//! the last voltage of the fit, in microvolts.

use core::array::from_fn;
use core::hint::black_box;

use display_chips::Voltage;
use display_chips::gamma::Panel;

use crate::host::{input, measure, output, valid};

pub fn ours() -> ! {
    loop {
        let mut sweep: [_; 100] = from_fn(|_| (Voltage::from_millivolts(input()), input()));
        // As a slice, so that the code serves a sweep of any length.
        let ends = measure(
            &mut &mut sweep[..],
            black_box(255),
            (),
            |sweep, white, ()| {
                let points = Panel::fit(sweep, white).map(|panel| panel.points());
                points.map(|points| [points.first().copied(), points.last().copied()])
            },
        );
        for end in valid(ends) {
            output(valid(end.ok_or(())).0.microvolts());
        }
    }
}
