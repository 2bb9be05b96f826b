//! Vectorised operations on slices of real or complex doubles.

use fastpoly_simd::unstable::{series::PORTABLE_FUSES, vectorize};

use super::{fft::Fft, float::Float};
use crate::{
    Complex64, Ring, Simd,
    bulk::Bulk,
    cost::{COPY, Costs, Primitives},
    product,
    view::View,
};

/// The length of the shorter factor from which a ring with Fourier products uses them.
const FFT_FROM: usize = 64;

/// So few points are not padded to a whole block in Horner's rule, but only to this many.
const FEW_POINTS: usize = 8;

const IS_ARM: bool = cfg!(target_arch = "aarch64");

pub(super) struct FloatBulk<'a, R> {
    pub(super) ring: &'a R,
    pub(super) simd: Simd,
    pub(super) fft: Option<&'a Fft>,
}

impl<R: Ring<Elem = F>, F: Float> FloatBulk<'_, R> {
    #[inline(always)]
    fn zip_with(&self, a: &mut [F], b: &[F], op: impl Fn(F, F) -> F) {
        assert_eq!(a.len(), b.len());
        vectorize!(
            self.simd,
            #[inline(always)]
            || {
                for (a, &b) in a.iter_mut().zip(b) {
                    *a = op(*a, b);
                }
            },
        );
    }
}

impl<R: Ring<Elem = F>, F: Float> Bulk<R> for FloatBulk<'_, R> {
    fn ring(&self) -> &R {
        self.ring
    }

    fn simd(&self) -> Simd {
        self.simd
    }

    fn costs(&self) -> Costs {
        let (parts, products) = (F::PARTS as f64, F::PARTS.pow(2) as f64);
        let floats = Primitives::of(self.simd).floats;
        let lanes = match self.simd {
            Simd::Avx512 => 64,
            Simd::Avx2 => 32,
            Simd::Neon if F::PARTS == 1 => 20,
            _ => 16,
        };
        Costs {
            entrywise: floats.entrywise * parts,
            horner: floats.horner * products,
            lanes: lanes / F::PARTS,
            matmul: floats.multiply_add * products,
            matmul_entry: 0.4 * COPY * parts,
            // Without transforms a product is quadratic: this is its rate at length 1000.
            product: floats.entrywise * if self.fft.is_some() { 8.5 } else { 34.0 * products },
            ..Costs::one_by_one(self.ring, 1.5 * COPY * parts)
        }
    }

    #[inline]
    fn as_complex(&self, &a: &F) -> Option<Complex64> {
        Some(a.into())
    }

    #[inline(never)]
    fn add(&self, a: &mut [F], b: &[F]) {
        self.zip_with(a, b, F::add);
    }

    #[inline(never)]
    fn sub(&self, a: &mut [F], b: &[F]) {
        self.zip_with(a, b, F::sub);
    }

    #[inline(never)]
    fn mul(&self, a: &mut [F], b: &[F]) {
        self.zip_with(a, b, F::mul);
    }

    #[inline(never)]
    fn scale(&self, a: &mut [F], &c: &F) {
        vectorize!(
            self.simd,
            #[inline(always)]
            move || {
                for a in a {
                    *a = *a * c;
                }
            },
        );
    }

    #[inline(never)]
    fn add_scaled(&self, a: &mut [F], &c: &F, b: &[F]) {
        self.zip_with(a, b, move |a, b| a + c * b);
    }

    #[inline(never)]
    fn horner(&self, coeffs: &[F], points: &[F], values: &mut [F]) {
        assert_eq!(points.len(), values.len());
        // Eight vectors in flight hide the latency of a multiply-add. NEON has more units to fill,
        // and registers for ten.
        match (self.simd, F::PARTS) {
            (Simd::Avx512, 1) => horner::<F, 64, true>(self.simd, coeffs, points, values),
            (Simd::Avx512, _) | (Simd::Avx2, 1) => {
                horner::<F, 32, true>(self.simd, coeffs, points, values);
            }
            (Simd::Avx2, _) => horner::<F, 16, true>(self.simd, coeffs, points, values),
            (Simd::Neon, 1) if IS_ARM => horner::<F, 20, true>(self.simd, coeffs, points, values),
            (_, 1) => horner::<F, 16, PORTABLE_FUSES>(self.simd, coeffs, points, values),
            _ => horner::<F, 8, PORTABLE_FUSES>(self.simd, coeffs, points, values),
        }
    }

    #[allow(unsafe_code)]
    #[inline(never)]
    fn matmul(&self, a: View<F>, b: View<F>) -> Vec<F> {
        assert_eq!(a.cols(), b.rows());
        let mut c = vec![F::zero(); a.rows().strict_mul(b.cols())];
        if !c.is_empty() && a.cols() > 0 {
            // SAFETY: the lines above establish each condition on the shapes.
            unsafe { F::gemm(a, b, &mut c) };
        }
        c
    }

    #[inline(never)]
    fn poly_mul(&self, a: &[F], b: &[F]) -> Option<Vec<F>> {
        Some(match self.fft {
            Some(fft) if a.len().min(b.len()) >= FFT_FROM => fft.product(a, b),
            _ => product::schoolbook(self.ring, a, b),
        })
    }
}

/// Horner's rule at `W` points at a time, with real and imaginary parts in separate vectors.
fn horner<F: Float, const W: usize, const FUSED: bool>(
    simd: Simd,
    coeffs: &[F],
    points: &[F],
    values: &mut [F],
) {
    let Some((leading, lower)) = coeffs.split_last() else {
        return values.fill(F::zero());
    };
    let (blocks, last_points) = points.as_chunks::<W>();
    let (value_blocks, last_values) = values.as_chunks_mut::<W>();
    let run = |blocks: &[[F; W]], value_blocks: &mut [[F; W]]| {
        vectorize!(
            simd,
            #[inline(always)]
            || {
                for (points, values) in blocks.iter().zip(value_blocks) {
                    horner_block::<F, W, FUSED>(*leading, lower, points, values);
                }
            },
        );
    };
    run(blocks, value_blocks);
    if W > FEW_POINTS && (1..=FEW_POINTS).contains(&last_points.len()) {
        horner::<F, FEW_POINTS, FUSED>(simd, coeffs, last_points, last_values);
    } else if !last_points.is_empty() {
        let (mut points, mut values) = ([[F::zero(); W]], [[F::zero(); W]]);
        points[0][..last_points.len()].copy_from_slice(last_points);
        run(&points, &mut values);
        last_values.copy_from_slice(&values[0][..last_points.len()]);
    }
}

#[inline(always)]
fn horner_block<F: Float, const W: usize, const FUSED: bool>(
    leading: F,
    mut lower: &[F],
    points: &[F; W],
    values: &mut [F; W],
) {
    let (mut x_re, mut x_im) = ([0.0; W], [0.0; W]);
    for k in 0..W {
        [x_re[k], x_im[k]] = points[k].parts();
    }
    (x_re, x_im) = kept_apart::<F, W>(x_re, x_im);
    let (mut re, mut im) = ([leading.parts()[0]; W], [leading.parts()[1]; W]);
    // ARM's multiply-add overwrites its addend. After two steps a value is back in its register.
    while IS_ARM && let &[ref rest @ .., second, first] = lower {
        for k in 0..W {
            let (value, x) = (F::join(re[k], im[k]), F::join(x_re[k], x_im[k]));
            let value = value.times_plus::<FUSED>(x, first);
            [re[k], im[k]] = value.times_plus::<FUSED>(x, second).parts();
        }
        lower = rest;
    }
    for &c in lower.iter().rev() {
        for k in 0..W {
            let (value, x) = (F::join(re[k], im[k]), F::join(x_re[k], x_im[k]));
            [re[k], im[k]] = value.times_plus::<FUSED>(x, c).parts();
        }
    }
    (re, im) = kept_apart::<F, W>(re, im);
    for k in 0..W {
        values[k] = F::join(re[k], im[k]);
    }
}

/// The same parts. For ARM, the compiler vectorises a complex loop only if it cannot see that they
/// are interleaved before and after it.
#[inline(always)]
fn kept_apart<F: Float, const W: usize>(re: [f64; W], im: [f64; W]) -> ([f64; W], [f64; W]) {
    if IS_ARM && F::PARTS == 2 { std::hint::black_box((re, im)) } else { (re, im) }
}
