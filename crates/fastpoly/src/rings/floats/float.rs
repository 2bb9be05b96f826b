//! What differs between real and complex doubles.

use num_complex::Complex64;
use num_traits::Num;

use crate::view::View;

/// A number made of one or two `f64`.
pub(super) trait Float: Num + Copy + Into<Complex64> {
    /// How many.
    const PARTS: usize;

    /// The number whose real part, and then imaginary part if it has one, come from `next`.
    fn from_parts(next: impl FnMut() -> f64) -> Self;

    /// The real and the imaginary part.
    #[inline(always)]
    fn parts(self) -> [f64; 2] {
        let z: Complex64 = self.into();
        [z.re, z.im]
    }

    /// The number with these parts; a real one ignores the second.
    fn join(re: f64, im: f64) -> Self;

    /// `self · b + c`, by fused instructions if `FUSED`.
    fn times_plus<const FUSED: bool>(self, b: Self, c: Self) -> Self;

    fn reciprocal(self) -> Self;

    /// The shortest text that reads back the same.
    fn text(self) -> String;

    /// Writes `a · b` by rows to `c`.
    ///
    /// # Safety
    /// The matrices are not empty, `a.cols() == b.rows()` and `c.len() == a.rows() · b.cols()`.
    #[allow(unsafe_code)]
    unsafe fn gemm(a: View<Self>, b: View<Self>, c: &mut [Self]);
}

impl Float for f64 {
    const PARTS: usize = 1;

    fn from_parts(mut next: impl FnMut() -> f64) -> Self {
        next()
    }

    #[inline(always)]
    fn join(re: f64, _: f64) -> Self {
        re
    }

    #[inline(always)]
    fn times_plus<const FUSED: bool>(self, b: Self, c: Self) -> Self {
        if FUSED { self.mul_add(b, c) } else { self * b + c }
    }

    fn reciprocal(self) -> Self {
        self.recip()
    }

    fn text(self) -> String {
        let mut text = format!("{self:?}");
        text.truncate(text.strip_suffix(".0").unwrap_or(&text).len());
        text
    }

    #[allow(unsafe_code)]
    unsafe fn gemm(a: View<Self>, b: View<Self>, c: &mut [Self]) {
        let (m, k, n) = (a.rows(), a.cols(), b.cols());
        let [(a, a_stride), (b, b_stride)] = [a, b].map(pointer_and_stride);
        let (c, c_stride) = (c.as_mut_ptr(), n as isize);
        // SAFETY: a view holds every entry that its shape and stride reach, and the caller
        // vouches for the shapes.
        unsafe {
            matrixmultiply::dgemm(m, k, n, 1.0, a, a_stride, 1, b, b_stride, 1, 0.0, c, c_stride, 1)
        }
    }
}

impl Float for Complex64 {
    const PARTS: usize = 2;

    fn from_parts(mut next: impl FnMut() -> f64) -> Self {
        Self::new(next(), next())
    }

    #[inline(always)]
    fn join(re: f64, im: f64) -> Self {
        Self::new(re, im)
    }

    #[inline(always)]
    fn times_plus<const FUSED: bool>(self, b: Self, c: Self) -> Self {
        let step = f64::times_plus::<FUSED>;
        let re = step(self.re, b.re, step(-self.im, b.im, c.re));
        Self::new(re, step(self.re, b.im, step(self.im, b.re, c.im)))
    }

    fn reciprocal(self) -> Self {
        // Unlike `inv`, this does not square the modulus, which may overflow.
        self.finv()
    }

    fn text(self) -> String {
        let sign = if self.im.is_sign_negative() && !self.im.is_nan() { '-' } else { '+' };
        format!("{}{sign}{}j", self.re.text(), self.im.abs().text())
    }

    #[allow(unsafe_code)]
    unsafe fn gemm(a: View<Self>, b: View<Self>, c: &mut [Self]) {
        use matrixmultiply::{CGemmOption::Standard, zgemm};
        let (m, k, n) = (a.rows(), a.cols(), b.cols());
        let [(a, a_stride), (b, b_stride)] = [a, b].map(pointer_and_stride);
        let (a, b, c, c_stride) = (a.cast(), b.cast(), c.as_mut_ptr().cast(), n as isize);
        let (one, zero) = ([1.0, 0.0], [0.0, 0.0]);
        // SAFETY: as for `f64`; and `Complex64` is laid out as `[f64; 2]`.
        unsafe {
            zgemm(
                Standard, Standard, m, k, n, one, a, a_stride, 1, b, b_stride, 1, zero, c,
                c_stride, 1,
            )
        }
    }
}

fn pointer_and_stride<F>(matrix: View<F>) -> (*const F, isize) {
    let (entries, stride) = matrix.strided();
    (entries.as_ptr(), stride as isize)
}
