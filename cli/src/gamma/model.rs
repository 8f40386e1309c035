//! What a table would show: the panel's response, the column driver's ladder, and the target.

use super::chip::{Chip, Tap};
use super::spline::Spline;
use super::target::lightness;

pub struct Model<'a> {
    pub chip: &'a Chip,
    /// Light against drive.
    response: &'a Spline,
    /// One for each grey level. If this is empty, the ladder is taken to be even and the response
    /// exact.
    known: Vec<KnownGrey>,
    /// The light that each grey level should have.
    wanted: Vec<f64>,
    /// L* of `wanted`, and of the response at each span. They are kept because the search for a table
    /// needs them very often.
    wanted_lightness: Vec<f64>,
    span_lightness: Vec<f64>,
}

/// What ramps have shown of one grey level.
#[derive(Clone, Copy)]
pub struct KnownGrey {
    /// Where the ladder puts it between the tap before and the tap after, from 0 to 1.
    pub place: f64,
    /// How much lighter it was measured than the response predicts, in L*.
    pub misfit: f64,
    /// An error of up to this many L* may come from the sensor's resolution, and does not count.
    pub slack: f64,
}

/// How one grey level comes out.
#[derive(Clone, Copy)]
pub struct Shade {
    pub grey: u16,
    /// In L*. It is positive if the grey is too light.
    pub error: f64,
    /// As a share of the light from black to white.
    pub linear_error: f64,
}

impl<'a> Model<'a> {
    pub fn new(
        chip: &'a Chip,
        response: &'a Spline,
        known: Vec<KnownGrey>,
        wanted: Vec<f64>,
    ) -> Self {
        let seen = |light: f64| lightness(light / wanted[wanted.len() - 1]);
        let at_span = |span| seen(response.at(chip.drive(span)));
        Self {
            chip,
            response,
            known,
            wanted_lightness: wanted.iter().copied().map(seen).collect(),
            span_lightness: (0..=chip.code_count).map(at_span).collect(),
            wanted,
        }
    }

    /// The drive that puts `grey` on the target.
    pub fn ideal_drive(&self, grey: u16) -> f64 {
        self.response.solve(self.wanted[usize::from(grey)])
    }

    pub fn light(&self, tap: Tap) -> f64 {
        self.response.at(self.chip.drive(tap.span()))
    }

    /// The error in L* of a grey level between two neighbouring taps.
    pub fn error(&self, from: Tap, to: Tap, grey: u16) -> f64 {
        let span = self.span(from, to, grey);
        let (below, above) = (
            self.span_lightness[span as usize],
            self.span_lightness[span as usize + 1],
        );
        let error =
            below + (above - below) * span.fract() - self.wanted_lightness[usize::from(grey)];
        match self.known.get(usize::from(grey)) {
            Some(known) => beyond(error + known.misfit, known.slack),
            None => error,
        }
    }

    /// Each grey level from the first tap's to the last's.
    pub fn shades(&self, taps: &[Tap]) -> Vec<Shade> {
        let range = self.wanted[self.wanted.len() - 1] - self.wanted[0];
        let shade = |grey: u16| {
            let next = taps.partition_point(|tap| tap.grey < grey).max(1);
            let (from, to) = (taps[next - 1], taps[next]);
            let light = self
                .response
                .at(self.span(from, to, grey) * self.chip.drive(1));
            Shade {
                grey,
                error: self.error(from, to, grey),
                linear_error: (light - self.wanted[usize::from(grey)]) / range,
            }
        };
        (taps[0].grey..=taps[taps.len() - 1].grey)
            .map(shade)
            .collect()
    }

    /// The grey level whose `error` is largest, and the size of that error.
    pub fn worst(&self, taps: &[Tap], error: fn(Shade) -> f64) -> (u16, f64) {
        let sizes = self
            .shades(taps)
            .into_iter()
            .map(|shade| (shade.grey, error(shade).abs()));
        sizes.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }

    fn span(&self, from: Tap, to: Tap, grey: u16) -> f64 {
        let place = match self.known.get(usize::from(grey)) {
            Some(known) if from.grey < grey && grey < to.grey => known.place,
            _ => f64::from(grey - from.grey) / f64::from(to.grey - from.grey),
        };
        let (from, to) = (f64::from(from.span()), f64::from(to.span()));
        from + (to - from) * place.clamp(0.0, 1.0)
    }
}

/// The part of `error` that lies outside `slack` on either side of zero.
pub fn beyond(error: f64, slack: f64) -> f64 {
    error - error.clamp(-slack, slack)
}
