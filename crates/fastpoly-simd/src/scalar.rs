//! Number theory on single words, for building tables.

/// `a · b mod n`.
pub fn mul_mod(a: u64, b: u64, n: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(n)) as u64
}

/// `a` to the power `exponent`, modulo `n`.
pub fn pow_mod(mut a: u64, mut exponent: u64, n: u64) -> u64 {
    let mut power = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            power = mul_mod(power, a, n);
        }
        a = mul_mod(a, a, n);
        exponent >>= 1;
    }
    power
}

/// Whether `n` is prime. The Miller–Rabin test to the first twelve prime bases is exact below 2⁶⁴.
pub fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return BASES.contains(&n);
    }
    let twos = (n - 1).trailing_zeros();
    BASES.iter().all(|&base| {
        let odd_power = pow_mod(base, (n - 1) >> twos, n);
        let squares = std::iter::successors(Some(odd_power), |&x| Some(mul_mod(x, x, n)));
        odd_power == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}
