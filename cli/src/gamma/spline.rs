//! A smooth curve through points, which turns back only where they do.

/// Halving an interval of volts this often leaves far less than a microvolt.
const HALVINGS: usize = 40;

/// The pieces are cubic, because straight lines would miss the bend into black by several L*.
#[derive(Clone)]
pub struct Spline {
    points: Vec<(f64, f64)>,
    slopes: Vec<f64>,
}

impl Spline {
    /// Needs at least two points with different x, in any order. If several have the same x, the
    /// first counts.
    pub fn new(mut points: Vec<(f64, f64)>) -> Self {
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        points.dedup_by_key(|point| point.0);
        let slopes = (0..points.len()).map(|at| slope(&points, at)).collect();
        Self { points, slopes }
    }

    pub fn ends(&self) -> [(f64, f64); 2] {
        [self.points[0], self.points[self.points.len() - 1]]
    }

    /// Beyond either end the curve is level.
    pub fn at(&self, x: f64) -> f64 {
        let next = self.points.partition_point(|point| point.0 <= x);
        let next = next.clamp(1, self.points.len() - 1);
        let [(x0, y0), (x1, y1)] = [self.points[next - 1], self.points[next]];
        let (width, rise) = (x1 - x0, y1 - y0);
        let t = ((x - x0) / width).clamp(0.0, 1.0);
        let [start, end] = [next - 1, next].map(|at| self.slopes[at] * width - rise);
        y0 + t * rise + t * (1.0 - t) * (start * (1.0 - t) - end * t)
    }

    /// The x at which a curve that never turns back has `y`.
    pub fn solve(&self, y: f64) -> f64 {
        let [(mut low, first), (mut high, last)] = self.ends();
        for _ in 0..HALVINGS {
            let middle = (low + high) / 2.0;
            match (self.at(middle) - y) * (last - first) < 0.0 {
                true => low = middle,
                false => high = middle,
            }
        }
        high
    }
}

/// The slope that changes by a constant ratio from the middle of one chord to the middle of the next,
/// as a panel's does on its way into black and white. It is at most three times that of either chord
/// beside it. That is Fritsch and Carlson's limit, within which a cubic does not overshoot.
fn slope(points: &[(f64, f64)], at: usize) -> f64 {
    let chord = |from: usize| {
        let [a, b] = [points[from], points[from + 1]];
        (b.1 - a.1) / (b.0 - a.0)
    };
    if points.len() == 2 {
        return chord(0);
    }
    let first = at.saturating_sub(1).min(points.len() - 3);
    let [a, b, c] = [0, 1, 2].map(|offset| points[first + offset].0);
    let ratio = chord(first + 1) / chord(first);
    let slope = match ratio > 0.0 && ratio.is_finite() {
        true => chord(first) * ratio.powf((2.0 * points[at].0 - a - b) / (c - a)),
        false => 0.0,
    };
    let limit = |slope: f64, chord: f64| slope.clamp(chord.min(0.0) * 3.0, chord.max(0.0) * 3.0);
    let beside = [at.saturating_sub(1), at.min(points.len() - 2)];
    beside.map(chord).into_iter().fold(slope, limit)
}
