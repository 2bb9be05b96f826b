//! Greatest common divisors by Lehmer's algorithm. num-bigint's binary one takes a pass over both
//! numbers for each bit, and would be most of the time of every operation on fractions.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

/// The leading bits on which Euclid's steps are tried: with a cofactor added they fit an `i64`.
const HEAD_BITS: u64 = 62;

/// The greatest common divisor, in time O(size of `a` × size of `b`).
pub(super) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (large, small) = if a.magnitude() >= b.magnitude() { (a, b) } else { (b, a) };
    match small.magnitude().to_u64() {
        Some(0) => large.abs(),
        Some(1) => 1.into(),
        Some(word) => word.gcd(&(large.magnitude() % word).iter_u64_digits().sum()).into(),
        None => {
            let (mut large, mut small) = (small.abs(), (large % small).abs());
            while small.bits() > 64 {
                crate::threads::checkpoint();
                (large, small) = match leading_steps(&large, &small) {
                    [[_, 0], _] => (small.clone(), large % small),
                    [[a, b], [c, d]] => (&large * a + &small * b, large * c + small * d),
                };
            }
            gcd(&large, &small)
        }
    }
}

/// The matrix of those of Euclid's steps whose quotients the leading bits determine.
fn leading_steps(large: &BigInt, small: &BigInt) -> [[i64; 2]; 2] {
    let head = |n: &BigInt| (n >> (large.bits() - HEAD_BITS)).to_i64().unwrap_or(0);
    let (mut x, mut y) = (head(large), head(small));
    let [[mut a, mut b], [mut c, mut d]] = [[1, 0], [0, 1]];
    while let Some(q) = (x + a).checked_div(y + c)
        && (x + b).checked_div(y + d) == Some(q)
    {
        (a, b, c, d) = (c, d, a - q * c, b - q * d);
        (x, y) = (y, x - q * y);
    }
    [[a, b], [c, d]]
}
