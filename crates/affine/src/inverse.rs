//! The inverse of a small matrix, as its adjugate over its determinant.
//!
//! Elimination will not do: over the integers `[2 3; 3 5]` has an inverse, but no entry a unit.

use fastpoly::{
    Error, Result, Ring,
    unstable::raw::{self, Bulk, View},
};

/// The largest matrix of floats that is inverted: expansion by minors takes d · d! products.
const MINORS_UP_TO: usize = 8;

/// `1 / a`, unless `a` is no unit or is a float that has overflowed.
pub fn of_element<R: Ring>(ring: &R, a: &R::Elem) -> Option<R::Elem> {
    ring.inv(a).filter(|inverse| {
        let product = ring.mul(a, inverse);
        ring.is_zero(&ring.sub(&product, &product))
    })
}

/// The inverse of the `d × d` matrix `a`.
pub fn of_matrix<R: Ring>(ring: &R, a: &[R::Elem], d: usize) -> Result<Vec<R::Elem>> {
    let a = View::new(a, d, d);
    let mut adjugate = match ring.is_exact() {
        true => adjugate_by_cayley_hamilton(ring, a),
        false if d <= MINORS_UP_TO => adjugate_by_minors(ring, a),
        false => {
            let reason = format!("over floats, inverses go up to {MINORS_UP_TO} variables");
            return Err(Error::InvalidArgument(reason));
        }
    };
    let determinant = dot(ring, a.row(0), adjugate.iter().step_by(d));
    let inverse = of_element(ring, &determinant);
    ring.bulk().scale(&mut adjugate, &inverse.ok_or_else(|| raw::not_a_unit(ring, &determinant))?);
    Ok(adjugate)
}

/// `Σ a[k] · b[k]`, as far as both go.
pub fn dot<'a, R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: impl IntoIterator<Item = &'a R::Elem>,
) -> R::Elem {
    a.iter().zip(b).fold(ring.zero(), |sum, (a, b)| ring.add(&sum, &ring.mul(a, b)))
}

/// O(d⁴) operations, which rely on cancellation.
fn adjugate_by_cayley_hamilton<R: Ring>(ring: &R, a: View<R::Elem>) -> Vec<R::Elem> {
    let (bulk, d) = (ring.bulk(), a.rows());
    let mut sum = vec![ring.zero(); d * d];
    for c in &raw::characteristic_polynomial(ring, a)[..d] {
        sum = bulk.matmul(View::new(&sum, d, d), a);
        sum.iter_mut().step_by(d + 1).for_each(|entry| *entry = ring.add(entry, c));
    }
    bulk.scale(&mut sum, &ring.int(if d % 2 == 1 { 1 } else { -1 }));
    sum
}

/// Sums no product that is not a term of the result, so scales far apart do no harm.
fn adjugate_by_minors<R: Ring>(ring: &R, a: View<R::Elem>) -> Vec<R::Elem> {
    let all: Vec<_> = (0..a.rows()).collect();
    let places = all.iter().flat_map(|&j| all.iter().map(move |&i| (i, j)));
    places.map(|(i, j)| cofactor(ring, a, (&all, &all), (i, j))).collect()
}

/// The cofactor at `(i, j)` of the submatrix with these rows and columns.
fn cofactor<R: Ring>(
    ring: &R,
    a: View<R::Elem>,
    (rows, columns): (&[usize], &[usize]),
    (i, j): (usize, usize),
) -> R::Elem {
    let without = |list: &[usize], k: usize| [&list[..k], &list[k + 1..]].concat();
    let (rows, columns) = (without(rows, i), without(columns, j));
    let terms = columns.iter().enumerate().map(|(k, &column)| {
        ring.mul(&a.row(rows[0])[column], &cofactor(ring, a, (&rows, &columns), (0, k)))
    });
    let minor = terms.reduce(|sum, term| ring.add(&sum, &term)).unwrap_or_else(|| ring.one());
    if (i + j) % 2 == 0 { minor } else { ring.neg(&minor) }
}
