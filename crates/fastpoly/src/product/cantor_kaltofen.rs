//! Soft-linear products over any ring, after Cantor and Kaltofen.
//!
//! For a prime r and a power n of r, let Φₙ = 1 + xⁿ + … + x^((r−1)n). In R\[x\]/(Φₙ), x is a root
//! of unity of order rn, so a Fourier transform there needs only sums. Left unscaled, it yields a
//! power of r times the product. The powers for r = 2 and r = 3 are coprime, so an integer
//! combination of the two results is the product itself.

use num_bigint::BigInt;
use num_integer::Integer;

use super::karatsuba::karatsuba;
use crate::{Ring, bulk::Bulk};

/// The length of the shorter factor from which the transform beats Karatsuba, if 2 is a unit.
const RADIX_2_FROM: usize = 512;

/// The length from which the transform beats Karatsuba, if 3 is a unit and 2 is not.
const RADIX_3_FROM: usize = 1024;

/// The length from which both transforms beat Karatsuba, if neither 2 nor 3 is known to be a unit.
const BOTH_FROM: usize = 2048;

/// The degree of Φₙ up to which a product modulo it is Karatsuba's.
const DIRECT_UP_TO: usize = 64;

/// The product of two nonempty polynomials, in O(n log n log log n) operations and no division.
/// Short factors, and all factors over an inexact ring, go to Karatsuba's product.
pub fn cantor_kaltofen<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.len() < RADIX_2_FROM || !ring.is_exact() {
        return karatsuba(ring, short, long);
    }
    let (radices, from) = match [2, 3].map(|r| ring.inv(&ring.int(r)).is_some()) {
        [true, _] => (&[2][..], RADIX_2_FROM),
        [_, true] => (&[3][..], RADIX_3_FROM),
        _ => (&[2, 3][..], BOTH_FROM),
    };
    if short.len() < from {
        return karatsuba(ring, short, long);
    }
    let len = short.len() + long.len() - 1;
    let quotients: Vec<_> = radices.iter().map(|&r| Cyclotomic::holding(ring, r, len)).collect();
    let mut product = vec![ring.zero(); len];
    for (quotient, weight) in quotients.iter().zip(weights(ring, &quotients)) {
        ring.bulk().add_scaled(&mut product, &weight, &quotient.scaled_product(a, b)[..len]);
    }
    product
}

/// Elements whose combination with the scales of one or two `quotients` is one.
fn weights<R: Ring>(ring: &R, quotients: &[Cyclotomic<R>]) -> Vec<R::Elem> {
    if let [only] = quotients {
        let inverse = ring.inv(&ring.int(only.radix as i64)).expect("the radix is a unit");
        return vec![ring.pow(&inverse, only.scale_exponent().into())];
    }
    let [two, three] = [&quotients[0], &quotients[1]]
        .map(|quotient| BigInt::from(quotient.radix).pow(quotient.scale_exponent()));
    let bezout = two.extended_gcd(&three);
    vec![ring.big_int(&bezout.x), ring.big_int(&bezout.y)]
}

/// The ring R\[x\]/(Φₙ).
struct Cyclotomic<'a, R> {
    ring: &'a R,
    radix: usize,
    n: usize,
}

impl<'a, R: Ring> Cyclotomic<'a, R> {
    /// The smallest whose elements have `len` coefficients or more.
    fn holding(ring: &'a R, radix: usize, len: usize) -> Self {
        let mut quotient = Self { ring, radix, n: 1 };
        while quotient.degree() < len {
            quotient.n *= radix;
        }
        quotient
    }

    fn degree(&self) -> usize {
        (self.radix - 1) * self.n
    }

    /// The order of x.
    fn order(&self) -> usize {
        self.radix * self.n
    }

    /// Elements are cut into pieces of m coefficients, the digits in y = x^m. This gives m, and a
    /// ring that holds the product of two pieces and has a root of unity of the order of y.
    fn pieces(&self) -> Option<(usize, Self)> {
        let mut m = 1;
        while 2 * m * m < self.degree() {
            m *= self.radix;
        }
        (self.degree() > DIRECT_UP_TO).then(|| (m, Self::holding(self.ring, self.radix, 2 * m)))
    }

    /// The power of the radix by which [`Self::scaled_product`] is too large.
    fn scale_exponent(&self) -> u32 {
        let levels = |m: usize| (self.order() / m).ilog(self.radix);
        self.pieces().map_or(0, |(m, inner)| levels(m) + inner.scale_exponent())
    }

    /// A multiple of `a · b`, for factors of at most [`Self::degree`] coefficients.
    fn scaled_product(&self, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
        let mut product = vec![self.ring.zero(); self.degree()];
        let Some((m, inner)) = self.pieces() else {
            self.add_shifted(&mut product, &karatsuba(self.ring, a, b), 0);
            return product;
        };
        let [a, b] = [a, b].map(|factor| {
            let mut spread = vec![self.ring.zero(); 2 * self.degree()];
            for (slot, piece) in spread.chunks_mut(2 * m).zip(factor.chunks(m)) {
                slot[..piece.len()].clone_from_slice(piece);
            }
            spread
        });
        // With t = n/m, Φₙ is (y^(rt) − 1) / (y^t − 1): all factors of the former but the first.
        let pieces = inner.by_factors(&a, &b, 2 * self.n, 0, 1);
        for (j, piece) in pieces.chunks(2 * m).enumerate() {
            self.add_shifted(&mut product, piece, j * m);
        }
        product
    }

    /// For polynomials in y over this ring, y^(rt) − x^`exponent` is the product of r factors
    /// y^t − x^root. This multiplies modulo each from number `first` on, and recombines. A
    /// polynomial of t terms takes `part` elements of R.
    fn by_factors(
        &self,
        a: &[R::Elem],
        b: &[R::Elem],
        part: usize,
        exponent: usize,
        first: usize,
    ) -> Vec<R::Elem> {
        let mut product = vec![self.ring.zero(); self.radix * part];
        for root in (first..self.radix).map(|i| exponent / self.radix + i * self.n) {
            let [a, b] = [a, b].map(|factor| {
                let mut remainder = factor[..part].to_vec();
                for (j, higher) in factor.chunks(part).enumerate().skip(1) {
                    self.add_each_shifted(&mut remainder, higher, j * root);
                }
                remainder
            });
            let remainder = match part == self.degree() {
                true => self.scaled_product(&a, &b),
                false => self.by_factors(&a, &b, part / self.radix, root, 0),
            };
            for (j, sum) in product.chunks_mut(part).enumerate() {
                self.add_each_shifted(sum, &remainder, j * (self.order() - root));
            }
        }
        product
    }

    /// [`Self::add_shifted`] on each element of a list.
    fn add_each_shifted(&self, sums: &mut [R::Elem], terms: &[R::Elem], shift: usize) {
        for (sum, term) in sums.chunks_mut(self.degree()).zip(terms.chunks(self.degree())) {
            self.add_shifted(sum, term, shift);
        }
    }

    /// `sum += x^shift · term`, for a `term` of any length.
    fn add_shifted(&self, sum: &mut [R::Elem], mut term: &[R::Elem], shift: usize) {
        let (bulk, mut at) = (self.ring.bulk(), shift % self.order());
        while !term.is_empty() {
            let end = if at < self.degree() { self.degree() } else { self.order() };
            let run;
            (run, term) = term.split_at(term.len().min(end - at));
            match at.checked_sub(self.degree()) {
                None => bulk.add(&mut sum[at..][..run.len()], run),
                Some(at) => sum
                    .chunks_mut(self.n)
                    .for_each(|sum| bulk.sub(&mut sum[at..][..run.len()], run)),
            }
            at = if end == self.order() { 0 } else { end };
        }
    }
}
