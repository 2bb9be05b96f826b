//! Products of polynomials, and sums of cosines, by the complex Fourier transform.

use std::{
    fmt,
    sync::{Arc, Mutex, PoisonError},
};

use num_complex::Complex64;
use rustfft::FftPlanner;

use super::float::Float;

/// The transforms planned so far, shared among the clones of a ring.
#[derive(Clone)]
pub(super) struct Fft(Arc<Mutex<FftPlanner<f64>>>);

impl Fft {
    #[cfg_attr(not(feature = "floats"), inline)]
    pub(super) fn new() -> Self {
        Self(Arc::new(Mutex::new(FftPlanner::new())))
    }

    /// Forward and back. With the feature `floats`, rustfft is compiled once, in this crate; without it,
    /// only in a program that comes here.
    #[cfg_attr(feature = "floats", inline(never))]
    #[cfg_attr(not(feature = "floats"), inline)]
    fn plans(&self, size: usize) -> [Arc<dyn rustfft::Fft<f64>>; 2] {
        let mut planner = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        [planner.plan_fft_forward(size), planner.plan_fft_inverse(size)]
    }

    /// The product of two nonempty polynomials.
    pub(super) fn product<F: Float>(&self, a: &[F], b: &[F]) -> Vec<F> {
        let len = a.len() + b.len() - 1;
        let size = fast_size(len);
        let [forward, inverse] = self.plans(size);
        let [mut product, other] = [a, b].map(|factor| {
            let mut values: Vec<Complex64> = factor.iter().map(|&c| c.into()).collect();
            values.resize(size, Complex64::ZERO);
            forward.process(&mut values);
            values
        });
        product.iter_mut().zip(other).for_each(|(a, b)| *a *= b / size as f64);
        inverse.process(&mut product);
        product[..len].iter().map(|c| F::join(c.re, c.im)).collect()
    }
}

/// A multiple of a power of two by at most 8: fast to transform, and at most a quarter over `len`.
fn fast_size(len: usize) -> usize {
    len.next_multiple_of((len.next_power_of_two() / 8).max(1))
}

/// The sums Σ aₖ · cos(π·k·l / cells) at all integers l.
#[derive(Clone)]
pub struct CosineTransform(Arc<dyn rustfft::Fft<f64>>);

impl CosineTransform {
    /// The least number of cells from `len` up that is fast.
    pub fn fit(len: usize) -> usize {
        fast_size(len)
    }

    /// The transform for so many `cells`.
    #[inline]
    pub fn new(cells: usize) -> Self {
        let [forward, _] = Fft::new().plans(2 * cells);
        Self(forward)
    }

    /// For each row of `coeffs`, which has as many entries as there are `factors` to multiply them by
    /// and fewer than there are cells, writes a row of `width` sums from l = −`margin` on.
    pub fn apply(
        &self,
        coeffs: &[f64],
        factors: &[f64],
        (width, margin): (usize, usize),
        sums: &mut [f64],
    ) {
        let (size, len) = (self.0.len(), factors.len());
        let mut values = vec![Complex64::ZERO; size];
        let mut scratch = vec![Complex64::ZERO; self.0.get_inplace_scratch_len()];
        // The transform of an even real sequence is real, so two go through it at once.
        for (pair, sums) in coeffs.chunks(2 * len).zip(sums.chunks_mut(2 * width)) {
            let (first, second) = (&pair[..len], &pair[pair.len() - len..]);
            values[len..=size - len].fill(Complex64::ZERO);
            values[0] = Complex64::new(first[0], second[0]) * factors[0];
            for k in 1..len {
                values[k] = Complex64::new(first[k], second[k]) * (factors[k] / 2.0);
                values[size - k] = values[k];
            }
            self.0.process_with_scratch(&mut values, &mut scratch);
            let (first, second) = sums.split_at_mut(width);
            let around = || values[size - margin..].iter().chain(&values);
            first.iter_mut().zip(around()).for_each(|(sum, value)| *sum = value.re);
            second.iter_mut().zip(around()).for_each(|(sum, value)| *sum = value.im);
        }
    }
}

impl fmt::Debug for Fft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Fft")
    }
}
