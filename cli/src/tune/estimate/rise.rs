//! A curve on 0 to 1 that starts at zero and always rises.
//!
//! Its unknowns are the logarithms of its slope at evenly spaced knots, and between two knots the
//! slope is a straight line. So no value of the unknowns can make it fall.

pub struct Rise {
    slopes: Vec<f64>,
    /// The curve's value at each knot.
    heights: Vec<f64>,
}

impl Rise {
    pub fn new(log_slopes: &[f64]) -> Self {
        let slopes: Vec<f64> = log_slopes.iter().map(|log| log.exp()).collect();
        let width = 1.0 / (slopes.len() - 1) as f64;
        let mut heights = vec![0.0];
        for (knot, pair) in slopes.windows(2).enumerate() {
            heights.push(heights[knot] + (pair[0] + pair[1]) / 2.0 * width);
        }
        Self { slopes, heights }
    }

    pub fn at(&self, x: f64) -> f64 {
        let (knot, part) = self.locate(x);
        let mean_slope = (self.slopes[knot] + self.slope(x)) / 2.0;
        self.heights[knot] + mean_slope * part * self.width()
    }

    pub fn slope(&self, x: f64) -> f64 {
        let (knot, part) = self.locate(x);
        self.slopes[knot] + (self.slopes[knot + 1] - self.slopes[knot]) * part
    }

    /// The derivative of the value at `x` by each unknown.
    pub fn gradient(&self, x: f64) -> impl Iterator<Item = f64> {
        // The area, up to `to`, under a triangle of height 1 that stands from -1 to 1.
        let area = |to: f64| {
            let to = to.clamp(-1.0, 1.0);
            0.5 + to - to * to.abs() / 2.0
        };
        let width = self.width();
        let knots = (0..).map(f64::from).zip(&self.slopes);
        knots.map(move |(knot, slope)| slope * width * (area(x / width - knot) - area(-knot)))
    }

    fn width(&self) -> f64 {
        1.0 / (self.slopes.len() - 1) as f64
    }

    /// The knot before `x`, and how far `x` is on the way to the next.
    fn locate(&self, x: f64) -> (usize, f64) {
        let knots = x.clamp(0.0, 1.0) / self.width();
        let knot = (knots as usize).min(self.slopes.len() - 2);
        (knot, knots - knot as f64)
    }
}
