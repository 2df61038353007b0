//! Linear least squares by QR, for a handful of columns.
//!
//! nalgebra's decompositions do the same for about 10 kB more wasm.

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// A = Q·R by Gram–Schmidt. Each column is orthogonalised twice, which is as accurate as Householder.
pub struct Qr {
    q: Vec<Vec<f64>>,
    /// `r[k]` is column k of R, down to its diagonal.
    r: Vec<Vec<f64>>,
}

impl Qr {
    pub fn new(columns: impl IntoIterator<Item = Vec<f64>>) -> Self {
        let (mut q, mut r) = (Vec::<Vec<f64>>::new(), Vec::new());
        for mut column in columns {
            let mut parts = vec![0.0; q.len()];
            for (k, earlier) in q.iter().enumerate().chain(q.iter().enumerate()) {
                let part = dot(earlier, &column);
                column.iter_mut().zip(earlier).for_each(|(x, e)| *x -= part * e);
                parts[k] += part;
            }
            let norm = dot(&column, &column).sqrt();
            column.iter_mut().for_each(|x| *x /= norm);
            parts.push(norm);
            q.push(column);
            r.push(parts);
        }
        Self { q, r }
    }

    /// R⁻¹·y.
    pub fn back_substitute(&self, mut y: Vec<f64>) -> Vec<f64> {
        for (k, column) in self.r.iter().enumerate().rev() {
            y[k] /= column[k];
            (0..k).for_each(|row| y[row] -= column[row] * y[k]);
        }
        y
    }

    /// The x that brings A·x closest to `target`.
    pub fn solve(&self, target: &[f64]) -> Vec<f64> {
        self.back_substitute(self.q.iter().map(|column| dot(column, target)).collect())
    }
}
