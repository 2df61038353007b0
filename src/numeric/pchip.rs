//! Shape-preserving cubic interpolation (Fritsch and Carlson), as SciPy and MATLAB define it.

/// A PCHIP curve. Its end pieces extend beyond the data.
pub struct Pchip {
    xs: Vec<f64>,
    ys: Vec<f64>,
    slopes: Vec<f64>,
}

impl Pchip {
    /// `xs` must rise strictly, and hold at least one value.
    pub fn new(xs: Vec<f64>, ys: Vec<f64>) -> Self {
        let n = xs.len();
        let h = |k: usize| xs[k + 1] - xs[k];
        let secant = |k: usize| (ys[k + 1] - ys[k]) / h(k);
        let slope = |k: usize| match (n, k) {
            (1, _) => 0.0,
            (2, _) => secant(0),
            (_, 0) => end_slope(h(0), h(1), secant(0), secant(1)),
            _ if k == n - 1 => end_slope(h(k - 1), h(k - 2), secant(k - 1), secant(k - 2)),
            _ if secant(k - 1) * secant(k) <= 0.0 => 0.0,
            _ => {
                let (before, after) = (2.0 * h(k) + h(k - 1), h(k) + 2.0 * h(k - 1));
                (before + after) / (before / secant(k - 1) + after / secant(k))
            }
        };
        let slopes = (0..n).map(slope).collect();
        Self { xs, ys, slopes }
    }

    /// The curve's value at `x`.
    pub fn at(&self, x: f64) -> f64 {
        if self.xs.len() == 1 {
            return self.ys[0];
        }
        let k = self.xs.partition_point(|&known| known <= x).clamp(1, self.xs.len() - 1) - 1;
        let h = self.xs[k + 1] - self.xs[k];
        let s = (x - self.xs[k]) / h;
        let rise = self.ys[k + 1] - self.ys[k];
        let (d0, d1) = (self.slopes[k] * h, self.slopes[k + 1] * h);
        self.ys[k] + s * (d0 + s * (3.0 * rise - 2.0 * d0 - d1 + s * (d0 + d1 - 2.0 * rise)))
    }
}

/// The three-point estimate at an end, limited so that the end piece keeps the data's shape.
fn end_slope(h0: f64, h1: f64, near: f64, far: f64) -> f64 {
    let slope = ((2.0 * h0 + h1) * near - h0 * far) / (h0 + h1);
    if slope * near <= 0.0 {
        0.0
    } else if near * far <= 0.0 && slope.abs() > 3.0 * near.abs() {
        3.0 * near
    } else {
        slope
    }
}
