//! Four doubles side by side, for the kernels of series.

/// Whether portable code has a fused multiply-add; without one it would be a library call.
pub const PORTABLE_FUSES: bool = cfg!(any(target_arch = "aarch64", target_feature = "fma"));

/// Arithmetic on four doubles. Each operation rounds once, but for a multiply-add that is not fused.
pub(crate) trait Doubles: Copy {
    type V: bytemuck::Pod;

    const FUSES: bool;

    fn add(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub(self, a: Self::V, b: Self::V) -> Self::V;
    fn mul(self, a: Self::V, b: Self::V) -> Self::V;
    /// `a · b + c`.
    fn mul_add(self, a: Self::V, b: Self::V, c: Self::V) -> Self::V;
    /// `a · b − c`.
    fn mul_sub(self, a: Self::V, b: Self::V, c: Self::V) -> Self::V;
    /// `c − a · b`.
    fn neg_mul_add(self, a: Self::V, b: Self::V, c: Self::V) -> Self::V;
    fn abs(self, a: Self::V) -> Self::V;
    fn sqrt(self, a: Self::V) -> Self::V;
    fn floor(self, a: Self::V) -> Self::V;
    /// `then` where `a < b`, and `otherwise` elsewhere.
    fn if_less(self, a: Self::V, b: Self::V, then: Self::V, otherwise: Self::V) -> Self::V;
    /// The lanes in the opposite order.
    fn reversed(self, a: Self::V) -> Self::V;

    #[inline(always)]
    fn splat(self, x: f64) -> Self::V {
        bytemuck::cast([x; 4])
    }

    #[inline(always)]
    fn load(self, xs: [f64; 4]) -> Self::V {
        bytemuck::cast(xs)
    }

    #[inline(always)]
    fn store(self, a: Self::V) -> [f64; 4] {
        bytemuck::cast(a)
    }
}

/// Evaluates `$body` with `$d` bound to the [`Doubles`] of a back end. AVX-512 takes those of AVX2, and
/// NEON the portable ones, which the compiler pairs up.
macro_rules! with_doubles {
    ($simd:expr, |$d:ident| $body:expr) => {
        'chosen: {
            #[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
            if let Some($d) = $crate::lanes::x86::Avx2::detect()
                && matches!($simd, $crate::Simd::Avx2 | $crate::Simd::Avx512)
            {
                break 'chosen $crate::enter!(
                    Avx2,
                    $d,
                    #[inline(always)]
                    || $body,
                );
            }
            let ($d, _) = ($crate::lanes::doubles::Arrays, $simd);
            break 'chosen $body;
        }
    };
}

/// Doubles in plain Rust.
#[derive(Clone, Copy)]
pub(crate) struct Arrays;

/// Implements methods that act on each lane.
macro_rules! lanewise {
    ($($method:ident($($x:ident),+) = $result:expr;)+) => {$(
        #[inline(always)]
        fn $method(self, $($x: [f64; 4]),+) -> [f64; 4] {
            let mut results = [0.0; 4];
            for lane in 0..4 {
                $(let $x = $x[lane];)+
                results[lane] = $result;
            }
            results
        }
    )+};
}

impl Doubles for Arrays {
    type V = [f64; 4];

    const FUSES: bool = PORTABLE_FUSES;

    lanewise! {
        add(a, b) = a + b;
        sub(a, b) = a - b;
        mul(a, b) = a * b;
        mul_add(a, b, c) = if PORTABLE_FUSES { a.mul_add(b, c) } else { a * b + c };
        mul_sub(a, b, c) = if PORTABLE_FUSES { a.mul_add(b, -c) } else { a * b - c };
        neg_mul_add(a, b, c) = if PORTABLE_FUSES { (-a).mul_add(b, c) } else { c - a * b };
        abs(a) = a.abs();
        sqrt(a) = a.sqrt();
        floor(a) = a.floor();
        if_less(a, b, then, otherwise) = if a < b { then } else { otherwise };
    }

    #[inline(always)]
    fn reversed(self, [a, b, c, d]: [f64; 4]) -> [f64; 4] {
        [d, c, b, a]
    }
}
