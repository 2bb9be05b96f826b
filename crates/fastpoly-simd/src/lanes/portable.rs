//! Lanes as plain arrays, in loops that the compiler can vectorise.

use std::array::from_fn;

use super::{Lanes, Modulus, Plain};

#[cfg(any(not(any(target_arch = "x86_64", target_arch = "aarch64")), fastpoly_portable))]
pub(crate) fn is_available(simd: crate::Simd) -> bool {
    simd == crate::Simd::Portable
}

#[cfg(not(all(target_arch = "x86_64", not(fastpoly_portable))))]
pub(crate) fn has_ifma() -> bool {
    false
}

#[cfg(not(all(target_arch = "x86_64", not(fastpoly_portable))))]
#[macro_export]
#[doc(hidden)]
macro_rules! vectorize {
    ($simd:expr, $work:expr $(,)?) => {{
        let _: $crate::Simd = $simd;
        $crate::unstable::proofs::plainly($work)
    }};
}

#[cfg(any(not(any(target_arch = "x86_64", target_arch = "aarch64")), fastpoly_portable))]
#[inline(always)]
pub(crate) fn prefetch(_: *const i8) {}

/// The methods of [`Lanes`] that do not depend on the width of a word.
macro_rules! array_methods {
    ($word:ty, $signed:ty) => {
        type Word = $word;
        type Factor = (Self::V, Self::V);
        type Operand = Self::V;
        type Products = Plain<Self>;

        #[inline(always)]
        fn p(self) -> Self::V {
            self.splat(self.0.p)
        }

        #[inline(always)]
        fn splat(self, word: u64) -> Self::V {
            [word as $word; _]
        }

        #[inline(always)]
        fn repeat<const K: usize>(self, words: &[$word]) -> Self::V {
            let words = &words[..K];
            from_fn(|i| words[i % K])
        }

        #[inline(always)]
        fn load(self, words: &[u64]) -> Self::V {
            let words = &words[..N];
            from_fn(|i| words[i] as $word)
        }

        #[inline(always)]
        fn store(self, v: Self::V, words: &mut [u64]) {
            words[..N].copy_from_slice(&v.map(u64::from));
        }

        #[inline(always)]
        fn halves(self, v: Self::V) -> (Self::V, Self::V) {
            (v.map(|x| x & 0xffff_ffff), v.map(|x| x.unbounded_shr(32)))
        }

        #[inline(always)]
        fn zip(self, a: Self::V, b: Self::V) -> (Self::V, Self::V) {
            let entry = |i: usize| if i % 2 == 0 { a[i / 2] } else { b[i / 2] };
            (from_fn(entry), from_fn(|i| entry(N + i)))
        }

        #[inline(always)]
        fn unzip(self, a: Self::V, b: Self::V) -> (Self::V, Self::V) {
            let entry = |i: usize| if i < N { a[i] } else { b[i - N] };
            (from_fn(|i| entry(2 * i)), from_fn(|i| entry(2 * i + 1)))
        }

        #[inline(always)]
        fn add(self, a: Self::V, b: Self::V) -> Self::V {
            from_fn(|i| a[i].wrapping_add(b[i]))
        }

        #[inline(always)]
        fn sub(self, a: Self::V, b: Self::V) -> Self::V {
            from_fn(|i| a[i].wrapping_sub(b[i]))
        }

        #[inline(always)]
        fn reduce(self, a: Self::V, bound: Self::V) -> Self::V {
            from_fn(|i| {
                let lower = a[i].wrapping_sub(bound[i]);
                let borrow = (lower as $signed >> (<$word>::BITS - 1)) as $word;
                lower.wrapping_add(bound[i] & borrow)
            })
        }

        #[inline(always)]
        fn operand(self, a: Self::V) -> Self::V {
            a
        }

        #[inline(always)]
        fn mul_add(self, sum: Self::Sum, a: Self::V, b: Self::V) -> Self::Sum {
            let products = Self::products(a, b);
            from_fn(|i| sum[i] + products[i])
        }

        #[inline(always)]
        fn mul(self, a: Self::V, b: Self::V) -> Self::V {
            let products = Self::products(a, b);
            self.montgomery(products, Self::high(products))
        }
    };
}

/// Narrow lanes, with R = 2³².
#[derive(Clone, Copy)]
pub(crate) struct Narrow<const N: usize>(Modulus);

impl<const N: usize> Narrow<N> {
    pub(crate) fn new(modulus: &Modulus) -> Self {
        Self(*modulus)
    }

    #[inline(always)]
    fn products(a: [u32; N], b: [u32; N]) -> [u64; N] {
        from_fn(|i| u64::from(a[i]) * u64::from(b[i]))
    }

    #[inline(always)]
    fn high(sum: [u64; N]) -> [u32; N] {
        sum.map(|x| (x >> 32) as u32)
    }

    /// `sum / R`, given its high words reduced below p.
    #[inline(always)]
    fn montgomery(self, sum: [u64; N], high: [u32; N]) -> [u32; N] {
        let multiple = sum.map(|x| (x as u32).wrapping_mul(self.0.inverse as u32));
        self.sub_mod(high, Self::high(Self::products(multiple, self.p())))
    }
}

impl<const N: usize> Lanes for Narrow<N> {
    type V = [u32; N];
    type Sum = [u64; N];

    array_methods!(u32, i32);

    #[inline(always)]
    fn factor(self, w: Self::V, quotient: Self::V) -> Self::Factor {
        (w, quotient)
    }

    #[inline(always)]
    fn mul_factor(self, a: Self::V, (w, quotient): Self::Factor) -> Self::V {
        let (q, p) = (Self::high(Self::products(a, quotient)), self.0.p as u32);
        from_fn(|i| a[i].wrapping_mul(w[i]).wrapping_sub(q[i].wrapping_mul(p)))
    }

    #[inline(always)]
    fn capacity(self) -> usize {
        self.0.narrow_capacity
    }

    #[inline(always)]
    fn fold(self, sum: Self::Sum) -> Self::Sum {
        let bound = self.0.bound << 32;
        sum.map(|x| {
            let lower = x.wrapping_sub(bound);
            lower.wrapping_add(bound & (lower as i64 >> 63) as u64)
        })
    }

    #[inline(always)]
    fn finish(self, sum: Self::Sum) -> Self::V {
        let high = self.reduce(Self::high(sum), self.splat(self.0.bound));
        self.montgomery(sum, self.reduce(high, self.p()))
    }
}

/// Wide lanes on the scalar multiplier, with R = 2⁶⁴.
#[derive(Clone, Copy)]
pub(crate) struct Wide<const N: usize>(Modulus);

impl<const N: usize> Wide<N> {
    pub(crate) fn new(modulus: &Modulus) -> Self {
        Self(*modulus)
    }

    #[inline(always)]
    fn products(a: [u64; N], b: [u64; N]) -> [u128; N] {
        from_fn(|i| u128::from(a[i]) * u128::from(b[i]))
    }

    #[inline(always)]
    fn high(sum: [u128; N]) -> [u64; N] {
        sum.map(|x| (x >> 64) as u64)
    }

    /// `sum / R`, given its high words reduced below p.
    #[inline(always)]
    fn montgomery(self, sum: [u128; N], high: [u64; N]) -> [u64; N] {
        let multiple = sum.map(|x| (x as u64).wrapping_mul(self.0.inverse));
        self.sub_mod(high, Self::high(Self::products(multiple, self.p())))
    }
}

impl<const N: usize> Lanes for Wide<N> {
    type V = [u64; N];
    type Sum = [u128; N];

    array_methods!(u64, i64);

    #[inline(always)]
    fn factor(self, w: Self::V, quotient: Self::V) -> Self::Factor {
        (w, quotient.map(|q| q << 12))
    }

    #[inline(always)]
    fn mul_factor(self, a: Self::V, (w, quotient): Self::Factor) -> Self::V {
        let q = Self::high(Self::products(a, quotient));
        from_fn(|i| a[i].wrapping_mul(w[i]).wrapping_sub(q[i].wrapping_mul(self.0.p)))
    }

    /// As many products as make p · 2⁶⁴.
    #[inline(always)]
    fn capacity(self) -> usize {
        1 << (64 - Modulus::WIDE_BITS)
    }

    #[inline(always)]
    fn fold(self, sum: Self::Sum) -> Self::Sum {
        sum.map(|x| x.min(x.wrapping_sub(u128::from(self.0.p) << 64)))
    }

    #[inline(always)]
    fn finish(self, sum: Self::Sum) -> Self::V {
        self.montgomery(sum, self.reduce(Self::high(sum), self.p()))
    }
}
