//! Polynomial arithmetic against its definitions.

use fastpoly::{Error, Modulus, Poly, Ring, SubproductTree, unstable::raw};

/// The product by the definition, from the `zero` and the `multiply_add` of any number type.
pub fn convolution<T: Clone>(
    a: &[T],
    b: &[T],
    zero: T,
    multiply_add: impl Fn(&T, &T, &T) -> T,
) -> Vec<T> {
    let mut product = vec![zero; a.len() + b.len() - 1];
    for (i, a) in a.iter().enumerate() {
        for (sum, b) in product[i..].iter_mut().zip(b) {
            *sum = multiply_add(a, b, sum);
        }
    }
    product
}

pub fn naive_product<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    convolution(a, b, ring.zero(), |a, b, sum| ring.add(&ring.mul(a, b), sum))
}

pub fn check<R: Ring>(ring: &R, len: usize) {
    products(ring, len);
    remainders(ring, len / 2);
    values(ring, len / 2);
}

fn products<R: Ring>(ring: &R, len: usize) {
    for (n, m) in [(1, 1), (1, len), (2, 3), (len, 3), (23, 24), (24, 25), (len / 2, len)] {
        let (a, b) = (ring.random_elements(n, 6), ring.random_elements(m, 7));
        let product = naive_product(ring, &a, &b);
        assert_eq!(raw::mul(ring, &a, &b), product, "lengths {n} and {m}");
        assert_eq!(raw::mul_range(ring, &a, &b, n / 2..n), product[n / 2..n]);
    }
    let largest = vec![ring.int(-1); len];
    let triangle = (1..2 * len).map(|k| ring.int(k.min(2 * len - k) as i64));
    assert_eq!(raw::mul(ring, &largest, &largest), triangle.collect::<Vec<_>>());
}

/// Division undoes `quotient · f + remainder`, for a monic `f`.
fn remainders<R: Ring>(ring: &R, degree: usize) {
    let poly = |coeffs: &[R::Elem]| Poly::new(ring, coeffs.to_vec());
    let [mut f, quotient, remainder] = [8, 9, 10].map(|seed| ring.random_elements(degree, seed));
    f.push(ring.one());
    let mut dividend = naive_product(ring, &quotient, &f);
    dividend.iter_mut().zip(&remainder).for_each(|(sum, c)| *sum = ring.add(sum, c));
    let (a, b, dividend) = (poly(&quotient), poly(&remainder), poly(&dividend));
    assert_eq!(dividend.div_rem(&poly(&f)), Ok((a.clone(), b.clone())));

    let modulus = Modulus::new(&poly(&f)).unwrap();
    assert_eq!(modulus.rem(&dividend).unwrap(), b);
    let product = poly(&naive_product(ring, &quotient, &remainder));
    assert_eq!(modulus.mul_by(&a, &modulus.multiplier(&b).unwrap()), modulus.rem(&product));
}

/// A tree evaluates as Horner's rule does, and interpolates exactly if all differences are units.
fn values<R: Ring>(ring: &R, count: usize) {
    let (p, drawn) = (Poly::random(ring, count, 11), ring.random_elements(count, 12));
    let mut apart: Vec<R::Elem> = Vec::new();
    for x in &drawn {
        let is_unit = |a: R::Elem| ring.is_field() && !ring.is_zero(&a) || ring.inv(&a).is_some();
        if apart.iter().all(|other| is_unit(ring.sub(x, other))) {
            apart.push(x.clone());
        }
    }
    let horner = |p: &Poly<R>, xs: &[R::Elem]| xs.iter().map(|x| p.evaluate(x)).collect::<Vec<_>>();
    let tree = SubproductTree::new(ring, &drawn);
    assert_eq!(tree.evaluate(&p).unwrap(), horner(&p, &drawn));
    if apart.len() < count {
        assert!(matches!(tree.interpolate(&drawn), Err(Error::NodesClash { .. })));
    }
    let short = Poly::random(ring, apart.len(), 13);
    assert_eq!(Poly::interpolate(ring, &apart, &horner(&short, &apart)), Ok(short));
}
