//! Products of polynomials by the complex Fourier transform.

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
    pub(super) fn new() -> Self {
        Self(Arc::new(Mutex::new(FftPlanner::new())))
    }

    /// Forward and back. This is not generic, so that rustfft is compiled once, in this crate.
    #[inline(never)]
    fn plans(&self, size: usize) -> [Arc<dyn rustfft::Fft<f64>>; 2] {
        let mut planner = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        [planner.plan_fft_forward(size), planner.plan_fft_inverse(size)]
    }

    /// The product of two nonempty polynomials.
    pub(super) fn product<F: Float>(&self, a: &[F], b: &[F]) -> Vec<F> {
        let len = a.len() + b.len() - 1;
        // A multiple of a power of two by at most 8: fast to transform, and at most a quarter over.
        let size = len.next_multiple_of((len.next_power_of_two() / 8).max(1));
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

impl fmt::Debug for Fft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Fft")
    }
}
